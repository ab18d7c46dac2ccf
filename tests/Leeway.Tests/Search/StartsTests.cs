using Leeway.Search;
using Leeway.Tests.Analysis.Readjusted;

namespace Leeway.Tests.Search;

public class StartsTests
{
    private static readonly SolveOptions Many = new() { Starts = 30, Depth = Depth.None };

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void The_six_humped_camel_has_its_six_known_minima(bool isBlackBox)
    {
        var result = Camel(isBlackBox).Problem.Solve(Many);

        Assert.Equal(
            [-1.0316, -1.0316, -0.2155, -0.2155, 2.1043, 2.1043], result.Optima.Select(o => Math.Round(o.Objective ?? 0, 4)));
        Assert.Equal(result.Variables, result.Optima[0].Variables);
        Assert.Equal(30, result.Optima.Sum(optimum => optimum.Starts));
    }

    [Fact]
    public void The_result_does_not_depend_on_the_jobs_and_no_design_is_run_twice()
    {
        var (problem, model) = Camel(isBlackBox: true);
        var (alone, together) = (Camel(isBlackBox: true).Problem.Solve(Many), problem.Solve(Many with { Jobs = 4 }));

        Assert.Equal(alone.Optima.Select(o => (o.Objective, o.Starts)), together.Optima.Select(o => (o.Objective, o.Starts)));
        Assert.Equal(alone.Evaluations, together.Evaluations);
        Assert.Equal(model.Requests.Count, model.Requests.DistinctBy(request => (request[0], request[1])).Count());
    }

    [Fact]
    public void Searches_run_side_by_side_within_the_jobs()
    {
        // With one variable a lone search asks for one design at a time, so only two searches can meet here.
        using var meeting = new CountdownEvent(2);
        var (calls, running, most) = (0, 0, 0);
        var problem = new Problem();
        var x = problem.Variable("x", 1, -5, 5);
        problem.Minimize(design =>
        {
            lock (problem)
            {
                most = Math.Max(most, ++running);
            }

            Assert.True(Interlocked.Increment(ref calls) > 2 || meeting.Signal() || meeting.Wait(TimeSpan.FromMinutes(1)));
            lock (problem)
            {
                running--;
            }

            return Math.Cosh(design[x]);
        });

        Assert.Equal(6, Assert.Single(problem.Solve(Many with { Starts = 6, Jobs = 2 }).Optima).Starts);
        Assert.Equal(2, most);
    }

    [Fact]
    public void A_budget_keeps_the_searches_that_finished()
    {
        var (problem, model) = Camel(isBlackBox: true);

        var result = problem.Solve(Many with { MaxEvaluations = 120, Jobs = 3 });

        Assert.InRange(model.Requests.Count, 100, 120);
        Assert.Equal(StopReason.Budget, result.Stop);
        Assert.NotEmpty(result.Optima);
        Assert.Contains(result.Notes, note => note.Contains("of the 30 starts had finished", StringComparison.Ordinal));
    }

    [Fact]
    public void Each_slice_of_each_range_gets_one_start()
    {
        var starts = LatinHypercube.Around([1, 1], [0, 1e-4], [10, 1e6], 10);

        Assert.Equal(Enumerable.Range(0, 10), starts.Select(start => (int)start[0]).Order());
        Assert.Equal(Enumerable.Range(0, 10), starts.Select(start => (int)(Math.Log10(start[1]) + 4)).Order());
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_better_design_found_by_the_analysis_restarts_the_search(bool isBlackBox)
    {
        // The slope 4 x (x² - 1) + 0.3 is 0 at 0.9601 and -1.0356, and the hump between them is within the loss.
        var problem = isBlackBox
            ? Stated.BlackBox((x, y) => Math.Pow((x * x) - 1, 2) + (0.3 * x) + (y * y), 0.96, 1)
            : Stated.Written("(x^2 - 1)^2 + 0.3 * x + y^2", [1.05, 0.1]);

        var (bare, analysed) = (problem.Solve(new() { Depth = Depth.None }), problem.Solve(Stated.Full(1)));

        Assert.Equal(0.9601, bare["x"], 1e-3);
        Assert.Equal(-1.0356, analysed["x"], 1e-3);
        Assert.Equal(Status.Optimal, analysed.Status);
        Assert.InRange(analysed.Leeway.Alone["x"].High?.Value ?? 0, -1, -0.2);
        Assert.Contains(analysed.Notes, note => note.Contains("better design", StringComparison.Ordinal));
    }

    [Fact]
    public void The_default_depth_follows_the_cost_and_the_next_is_estimated()
    {
        var options = new SolveOptions { Loss = Loss.Absolute(0.1) };
        Assert.Equal(Depth.Full, Stated.Valley(isBlackBox: false).Solve(options).Depth);
        Assert.Equal(Depth.Verify, Stated.Valley(isBlackBox: true).Solve(options).Depth);

        var results = Enum.GetValues<Depth>()
            .Select(depth => Stated.Valley(isBlackBox: true).Solve(options with { Depth = depth })).ToList();
        foreach (var (last, next) in results.Zip(results.Skip(1)))
        {
            double spent = next.Evaluations.Analysis - last.Evaluations.Analysis;
            Assert.InRange(last.Leeway.NextDepthEvaluations ?? 0, spent / 2.5, spent * 2.5);
        }
    }

    private static (Problem Problem, RecordingModel Model) Camel(bool isBlackBox)
    {
        var problem = new Problem();
        problem.Variable("x", 1.7, -3, 3);
        problem.Variable("y", 0.6, -2, 2);
        var model = new RecordingModel(["x", "y"], ["height"], v => v is [var x, var y]
            ? [((4 - (2.1 * x * x) + (Math.Pow(x, 4) / 3)) * x * x) + (x * y) + (4 * ((y * y) - 1) * y * y)] : null);
        problem.Model("m", model, model.Inputs.ToDictionary(name => name));
        problem.Minimize(isBlackBox ? "m.height" : "(4 - 2.1 * x^2 + x^4 / 3) * x^2 + x * y + 4 * (y^2 - 1) * y^2");
        return (problem, model);
    }
}
