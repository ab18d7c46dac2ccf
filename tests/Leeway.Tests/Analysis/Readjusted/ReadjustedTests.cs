using static Leeway.Tests.Analysis.Ranges.Cases;
using static Leeway.Tests.Analysis.Readjusted.Stated;

namespace Leeway.Tests.Analysis.Readjusted;

public class ReadjustedTests
{
    [Theory]
    [InlineData(false, 1e-6)]
    [InlineData(true, 3e-3)]
    public void The_valley_has_its_true_ends_in_fewer_evaluations_than_MINOS(bool isBlackBox, double tolerance)
    {
        var verified = Valley(isBlackBox).Solve(Full(0.1) with { Depth = Depth.Verify });
        var result = Valley(isBlackBox).Solve(Full(0.1));

        // With y free to follow, only (1 - x)² is left. For y, the contour is x² ± √(0.1 - (1 - x)²) / 10.
        var (x, y) = (result.Leeway.Readjusted["x"], result.Leeway.Readjusted["y"]);
        var contour = Enumerable.Range(0, 100_000).Select(k => Math.SinCos(Math.Tau * k / 100_000))
            .Select(angle => Math.Pow(1 + (Math.Sqrt(0.1) * angle.Cos), 2) + (Math.Sqrt(0.001) * angle.Sin)).ToList();
        Near(Math.Sqrt(0.1), x.Predicted, tolerance);
        Ends(1 - Math.Sqrt(0.1), Limit.Loss, x.Low, tolerance);
        Ends(1 + Math.Sqrt(0.1), Limit.Loss, x.High, tolerance);
        Ends(contour.Min(), Limit.Loss, y.Low, tolerance);
        Ends(contour.Max(), Limit.Loss, y.High, tolerance);
        Assert.InRange(
            result.Evaluations.Analysis - verified.Evaluations.Analysis - result.Leeway.BoxCheck?.Evaluations ?? 0, 4, 115);
    }

    [Theory]
    [InlineData(false, 1e-6)]
    [InlineData(true, 3e-3)]
    public void The_corner_slides_along_its_constraint(bool isBlackBox, double tolerance)
    {
        var range = Corner(isBlackBox).Solve(Full(0.2)).Leeway.Readjusted["x"];

        Ends(1.1 - Math.Sqrt(0.21), Limit.Loss, range.Low, tolerance);
        Ends(1.1 + Math.Sqrt(0.21), Limit.Loss, range.High, tolerance);
        Near(1.1 - Math.Sqrt(0.21), range.High?.At?["y"], tolerance);
    }

    [Fact]
    public void A_crease_is_followed()
    {
        // On y = 2 x the objective is 0.8 + 5 (x - 1.8)².
        var result = Written("3 * abs(y - 2 * x) + (x - 1)^2 + (y - 4)^2", [-2, 5]).Solve(Full(0.05));

        Ends(1.9, Limit.Loss, result.Leeway.Readjusted["x"].High, 1e-4);
    }

    [Fact]
    public void A_range_does_not_leap_to_another_island()
    {
        var result = Written("(x^2 - 1)^2 + (y - x)^2", [-1.2, -1]).Solve(Full(0.9));

        Ends(-Math.Sqrt(1 - Math.Sqrt(0.9)), Limit.Loss, result.Leeway.Readjusted["x"].High, 1e-5);
    }

    [Fact]
    public void Without_an_objective_constraints_end_the_ranges_or_nothing_does()
    {
        var result = Written(null, [3, 1], "y >= x^2", "x <= 2").Solve(Full(1));

        Ends(2, Limit.Constraint, result.Leeway.Readjusted["x"].High, 1e-6);
        Ends(0, Limit.Constraint, result.Leeway.Readjusted["y"].Low, 1e-6);
        Assert.Equal((Limit.None, null), (result.Leeway.Readjusted["y"].High?.Limit, result.Leeway.Readjusted["y"].High?.Value));
    }

    [Fact]
    public void A_redundant_equality_does_not_pin_a_black_box()
    {
        var problem = new Problem();
        var (x, y) = (problem.Variable("x", 0.3), problem.Variable("y", 1.4));
        problem.Minimize(d => Math.Pow(d[x] - 3, 2) + Math.Pow(d[y] - 3, 2));
        problem.Require("once", d => d[x] + d[y], equalTo: 4);
        problem.Require("again", d => 0.7 * (d[x] + d[y]), equalTo: 2.8);

        Ends(2 + Math.Sqrt(0.05), Limit.Loss, problem.Solve(Full(0.1)).Leeway.Readjusted["x"].High, 2e-3);
    }

    [Fact]
    public void The_design_at_an_end_includes_held_variables()
    {
        var problem = Written("(x - z)^2 + (y - x)^2", [0, 0]);
        problem.Variable("z", 2, min: 2, max: 2);

        Assert.Equal(2, problem.Solve(Full(0.1)).Leeway.Readjusted["x"].High?.At?["z"]);
    }

    [Fact]
    public void A_short_budget_finishes_some_ends_and_leaves_the_rest_unverified()
    {
        var verified = Valley(true).Solve(Full(0.1) with { Depth = Depth.Verify });
        var budget = verified.Evaluations.Search + verified.Evaluations.Analysis + 25;

        var result = Valley(true).Solve(Full(0.1) with { MaxEvaluations = budget });

        Assert.InRange(result.Evaluations.Search + result.Evaluations.Analysis, 0, budget);
        Ends(1 - Math.Sqrt(0.1), Limit.Loss, result.Leeway.Readjusted["x"].Low, 3e-3);
        Assert.Null(result.Leeway.Readjusted["y"].High);
        Assert.Empty(result.Leeway.Box);
        Assert.Contains(result.Leeway.Notes, note => note.Contains("ran out", StringComparison.Ordinal));
    }

    [Fact]
    public void The_cost_of_the_next_depth_is_estimated_within_a_factor_of_two()
    {
        var results = new[] { Depth.Predict, Depth.Verify, Depth.Full }.Select(
            depth => Valley(true).Solve(Full(0.1) with { Depth = depth })).ToList();

        Assert.All(results.Zip(results.Skip(1)), pair => Assert.InRange(
            (pair.Second.Evaluations.Analysis - pair.First.Evaluations.Analysis) / (double?)pair.First.Leeway.NextDepthEvaluations
                ?? 0, 0.5, 2));
        Assert.Null(results[^1].Leeway.NextDepthEvaluations);
    }

    [Fact]
    public void Jobs_do_not_change_the_result()
    {
        var (one, four) = (Corner(true).Solve(Full(0.2)), Corner(true).Solve(Full(0.2) with { Jobs = 4 }));

        Assert.Equal(one.Evaluations, four.Evaluations);
        Assert.Equal(one.Leeway.Box["x"], four.Leeway.Box["x"]);
        Assert.Equal(one.Leeway.Readjusted["y"].Low?.At, four.Leeway.Readjusted["y"].Low?.At);
    }

    [Fact]
    public void Past_the_size_limit_the_ranges_are_predicted_and_a_note_says_so()
    {
        var problem = new Problem();
        problem.Minimize(string.Join(" + ", Enumerable.Range(0, 61).Select(j => $"({problem.Variable($"x{j}", 2)} - 1)^2")));

        var leeway = problem.Solve(Full(0.25)).Leeway;

        Near(0.5, leeway.Readjusted["x7"].Predicted, 1e-9);
        Assert.Null(leeway.Readjusted["x7"].Low);
        Assert.Contains(leeway.Notes, note => note.Contains("up to 60 variables", StringComparison.Ordinal));
    }
}
