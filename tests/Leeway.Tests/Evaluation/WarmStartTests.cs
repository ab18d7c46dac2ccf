namespace Leeway.Tests.Evaluation;

public class WarmStartTests
{
    private static readonly SolveOptions Nested = new() { Method = "sqp", Depth = Depth.None };

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void Warm_starts_find_the_optimum_for_less_than_cold_ones_whatever_the_jobs(bool canCopy)
    {
        var (model, result) = Solve(canCopy, Nested);
        var (_, parallel) = Solve(canCopy, Nested with { Jobs = 3 });

        Assert.Equal(Status.Optimal, result.Status);
        Assert.All(result.Variables.Values, value => Assert.Equal(1, value, 2e-3));
        Assert.Equal(result.Variables, parallel.Variables);
        Assert.Equal(result.SolverCost, parallel.SolverCost);
        Assert.Equal(model.Iterations, result.SolverCost!.Iterations);
        Assert.False(result.SolverCost.IsEstimate);
        Assert.InRange(result.SolverCost.Search!.Value, 1, 0.85 * result.Evaluations.Search);
        Assert.Equal(0, model.Living);
    }

    [Fact]
    public void An_analysis_is_the_iterations_that_the_rate_of_convergence_implies()
    {
        var (_, result) = Solve(canCopy: true, Nested);

        // The first residual is the sum of the starts. Batches may overshoot by a sixteenth.
        var exact = Math.Log(1e-10 / 12) / Math.Log(0.98);
        Assert.InRange(result.SolverCost!.IterationsPerAnalysis!.Value, exact, exact * 17 / 16);
    }

    [Fact]
    public void A_loose_tolerance_does_not_swallow_the_difference_steps()
    {
        // A step shorter than the tolerance would leave the state, and so the outputs, almost where they were.
        var model = new LaggingModel(2, 1, u => [Math.Pow(u[0] - 1, 2) + Math.Pow(u[1] - 2, 2)]) { Stop = 1e-6 };
        var problem = model.Problem(3, 4);
        problem.Minimize("m.f + x");

        var result = problem.Solve(Nested);

        Assert.Equal(0.5, result["x"], 0.01);
        Assert.Equal(2, result["y"], 0.01);
    }

    [Fact]
    public void A_solution_that_breaks_down_on_its_way_from_another_design_is_tried_from_cold()
    {
        // It cannot come down from above, but can rise to any design from 0.
        var model = new LaggingModel(1, 1, u => [Math.Pow(u[0] - 1, 2)]) { Breaks = (x, u) => u[0] > x[0] + 0.01 && u[0] < 2.99 };
        var problem = model.Problem((3, 0, 5));
        problem.Minimize("m.f");

        var result = problem.Solve(Nested);

        Assert.Equal(1, result["x"], 1e-3);
        Assert.Equal(0, result.Evaluations.Failed);
    }

    [Fact]
    public void Several_starts_and_a_plain_evaluation_leave_no_solution_behind()
    {
        var (model, result) = Solve(canCopy: false, Nested with { Starts = 3 });
        Assert.Equal(model.Iterations, result.SolverCost!.Iterations);

        var problem = model.Problem(1, 1, 1, 1, 1);
        problem.Minimize("m.f");
        Assert.Equal(5, problem.Evaluate(TestContext.Current.CancellationToken).Objective!.Value, 1e-8);
        Assert.Equal(0, model.Living);
    }

    private static (LaggingModel Model, Result Result) Solve(bool canCopy, SolveOptions options)
    {
        var model = new LaggingModel(5, 2, u => [u.Sum(value => value * value), u.Sum()]) { IsOpen = canCopy };
        var problem = model.Problem(3, 2, 1, 4, 2);
        problem.Minimize("m.f");
        problem.Require("sum", "m.g == 5");
        return (model, problem.Solve(options));
    }
}
