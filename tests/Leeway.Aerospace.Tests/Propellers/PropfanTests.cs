using CsCheck;
using Leeway.Aerospace.Propellers;
using static Leeway.Aerospace.Tests.Propellers.Rotors;

namespace Leeway.Aerospace.Tests.Propellers;

/// <summary>What an optimiser relies on in an iterative model.</summary>
public class PropfanTests
{
    private static readonly Propfan Coarse = new(8, rings: 5);

    private static readonly double[] Plain = Coarse.Cruise();

    private static readonly double[] Shaped = Coarse.Cruise(("mach", 0.7), ("pitch", 1), ("twist_2", -2), ("hub_2", -0.04));

    [Fact]
    public void Batches_do_not_change_the_flow()
    {
        using Solution whole = Coarse.Start(), pieces = Coarse.Start();
        Array.ForEach([0, 1, 29], count => pieces.Advance(Plain, count));

        AssertSame(whole.Advance(Plain, 50), pieces.Advance(Plain, 20));
    }

    [Fact]
    public void A_copy_and_a_restored_state_go_on_exactly_as_the_original()
    {
        using Solution original = Coarse.Start(), restored = Coarse.Start();
        original.Advance(Plain, 40);
        restored.Advance(Shaped, 7);
        using var copy = original.Copy();
        Assert.NotNull(copy);
        Assert.True(restored.Restore(copy.Save()));

        var expected = original.Advance(Shaped, 40);

        AssertSame(expected, copy.Advance(Shaped, 40));
        AssertSame(expected, restored.Advance(Shaped, 40));
    }

    [Fact]
    public void A_state_that_does_not_fit_is_refused_and_changes_nothing()
    {
        using Solution solution = Coarse.Start(), other = new Propfan(8, rings: 4).Start();
        solution.Advance(Plain, 10);
        var saved = solution.Save() ?? [];

        Assert.False(solution.Restore(other.Save()));
        Assert.False(solution.Restore(saved.AsSpan(..^8)));
        Assert.False(solution.Restore([.. BitConverter.GetBytes(2.0), .. saved[8..]]));
        Assert.False(solution.Restore([.. saved[..^8], .. BitConverter.GetBytes(double.NaN)]));
        Assert.Equal(saved, solution.Save());
    }

    [Fact]
    public void The_answer_does_not_depend_on_the_way_there()
    {
        using var solution = Coarse.Start();
        solution.Advance(Plain, 150);

        var (warm, cold) = (solution.Settle(Coarse, Shaped).Answer.Outputs, Coarse.Run(Shaped));

        Assert.All(warm.Zip(cold), pair => Assert.Equal(pair.First, pair.Second, 1e-8));
    }

    [Fact]
    public void Outputs_are_near_the_answer_long_before_convergence()
    {
        using var solution = Coarse.Start();
        var early = solution.Advance(Plain, 150);

        Assert.True(early.Residual > 1e4 * Coarse.Tolerance);
        Near(Coarse.Run(Plain)[2], early.Answer.Outputs[2], 0.01);
    }

    [Theory]
    [InlineData("twist_1", 1e-3)]
    [InlineData("hub_3", 1e-5)]
    public void Small_differences_give_the_same_slope_as_large_ones(string input, double step)
    {
        double Efficiency(double value) => Coarse.Run(Coarse.Cruise((input, value)))[2];

        Near((Efficiency(30 * step) - Efficiency(-30 * step)) / 60, (Efficiency(step) - Efficiency(-step)) / 2, 1e-3);
    }

    [Fact]
    public void Every_design_within_the_examples_bounds_converges() =>
        Gen.Select(Gen.Double[-6, 6].Array[4], Gen.Double[-0.1, 0.1].Array[2]).ForAll(
            12,
            (twist, hub) => Coarse.Evaluate(
                Coarse.Cruise(
                    ("pitch", twist[0]), ("twist_1", twist[1]), ("twist_2", twist[2]), ("twist_3", twist[3]),
                    ("hub_2", hub[0]), ("hub_3", hub[1])),
                default).Failure is null);

    [Fact]
    public void A_divergence_is_a_failure_after_which_the_solution_starts_afresh()
    {
        using Solution broken = Coarse.Start(), fresh = Coarse.Start();

        Assert.Contains("diverged", broken.Advance(Coarse.Cruise(("advance_ratio", 0.5)), 500).Answer.Failure);
        AssertSame(fresh.Advance(Plain, 20), broken.Advance(Plain, 20));
    }

    [Theory]
    [InlineData("mach", 1.2, "mach is 1.2")]
    [InlineData("advance_ratio", 0, "advance_ratio is 0")]
    [InlineData("hub_1", -0.4, "hub's radius")]
    [InlineData("pitch", double.NaN, "finite")]
    public void Impossible_inputs_fail_and_leave_the_flow_alone(string input, double value, string reason)
    {
        using var solution = Coarse.Start();
        var before = solution.Advance(Plain, 10);

        Assert.Contains(reason, solution.Advance(Coarse.Cruise((input, value)), 10).Answer.Failure);
        AssertSame(before, solution.Advance(Plain, 0));
    }

    [Fact]
    public void The_blade_s_shape_stands_on_the_hub()
    {
        var shape = Coarse.Shape(Coarse.Cruise(("hub_2", 0.05)));

        Assert.Equal(0.35 * Math.Sqrt(0.5) + 0.05 * Math.Pow(Math.Cos(Math.PI / 10), 4), shape.Stations[0].Radius, 1e-12);
        Assert.Equal((-0.9, 0), shape.Nacelle[0]);
        Assert.Equal(0.35, shape.Nacelle[^1].Radius);
    }

    private static void AssertSame(Iterate expected, Iterate found)
    {
        Assert.Null(found.Answer.Failure);
        Assert.Equal([expected.Residual, .. expected.Answer.Outputs], [found.Residual, .. found.Answer.Outputs]);
    }
}
