namespace Leeway.Tests.Search;

/// <summary>Listed variables that a model reads.</summary>
public class ListedModelTests
{
    private static readonly double[] Widths = [1, 1.2, 1.5, 2, 2.5, 3.2, 4, 5];

    /// <summary>The depth that just meets the stress is the best for each width and count.</summary>
    private static double BruteForce => (
        from width in Widths
        from count in Enumerable.Range(1, 12)
        let depth = Math.Max(2, Math.Sqrt(900 / (width * count)))
        where depth <= 4 * width
        select Cost(width, count, depth)).Min();

    [Fact]
    public void The_model_sees_only_listed_values_at_any_depth_and_the_jobs_change_nothing()
    {
        var (problem, model) = Beams();
        var result = problem.Solve(new() { Depth = Depth.Full });

        Assert.Equal(Status.Optimal, result.Status);
        Assert.Equal(BruteForce, result.Objective!.Value, 1e-3);
        Assert.All(model.Requests, inputs => Assert.True(Widths.Contains(inputs[0]) && double.IsInteger(inputs[1])));
        Assert.Equal(model.Requests.Count, model.Requests.Select(inputs => (inputs[0], inputs[1], inputs[2])).Distinct().Count());
        Assert.Null(result.Listed!.RelaxedObjective);
        Assert.Equal(result.Evaluations, problem.Solve(new() { Depth = Depth.Full, Jobs = 3 }).Evaluations);
    }

    [Fact]
    public void A_model_that_may_be_relaxed_tells_what_the_lists_cost()
    {
        var (problem, model) = Beams();
        problem.Variables.ToList().ForEach(variable => variable.Relax = true);
        var result = problem.Solve(new() { Depth = Depth.None });

        // One beam, four widths deep, is the cheapest.
        Assert.Equal(Cost(Math.Cbrt(900.0 / 16), 1, 4 * Math.Cbrt(900.0 / 16)), result.Listed!.RelaxedObjective!.Value, 1e-3);
        Assert.Equal(BruteForce, result.Objective!.Value, 1e-3);
        Assert.Contains(model.Requests, inputs => !Widths.Contains(inputs[0]));
    }

    [Fact]
    public void Every_budget_and_every_interruption_gives_the_best_design_so_far()
    {
        int[] limits = [2, 5, 9, 14, 22, 35];
        foreach (var (most, cancels) in limits.SelectMany(most => new[] { (most, false), (most, true) }))
        {
            using var interrupt = new CancellationTokenSource();
            var calls = 0;
            var (problem, model) = Beams(() =>
            {
                if (cancels && ++calls == most)
                {
                    interrupt.Cancel();
                }
            });
            var result = problem.Solve(new() { MaxEvaluations = cancels ? null : most }, cancellation: interrupt.Token);

            Assert.Equal((Status.Feasible, cancels ? StopReason.Cancelled : StopReason.Budget), (result.Status, result.Stop));
            Assert.InRange(model.Requests.Count, 1, most);
            Assert.Contains(model.Requests, inputs => inputs.SequenceEqual(result.Variables.Values));
            Assert.InRange(result.Objective!.Value, BruteForce - 1e-3, Cost(4, 6, 10));
        }
    }

    [Fact]
    public void A_marker_of_failure_is_recognised_without_leaving_the_list()
    {
        var model = new RecordingModel(["n"], ["cost"], x => [x[0] < 4 ? 1e30 : x[0]]);
        var problem = new Problem();
        var n = problem.Variable("n", 9, 1, 20).WholeNumbers();
        problem.Model("m", model, new Dictionary<string, string> { ["n"] = "n" });
        problem.Minimize("m.cost");
        var result = problem.Solve();

        Assert.Equal((Status.Optimal, 4), (result.Status, result[n]));
        Assert.True(result.Evaluations.Failed > 0);
        Assert.All(model.Requests, inputs => Assert.True(double.IsInteger(inputs[0])));
    }

    [Fact]
    public void An_output_that_changes_only_with_a_listed_value_is_not_taken_for_noisy()
    {
        var model = new RecordingModel(["x", "y"], ["cost", "x", "room"], v =>
            [Math.Exp(v[0]) - (4 * v[0]) + v[1], v[0], 2 * v[1]]);
        var problem = new Problem();
        var x = problem.Variable("x", 0, 0, 3);
        problem.Variable("y", 0, 0, 1).WholeNumbers();
        problem.Model("m", model, new Dictionary<string, string> { ["x"] = "x", ["y"] = "y" });
        problem.Minimize("m.cost");
        problem.Require("room", "m.x <= m.room");
        var result = problem.Solve(new() { Depth = Depth.None });

        Assert.Equal(Status.Optimal, result.Status);
        Assert.Equal(Math.Log(4), result[x], 1e-2);
    }

    [Fact]
    public void A_unit_that_was_switched_off_is_started_again()
    {
        var problem = new Problem();
        var (p, q) = (problem.Variable("p", 10, 0, 20), problem.Variable("q", 10, 0, 20));
        var (v, w) = (problem.Variable("v", 5, 0, 10), problem.Variable("w", 5, 0, 10));
        problem.Variable("first", 0, 0, 1).WholeNumbers();
        problem.Minimize("5.5 + 2 * first + 7 * v + 6 * w + 5 * (p + q)");
        problem.Require(
            "yield", x => (0.9 * (1 - Math.Exp(-0.5 * x[v])) * x[p]) + (0.8 * (1 - Math.Exp(-0.4 * x[w])) * x[q]), equalTo: 10);
        problem.Require("one", "p + v <= 30 * first");
        problem.Require("other", "q + w <= 30 * (1 - first)");

        // With the first reactor alone, the feed follows from its volume.
        var best = Enumerable.Range(1, 1000).Min(k => 7.5 + (0.07 * k) + (50 / (0.9 * (1 - Math.Exp(-0.005 * k)))));
        Assert.Equal(best, problem.Solve(new() { Depth = Depth.None }).Objective!.Value, 1e-2);
    }

    [Fact]
    public void Only_an_exhaustive_search_finds_a_lone_dip_and_proves_it()
    {
        var problem = new Problem();
        var n = problem.Variable("n", 5, 0, 200).WholeNumbers();
        problem.Minimize(x => x[n] == 177 ? -1 : Math.Abs(x[n] - 8));
        var (local, whole) = (problem.Solve(), problem.Solve(new() { Exhaustive = true }));

        Assert.Equal((8, ListedProof.NoBetterNeighbour), (local[n], local.Listed!.Proof));
        Assert.Equal((177, ListedProof.Proved), (whole[n], whole.Listed!.Proof));
    }

    private static double Cost(double width, double count, double depth) => (count * width * depth) + (2 * count);

    private static (Problem, RecordingModel) Beams(Action? onRun = null)
    {
        var model = new RecordingModel(["width", "count", "depth"], ["cost", "stress"], x =>
        {
            onRun?.Invoke();
            return [Cost(x[0], x[1], x[2]), 900 / (x[0] * x[1] * x[2] * x[2])];
        });
        var problem = new Problem();
        problem.Variable("width", 4).OneOf(Widths);
        problem.Variable("count", 6, 1, 12).WholeNumbers();
        problem.Variable("depth", 10, 2, 30);
        problem.Model("beams", model, model.Inputs.ToDictionary(name => name));
        problem.Minimize("beams.cost");
        problem.Require("stress", "beams.stress <= 1");
        problem.Require("slender", "depth <= 4 * width");
        return (problem, model);
    }
}
