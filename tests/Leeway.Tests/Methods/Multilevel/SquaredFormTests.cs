using static Leeway.Tests.Methods.Multilevel.Hierarchies;

namespace Leeway.Tests.Methods.Multilevel;

public class SquaredFormTests
{
    private static readonly MultilevelOptions Squared = new() { Cumulative = CumulativeConstraint.Squared };

    [Fact]
    public void A_subsystem_minimises_the_sum_of_its_squared_violations()
    {
        var top = new Problem();
        top.Variable("x", 4, 1, 100);
        top.Maximize("x");
        var part = top.Subsystem("part");
        part.Variable("y", 4, 0, 100);
        part.Require("first", "y >= x");
        part.Require("second", "2 * y >= 2 * x");
        part.Require("room", "y <= 2");
        var result = top.Solve(With(Squared));

        // Each row is measured against a change of 4 in y, so the sum is (2 (4 - y)² + (y - 2)²) / 16, least at y = 10 / 3.
        Assert.Equal(1.0 / 6, result.Multilevel!.Subsystems["part"].History[0].Cumulative, 1e-8);
        Assert.Equal(Status.Optimal, result.Status);
        Assert.Equal(2, result.Objective!.Value, 1e-7);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void The_sum_falls_in_the_equal_steps_of_the_schedule(bool isRelaxed)
    {
        var top = new Problem();
        top.Variable("x", 10, 1, 100);
        top.Minimize("x");
        var part = top.Subsystem("part");
        part.Variable("y", 10, 0, 100);
        part.Require("match", "y == x");
        part.Require("need", "y >= 14");
        var result = top.Solve(With(Squared with { Decrements = 10, RelaxEqualities = isRelaxed }));
        var history = result.Multilevel!.Subsystems["part"].History;

        Assert.All(
            Enumerable.Range(0, 11), q => Assert.Equal(1 - (q / 10.0), history[q].Cumulative / history[0].Cumulative, 1e-5));
        Assert.Equal(14, result.Objective!.Value, 1e-7);
    }

    [Theory]
    [InlineData(1, 0, false)]
    [InlineData(4, 2, true)]
    public void Cantilevers_match_all_in_one(int seed, int groups, bool isCoupled) =>
        MultilevelTests.AssertSameOptimum(() => Cantilever(seed, 4, groups, isCoupled), With(Squared));

    [Theory]
    [InlineData(1)]
    [InlineData(3)]
    [InlineData(5)]
    public void Coupled_convex_trees_match_all_in_one(int seed) =>
        MultilevelTests.AssertSameOptimum(() => Convex(seed, isCoupled: true), With(Squared), mostCycles: 60);

    [Fact]
    public void A_subsystem_that_can_never_comply_is_named()
    {
        var top = new Problem();
        top.Variable("x", 5, 0.1, 10);
        top.Maximize("x");
        var part = top.Subsystem("spar");
        part.Variable("t", 1, 0.5, 2);
        part.Require("thick", "t >= 3 + x");
        var result = top.Solve(With(Squared));

        Assert.Equal((Status.Infeasible, StopReason.Stalled, "spar"), (result.Status, result.Stop, result.Multilevel!.Limiting));
    }
}
