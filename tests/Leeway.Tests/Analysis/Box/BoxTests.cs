using static Leeway.Tests.Analysis.Ranges.Cases;
using static Leeway.Tests.Analysis.Readjusted.Stated;

namespace Leeway.Tests.Analysis.Box;

public class BoxTests
{
    [Theory]
    [InlineData(false, 1e-5)]
    [InlineData(true, 3e-3)]
    public void The_corners_box_lies_between_the_constraint_and_the_loss(bool isBlackBox, double tolerance)
    {
        var leeway = Corner(isBlackBox).Solve(Full(0.2)).Leeway;

        Assert.All(leeway.Box.Values, side => Spans(1, 1.1, side, tolerance));
        Assert.True(leeway.BoxCheck is { EveryCorner: true, Largest: true });
    }

    [Fact]
    public void Thirty_variables_get_the_cube_in_their_sphere_without_visiting_the_corners()
    {
        var problem = new Problem();
        problem.Minimize(
            string.Join(" + ", Enumerable.Range(1, 30).Select(j => $"({j} * {problem.Variable($"x{j}", 2)} - {j})^2")));

        var leeway = problem.Solve(Full(30)).Leeway;

        Assert.All(Enumerable.Range(1, 30), j => Spans(1 - (1.0 / j), 1 + (1.0 / j), leeway.Box[$"x{j}"], 1e-4));
        Assert.True(leeway.BoxCheck is { EveryCorner: false, Evaluations: < 2000 });
    }

    [Fact]
    public void Weights_share_out_the_loss()
    {
        var options = Full(4) with { BoxWeights = new Dictionary<string, double> { ["x"] = 3 } };

        var box = Written("x^2 + y^2", [1, 1]).Solve(options).Leeway.Box;

        Spans(-Math.Sqrt(3), Math.Sqrt(3), box["x"], 1e-4);
        Spans(-1, 1, box["y"], 1e-4);
    }

    [Theory]
    [InlineData(0.6, 0.8)]
    [InlineData(0, 1)]
    public void A_fixed_tolerance_leaves_the_rest_to_the_others(double tolerance, double rest)
    {
        var box = Written("x^2 + y^2", [1, 1]).Solve(Fixing(1, ("x", tolerance))).Leeway.Box;

        Near(2 * tolerance, box["x"].High - box["x"].Low, 1e-12);
        Spans(-rest, rest, box["y"], 1e-4);
    }

    [Fact]
    public void When_every_tolerance_is_fixed_the_box_is_only_placed()
    {
        var box = Corner(false).Solve(Fixing(0.2, ("x", 0.04), ("y", 0.04))).Leeway.Box;

        Assert.True(box["x"].Low * box["y"].Low >= 1 && box["x"].High + box["y"].High <= 2.2);
        Near(0.08, box["y"].High - box["y"].Low, 1e-12);
    }

    [Fact]
    public void Tolerances_that_cannot_be_had_give_no_box() =>
        HasNone(Corner(false).Solve(Fixing(0.2, ("x", 0.06), ("y", 0.06))), "tolerances that were set");

    [Fact]
    public void An_equality_leaves_no_box_unless_its_variables_are_exact()
    {
        var problem = Written("x^2 + y^2 + z^2", [1, 1, 1], "x + y == 2");

        HasNone(problem.Solve(Full(1)), "equality 'c1'");
        Spans(-1, 1, problem.Solve(Fixing(1, ("x", 0), ("y", 0))).Leeway.Box["z"], 1e-4);
    }

    [Fact]
    public void Two_inequalities_that_make_an_equality_leave_no_box() =>
        HasNone(Written("x^2 + y^2", [1, 1], "x + y >= 1", "x + y <= 1").Solve(Full(1)), "no room");

    [Fact]
    public void A_worst_point_inside_a_face_is_found()
    {
        // Every corner of the unconstrained square is far from this notch.
        var box = Written("x^2 + y^2", [0.1, -1], "y <= 0.3 + 5 * (x - 0.1)^2").Solve(Full(1)).Leeway.Box;

        Assert.InRange(box["y"].High, 0.299, 0.3);
    }

    [Fact]
    public void A_side_that_nothing_limits_is_marked()
    {
        var box = Written("x^2 + 0 * y", [1, 2], "y >= 1").Solve(Full(1)).Leeway.Box;

        Assert.True(box["y"] is { LowUnlimited: false, HighUnlimited: true });
        Near(1, box["y"].Low, 1e-2);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void The_box_stays_out_of_a_region_where_the_model_fails(bool isBlackBox)
    {
        var problem = isBlackBox
            ? BlackBox((x, y) => x + y > 0.5 ? double.NaN : (x * x) + (y * y), -1, -1)
            : Written("x^2 + y^2 + 1e-12 * sqrt(0.5 - x - y)", [-1, -1]);

        var box = problem.Solve(Full(1)).Leeway.Box;

        Assert.InRange(box["x"].High + box["y"].High, 0.4, 0.5);
        Assert.InRange(Math.Pow(box["x"].Low, 2) + Math.Pow(box["y"].Low, 2), 0.9, 1);
    }

    [Fact]
    public void A_black_box_that_is_far_from_quadratic_still_gets_a_sound_box()
    {
        static double Disc(double x, double y) => (-30 * x) - (40 * y) - Math.Log(1 - (x * x) - (y * y));

        var result = BlackBox(Disc, -0.2, 0.1).Solve(Full(0.45));

        var (across, up) = (result.Leeway.Box["x"], result.Leeway.Box["y"]);
        Assert.All(new[] { (across.Low, up.Low), (across.High, up.High) }, corner =>
            Assert.True(Disc(corner.Item1, corner.Item2) <= result.Objective + 0.45));
    }

    [Fact]
    public void Bad_weights_are_refused_and_unknown_names_are_noted()
    {
        Assert.Throws<ArgumentOutOfRangeException>(
            () => new SolveOptions { BoxWeights = new Dictionary<string, double> { ["x"] = 0 } });
        Assert.Throws<ArgumentOutOfRangeException>(() => Fixing(1, ("x", double.NaN)));
        Assert.Contains(
            Corner(false).Solve(Fixing(0.2, ("w", 1))).Leeway.Notes, note => note.Contains("'w'", StringComparison.Ordinal));
    }

    private static SolveOptions Fixing(double loss, params (string Name, double Tolerance)[] tolerances) =>
        Full(loss) with { BoxTolerances = tolerances.ToDictionary() };

    private static void Spans(double low, double high, BoxRange side, double tolerance)
    {
        Near(low, side.Low, tolerance);
        Near(high, side.High, tolerance);
    }

    private static void HasNone(Result result, string why)
    {
        Assert.Empty(result.Leeway.Box);
        Assert.Contains(result.Leeway.Notes, note => note.Contains(why, StringComparison.Ordinal));
    }
}
