using Leeway.Cli.Report.Maps;

namespace Leeway.Cli.Tests.Report;

public class CostlyModelTests
{
    [Fact]
    public void A_costly_model_is_not_run_for_pictures()
    {
        var (plain, pictured) = (new Bowl(isCostly: true), new Bowl(isCostly: true));
        Solve(plain, new());
        var report = Reported.Of(Solve(pictured, new() { Pictures = Reported.Everything }));

        Assert.Equal(plain.Calls, pictured.Calls);
        Assert.Contains("acceptable (predicted)", report.Text);
        Assert.Contains("evaluated on the real model", report.Text);
    }

    [Fact]
    public void The_prediction_from_the_points_paid_for_recovers_a_quadratic()
    {
        var result = Reported.Of(Solve(new Bowl(isCostly: true), new() { Pictures = Reported.Everything })).Saved;
        var map = new MapView(result, result.Pictures.Maps[0]);
        var (terms, slice) = (map.Data.Objective!.Quadratic!, result.Pictures.Slices[0]);

        // The objective is maximised, and the changes are stored as it was stated.
        Assert.All(terms.Zip([0, 0, 0, -4, -3, -6]), pair => Assert.Equal(pair.Second, pair.First, 0.02));
        Assert.Equal(-4, slice.Quadratic![1], 0.02);
        Assert.InRange(slice.Samples.Count, 3, 17);
        Assert.All(slice.Samples, dot => Assert.Equal(-2 * dot.Move * dot.Move, dot.Change, 1e-4));
    }

    [Theory]
    [InlineData(null, true)]
    [InlineData(300, false)]
    public void A_cheap_model_is_sampled_only_within_the_budget(int? budget, bool isSampled)
    {
        var model = new Bowl(isCostly: false);
        var result = Solve(model, new() { Pictures = Reported.Everything, MaxEvaluations = budget, Depth = Depth.Verify });

        Assert.Equal(
            isSampled, Reported.Of(result).Text.Contains("a lattice of designs on the real model", StringComparison.Ordinal));
        Assert.InRange(model.Calls, 1, budget ?? int.MaxValue);
    }

    [Fact]
    public void A_model_s_own_words_stay_text()
    {
        var report = Reported.Of(
            Solve(new Bowl(isCostly: true, "<img src=x>\u001b[2J"), new() { Pictures = Reported.Everything }));

        Assert.Contains("<img src=x>\\u001B[2J", report.Text);
        Assert.DoesNotContain("<img", report.Page);
    }

    [Fact]
    public void The_pictures_of_several_starts_do_not_depend_on_the_jobs()
    {
        var options = new SolveOptions { Pictures = Reported.Everything, Starts = 4 };

        Assert.Equal(
            Reported.Of(Solve(new Bowl(true), options)).Page, Reported.Of(Solve(new Bowl(true), options with { Jobs = 4 })).Page);
    }

    [Fact]
    public void A_result_of_the_library_has_a_page_without_pictures()
    {
        var report = Reported.Of(Solve(new Bowl(isCostly: true), new()));

        Assert.Equal(["The design and its leeway", "Ridges", "The search", "Outputs"], report.Headings);
        Assert.Contains("a local maximum of 10", report.Text);
    }

    private static Result Solve(Bowl model, SolveOptions options)
    {
        var problem = new Problem();
        problem.Variable("x", start: -2);
        problem.Variable("y", start: 4);
        problem.Model("bowl", model, new Dictionary<string, string> { ["x"] = "x", ["y"] = "y" });
        problem.Maximize("bowl.height");
        return problem.Solve(options);
    }

    private sealed class Bowl(bool isCostly, string? failure = null) : Model
    {
        private int calls;

        public int Calls => calls;

        public override IReadOnlyList<string> Inputs => ["x", "y"];

        public override IReadOnlyList<string> Outputs => ["height"];

        public override bool IsCostly => isCostly;

        public override ModelAnswer Evaluate(IReadOnlyList<double> inputs, CancellationToken cancellation)
        {
            Interlocked.Increment(ref calls);
            var (x, y) = (inputs[0] - 1, inputs[1] - 2);
            return failure is not null && x > 0.1
                ? ModelAnswer.Failed(failure)
                : ModelAnswer.Of([10 - (2 * x * x) - (3 * x * y) - (3 * y * y)]);
        }
    }
}
