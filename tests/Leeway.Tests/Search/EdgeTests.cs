using System.Globalization;
using CsCheck;
using Leeway.Numerics;

namespace Leeway.Tests.Search;

/// <summary>
/// Most of these seek the working design nearest to a target. The objective is 1 more than the squared distance.
/// </summary>
public class EdgeTests
{
    private static readonly SolveOptions Quick = new() { Depth = Depth.None };

    /// <summary>Each entry is above 1, so every target lies outside the unit ball and the unit cube.</summary>
    private static readonly Gen<double[]> Targets = Gen.Double[1.1, 2.5].Array[2, 10];

    private static readonly Gen<int> Digits = Gen.Bool.Select(isRounded => isRounded ? 6 : 17);

    [Fact]
    public void The_search_slides_round_a_curved_edge() => Gen.Select(Targets, Digits).ForAll(16, (target, digits) =>
        AssertOnEdge(1 + Math.Pow(Vectors.Norm(target) - 1, 2), Nearest(target, x => Vectors.Norm(x) <= 1, digits).Solve(Quick)));

    [Fact]
    public void The_search_slides_round_a_hole() => Targets.ForAll(12, target =>
    {
        // The hole is a unit ball whose centre is 0.3 from the target, along the last axis.
        double[] centre = [.. target[..^1], target[^1] + 0.3];

        AssertOnEdge(1.49, Nearest(target, x => Vectors.Norm(Vectors.Step(x, -1, centre)) >= 1).Solve(Quick));
    });

    [Fact]
    public void The_search_reaches_a_corner_of_as_many_edges_as_variables() => Gen.Select(Targets, Digits).ForAll(
        16,
        (target, digits) => AssertOnEdge(
            1 + target.Sum(entry => Math.Pow(entry - 1, 2)), Nearest(target, x => x.Max() <= 1, digits).Solve(Quick)));

    [Fact]
    public void The_search_reaches_the_tip_of_a_wedge() => Gen.Double[0.1, 2].ForAll(12, slope =>
        AssertOnEdge(5, Nearest([3, 0.5], x => Math.Abs(x[1] - 0.5) <= slope * (1 - x[0]), start: [0.3, 0.52]).Solve(Quick)));

    [Theory]
    [InlineData("x0 <= 0.2", 9)]
    [InlineData("x0 == 0.2", 9)]
    [InlineData("x0 <= 0.9", 0.2)]
    public void An_edge_binds_together_with_a_constraint_or_a_bound(string rule, double firstMax)
    {
        var problem = Nearest([2, 1, 2], x => Vectors.Norm(x) <= 1, start: [0.1, 0.3, 0.1], firstMax: firstMax);
        problem.Require("rule", rule);

        AssertOnEdge(1 + (1.8 * 1.8) + Math.Pow(Math.Sqrt(5) - Math.Sqrt(0.96), 2), problem.Solve(Quick));
    }

    [Fact]
    public void A_bound_on_which_the_model_fails_is_an_edge()
    {
        var result = Nearest([2, 2, 1], x => x[0] < 1 && x[1] < 1.5, firstMax: 1).Solve(Quick);

        Assert.Equal(2.25, result.Objective!.Value, 1e-4);
    }

    [Fact]
    public void An_edge_is_followed_far_below_the_size_of_the_start()
    {
        var problem = new Problem();
        var (x, y) = (problem.Variable("x", 100, 0, 200), problem.Variable("y", 20, 0, 200));
        problem.Minimize(design => design[x] * design[y] < 1e-4 ? double.NaN : design[x] + (4 * design[y]));

        AssertOnEdge(0.04, problem.Solve(Quick));
    }

    [Fact]
    public void A_feasible_design_is_found_round_an_edge()
    {
        var problem = Nearest([2, 0], x => Vectors.Norm(x) <= 1, start: [0.9, -0.3]);
        problem.Require("high", "x1 >= 0.96");

        AssertOnEdge(1 + Math.Pow(2 - 0.28, 2) + (0.96 * 0.96), problem.Solve(Quick));
    }

    [Fact]
    public void A_formula_that_becomes_undefined_is_an_edge() => Gen.Double[0.5, 3].Array[2].ForAll(12, prices =>
    {
        var (a, b) = (prices[0], prices[1]);
        var problem = new Problem();
        problem.Variable("x", 0.5);
        problem.Variable("y", -0.4);
        problem.Maximize(FormattableString.Invariant($"{a} * x + {b} * y - 0.1 * sqrt(1 - x^2 - y^2)"));

        var result = problem.Solve(Quick);

        AssertOnEdge(Math.Sqrt((a * a) + (b * b)), result);
        Assert.Contains("the objective is undefined", result.Message);
    });

    [Fact]
    public void Stray_failures_do_not_hide_an_edge() => Targets.ForAll(8, target => AssertOnEdge(
        1 + Math.Pow(Vectors.Norm(target) - 1, 2), Nearest(target, x => Vectors.Norm(x) <= 1 && !IsUnlucky(x)).Solve(Quick)));

    [Fact]
    public void Stray_failures_are_not_taken_for_an_edge()
    {
        var results = new List<Result>();

        Targets.ForAll(60, target => results.Add(Nearest(target, x => !IsUnlucky(x)).Solve(Quick)));

        Assert.All(results, result => Assert.Equal(Status.Optimal, result.Status));
        Assert.InRange(results.Count(result => result.Stages.Any(stage => stage.Method == "edge")), 0, 1);
    }

    [Fact]
    public void An_optimum_behind_an_obstacle_is_reached_and_checked()
    {
        var result = Nearest([2, 2], x => double.Hypot(x[0] - 1.1, x[1] - 1.2) > 1.1, start: [0.1, 0.1]).Solve(Quick);

        Assert.Equal(Status.Optimal, result.Status);
        Assert.Equal(1, result.Objective!.Value, 1e-6);
    }

    [Fact]
    public void A_budget_that_ends_on_the_way_loses_nothing() => Gen.Int[20, 500].ForAll(20, budget =>
    {
        var tried = new List<double[]>();
        var problem = Nearest([2, 1.5], x =>
        {
            tried.Add(x);
            return Vectors.Norm(x) <= 1;
        });

        var result = problem.Solve(Quick with { MaxEvaluations = budget });

        Assert.InRange(tried.Count, 1, budget);
        Assert.Equal(tried.Where(x => Vectors.Norm(x) <= 1).Min(x => Cost(x, [2, 1.5])), result.Objective!.Value, 0.01);
    });

    [Fact]
    public void No_probe_leaves_a_mixture()
    {
        var problem = new Problem();
        Variable[] parts = [problem.Variable("a", 0.2), problem.Variable("b", 0.2), problem.Variable("c", 0.6)];
        problem.Mixture("blend", parts);
        problem.Maximize(design =>
        {
            var (a, b) = (design[parts[0]], design[parts[1]]);
            Assert.Equal(1, a + b + design[parts[2]], 1e-12);
            return double.Hypot(a, b) > 0.5 ? double.NaN : (3 * a) + (4 * b);
        });

        AssertOnEdge(2.5, problem.Solve(Quick));
    }

    private static void AssertOnEdge(double expected, Result result)
    {
        Assert.True(Math.Abs(result.Objective!.Value - expected) <= 2e-4 * expected, Describe(result));
        Assert.Equal(Status.Feasible, result.Status);
        Assert.Equal("edge", result.Stages[^1].Method);
        Assert.Contains("on the edge of the region where the model works", result.Message);
    }

    private static string Describe(Result result) =>
        $"{result.Objective} after {string.Join(", ", result.Stages)}: {result.Message}";

    private static bool IsUnlucky(double[] x) => SeededGenerator.Mix(ExactVector.Digest(x)) % 20 == 0;

    private static double Cost(double[] x, double[] target) => 1 + Math.Pow(Vectors.Norm(Vectors.Step(x, -1, target)), 2);

    private static Problem Nearest(
        double[] target, Func<double[], bool> works, int digits = 17, double[]? start = null, double firstMax = 9)
    {
        string[] names = [.. target.Select((_, j) => $"x{j}")];
        var problem = new Problem();
        foreach (var (j, name) in names.Index())
        {
            problem.Variable(name, start?[j] ?? (j % 2 == 0 ? 0.3 : -0.2), -9, j == 0 ? firstMax : 9);
        }

        double Printed(double[] x) =>
            double.Parse(Cost(x, target).ToString($"G{digits}", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);
        var model = new RecordingModel(names, ["cost"], x => works(x) ? [Printed(x)] : null);
        problem.Model("m", model, names.ToDictionary(name => name));
        problem.Minimize("m.cost");
        return problem;
    }
}
