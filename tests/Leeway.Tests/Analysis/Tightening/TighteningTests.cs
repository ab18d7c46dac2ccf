using static Leeway.Tests.Analysis.Ranges.Cases;
using static Leeway.Tests.Analysis.Readjusted.Stated;

namespace Leeway.Tests.Analysis.Tightening;

public class TighteningTests
{
    [Theory]
    [InlineData(false, 1e-6)]
    [InlineData(true, 2e-3)]
    public void The_corners_limit_can_rise_until_twice_its_root_has_spent_the_loss(bool isBlackBox, double tolerance)
    {
        var change = Corner(isBlackBox).Solve(Full(0.2)).Leeway.Tightening.Constraints["area"];

        Near(0.2, change.Predicted, tolerance);
        Ends(0.21, Limit.Loss, change.Verified, tolerance);
        Near(1.21, change.Verified?.At?["x"] * change.Verified?.At?["y"], tolerance);
    }

    [Theory]
    [InlineData("x + y <= 4", -1)]
    [InlineData("x + y == 4", -1)]
    [InlineData("x + y == 8", 1)]
    [InlineData("8 <= x + y <= 20", 1)]
    public void A_limit_moves_the_way_that_costs(string rule, int sign)
    {
        // At a distance d from 6 the best objective is d² / 2.
        var change = Written("(x - 3)^2 + (y - 3)^2", [0, 1], rule).Solve(Full(0.1)).Leeway.Tightening.Constraints["c1"];

        Near(sign * 0.05, change.Predicted, 1e-6);
        Ends(sign * (Math.Sqrt(4.2) - 2), Limit.Loss, change.Verified, 1e-6);
    }

    [Fact]
    public void Another_constraint_can_stop_it_before_the_loss_does()
    {
        var change = Written("x + y^2", [3, 1], "x >= 1", "x <= 1.25").Solve(Full(1)).Leeway.Tightening.Constraints["c1"];

        Ends(0.25, Limit.Constraint, change.Verified, 1e-6);
        Assert.Equal("c2", change.Verified?.Constraint);
    }

    [Theory]
    [InlineData(Depth.Predict)]
    [InlineData(Depth.Full)]
    public void A_bound_is_predicted_at_any_depth_and_verified_at_the_last(Depth depth)
    {
        var problem = new Problem();
        problem.Variable("x", 0, max: 1);
        problem.Maximize("-(x - 2)^2");

        var change = problem.Solve(Full(0.44) with { Depth = depth }).Leeway.Tightening.Bounds["x"];

        Near(-0.22, change.Predicted, 1e-6);
        Assert.Equal(
            depth == Depth.Full ? -0.2 : null, change.Verified?.Value is { } value ? Math.Round(value, 6) : (double?)null);
    }
}
