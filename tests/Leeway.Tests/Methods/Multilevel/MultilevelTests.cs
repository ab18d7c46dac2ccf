using Leeway.Evaluation;
using static Leeway.Tests.Methods.Multilevel.Hierarchies;

namespace Leeway.Tests.Methods.Multilevel;

public class MultilevelTests
{
    /// <summary>Least a + b with a = w², b = 2v², w ≥ 3 / x and v ≥ x: at x⁴ = 4.5, where both cost √18.</summary>
    private static Problem Pair(double start = 1, double widest = 10)
    {
        var top = new Problem();
        top.Variable("x", start, 0.1, 10);
        top.Variable("a", 20, 0.01, 100);
        top.Variable("b", 20, 0.01, 100);
        top.Minimize("a + b");
        var (left, right, idle) = (top.Subsystem("left"), top.Subsystem("right"), top.Subsystem("idle"));
        left.Variable("w", 1, 0.1, widest);
        left.Require("cost", "w^2 == a");
        left.Require("need", "w * x >= 3");
        right.Variable("v", 1, 0.1, widest);
        right.Require("cost", "2 * v^2 == b");
        right.Require("need", "v >= x");
        idle.Variable("u", 1);
        idle.Require("need", "u >= x");
        return top;
    }

    internal static void AssertSameOptimum(Func<Problem> make, SolveOptions options, int mostCycles = 40)
    {
        var (expected, found) = (make().Solve(AllInOne), make().Solve(options));

        Assert.Equal((Status.Optimal, Status.Optimal, StopReason.Converged), (expected.Status, found.Status, found.Stop));
        Assert.Equal(1, found.Objective!.Value / expected.Objective!.Value, 1e-6);
        Assert.InRange(found.Iterations, 1, mostCycles);
    }

    [Fact]
    public void Starts_again_from_the_better_design_beside_a_saddle()
    {
        var top = new Problem();
        top.Variable("x", 0);
        top.Subsystem("part").Variable("z", 0);
        top.Minimize("x^4 / 4 - x^2 + part.z^2");

        var result = top.Solve(LevelByLevel);

        Assert.Equal(Status.Optimal, result.Status);
        Assert.Equal(-1, result.Objective!.Value, 1e-6);
        Assert.Empty(result.Notes);
    }

    [Theory]
    [InlineData(false, true)]
    [InlineData(true, true)]
    [InlineData(false, false)]
    public void Reaches_a_known_optimum_with_either_equalities_and_without_curvature(bool isRelaxed, bool isCurved)
    {
        var result = Pair().Solve(With(new() { RelaxEqualities = isRelaxed, Curvature = isCurved }));

        Assert.Equal((Status.Optimal, "multilevel"), (result.Status, result.Method));
        Assert.Equal(2 * Math.Sqrt(18), result.Objective!.Value, 1e-6);
        Assert.Equal(Math.Pow(4.5, 0.25), result.Variables["x"], 1e-3);
    }

    [Fact]
    public void Says_which_subsystems_limit_the_design_and_what_they_ask_for()
    {
        var result = Pair().Solve(LevelByLevel);
        var (left, right, idle) =
            (result.Multilevel!.Subsystems["left"], result.Multilevel.Subsystems["right"], result.Multilevel.Subsystems["idle"]);

        // Easing either need by a share saves twice that share of its cost. Left's margin is x √a, and right's √b / x.
        Assert.Equal(2 * Math.Sqrt(18), left.Price, 1e-4);
        Assert.Equal(2 * Math.Sqrt(18), right.Price, 1e-4);
        Assert.Equal(2, left.Asks["x"] / left.Asks["a"], 1e-5);
        Assert.Equal(-2, right.Asks["x"] / right.Asks["b"], 1e-5);
        Assert.Equal(["left.need"], left.Binding);
        Assert.Equal((0, 0), (idle.Price, idle.Binding.Count));
        Assert.Contains(result.Multilevel.Limiting, (string[])["left", "right"]);
        Assert.Equal((result.Iterations, result.Iterations), (result.Multilevel.Cycles.Count, idle.History.Count));
    }

    [Fact]
    public void A_request_out_of_reach_is_reported_and_then_withdrawn()
    {
        var result = Pair(widest: 2.5).Solve(LevelByLevel);
        var history = result.Multilevel!.Subsystems["left"].History;

        Assert.Equal((false, true), (history[0].Reached, history[^1].Reached));
        Assert.Equal(2 * Math.Sqrt(18), result.Objective!.Value, 1e-6);
    }

    [Fact]
    public void A_subsystem_that_can_never_comply_is_named()
    {
        var top = Pair();
        var part = top.Subsystem("wing").Subsystem("spar");
        part.Variable("t", 1, 0.5, 2);
        part.Require("thick", "t >= 3 + x");
        var result = top.Solve(LevelByLevel);

        Assert.Equal(
            (Status.Infeasible, StopReason.Stalled, "wing.spar"), (result.Status, result.Stop, result.Multilevel!.Limiting));
        Assert.Contains(
            "subsystem wing.spar cannot meet its constraints (wing.spar.thick, wing.spar.t at its max)", result.Message);
    }

    [Fact]
    public void An_objective_without_a_floor_is_found_out()
    {
        var top = new Problem();
        top.Variable("x", 10);
        top.Minimize("x");
        var part = top.Subsystem("part");
        part.Variable("y", 0);
        part.Require("below", "y <= x");

        Assert.Equal(Status.Unbounded, top.Solve(LevelByLevel).Status);
    }

    [Fact]
    public void Move_limits_shrink_when_overshooting_and_recovering_take_turns()
    {
        var limits = new Leeway.Methods.Multilevel.MoveLimits([], [], 0.6);
        for (var cycle = 0; cycle < 20; cycle++)
        {
            limits.Adapt(ratio: cycle % 2, length: limits.Share);
        }

        Assert.InRange(limits.Share, 1e-3, 0.05);
    }

    [Theory]
    [InlineData(1, 0, false)]
    [InlineData(2, 0, true)]
    [InlineData(3, 2, false)]
    [InlineData(4, 2, true)]
    public void Cantilevers_from_starts_that_agree_in_nothing_match_all_in_one(int seed, int groups, bool isCoupled) =>
        AssertSameOptimum(() => Cantilever(seed, 4, groups, isCoupled), LevelByLevel);

    [Theory]
    [InlineData(1, false)]
    [InlineData(2, false)]
    [InlineData(8, false)]
    [InlineData(1, true)]
    [InlineData(3, true)]
    public void Convex_trees_with_reverse_and_lateral_couplings_match_all_in_one(int seed, bool isCoupled) =>
        AssertSameOptimum(() => Convex(seed, isCoupled), LevelByLevel, mostCycles: 60);

    [Fact]
    public void A_large_hierarchy_is_shown_optimal_by_the_prices_that_are_passed_down()
    {
        // Least Σ a[k] with Σ k / a[k] ≤ 1 has a[k] in proportion to √k, and costs (Σ √k)².
        const int Count = 160;
        var top = new Problem();
        top.VariableArray("a", [.. Enumerable.Repeat(9e3, Count)], 1, 1e6);
        top.Minimize($"sum(a[k] for k in 1..{Count})");
        top.Require("sag", $"sum(part[k].sag for k in 1..{Count}) <= 1");
        foreach (var part in top.Subsystems("part", $"k in 1..{Count}"))
        {
            part.Variable("d", 90, 1, 1000);
            part.Variable("e", 90, 1, 1000);
            part.Define("sag", "k / (d * e)");
            part.Require("fit", "(d^2 + e^2) / 2 <= a[k]");
        }

        var (result, best) = (top.Solve(LevelByLevel), Math.Pow(Enumerable.Range(1, Count).Sum(k => Math.Sqrt(k)), 2));
        Assert.True(NumericProblem.LargeSize < result.Variables.Count + result.Constraints.Count);
        Assert.Equal(Status.Optimal, result.Status);
        Assert.Equal(1, result.Objective!.Value / best, 1e-7);
        Assert.Equal(-1, result.Constraints["sag"].Price!.Value / best, 1e-4);
    }

    [Theory]
    [InlineData("interior-point")]
    [InlineData("variable-metric")]
    public void A_subsystem_may_have_its_own_method_and_a_mixture_of_functions_and_formulas(string method)
    {
        var top = new Problem();
        var x = top.Variable("x", 1, 0.1, 10);
        top.Maximize("x - part.cost");
        var part = top.Subsystem("part", method);
        var y = part.Variable("y", 1, 0.1, 10);
        part.Define("cost", design => design[y] * design[y] / 4);
        part.Require("need", design => design[y] - design[x], atLeast: 0);

        Assert.Equal(1, top.Solve(LevelByLevel).Objective!.Value, 1e-4);
    }

    [Fact]
    public void Misuse_is_refused_with_its_place()
    {
        var (flat, nosy) = (new Problem(), new Problem());
        flat.Variable("x", 1);
        var y = nosy.Subsystem("part").Variable("y", 1);
        nosy.Minimize(design => design[y]);
        string Refusal(Problem problem, SolveOptions options) =>
            Assert.Throws<ProblemException>(() => problem.Solve(options)).Message;

        Assert.Contains("needs [subsystems]", Refusal(flat, LevelByLevel));
        Assert.StartsWith("minimize: under multilevel, a C# function may read only", Refusal(nosy, LevelByLevel));
        Assert.StartsWith("solve.multilevel.move_limit", Refusal(Pair(), With(new() { MoveLimit = 1 })));
    }
}
