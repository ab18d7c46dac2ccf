using static Leeway.Tests.Analysis.Ranges.Cases;

namespace Leeway.Tests.Analysis.Ranges;

public class RidgeTests
{
    [Theory]
    [InlineData(false, 1e-7)]
    [InlineData(true, 3e-3)]
    public void Rosenbrock_has_the_curvatures_of_its_exact_Hessian(bool blackBox, double share)
    {
        var result = new KnownProblem(Rosenbrock, [1, 1]) { IsBlackBox = blackBox }.Analyse(Loss.Absolute(0.1), Axes.Raw);

        // The Hessian is [802 -400; -400 200].
        var spread = Math.Sqrt((301 * 301) + (400 * 400));
        Near(501 - spread, result.Ridges[0].Curvature, 0.4 * share);
        Near(501 + spread, result.Ridges[1].Curvature, 1000 * share);
        Near(Math.Sqrt(0.2 / 802), result.Alone["x0"].Predicted, 0.016 * share);
        Near(Math.Sqrt(0.2 / 200), result.Alone["x1"].Predicted, 0.03 * share);
        Assert.Empty(result.Notes);
    }

    [Fact]
    public void The_ridge_step_that_promises_a_tenth_loses_eleven_times_that()
    {
        var problem = new KnownProblem(Rosenbrock, [1, 1]);
        var ridge = problem.Analyse(Loss.Absolute(0.1), Axes.Raw).Ridges[0];
        double LossAt(double? t) => problem.Truth([1 + (t ?? 0) * ridge.Step["x0"], 1 + (t ?? 0) * ridge.Step["x1"]])[0];

        Near(1.1, LossAt(1), 0.05);
        Near(0.1, LossAt(ridge.Forward?.Value), 1e-8);
        Near(0.1, LossAt(-ridge.Backward?.Value), 1e-8);
    }

    [Theory]
    [InlineData(false, 1e-6)]
    [InlineData(true, 5e-3)]
    public void A_ridge_follows_a_curved_constraint(bool blackBox, double tolerance)
    {
        var problem = new KnownProblem(Corner, [1, 1], 1) { IsBlackBox = blackBox };
        var ridge = Assert.Single(problem.Analyse(Loss.Absolute(0.2)).Ridges);

        // On x y = 1 with x - y = 2 s, x + y = 2 √(1 + s²): about 2 + s², and 2.2 where s² = 0.21.
        Near(Math.Sqrt(0.2), ridge.Step["x0"], tolerance);
        Near(-Math.Sqrt(0.2), ridge.Step["x1"], tolerance);
        Ends(Math.Sqrt(0.21 / 0.2), Limit.Loss, ridge.Forward, tolerance);
        Ends(Math.Sqrt(0.21 / 0.2), Limit.Loss, ridge.Backward, tolerance);
    }

    [Theory]
    [InlineData(false, 1e-6)]
    [InlineData(true, 2e-2)]
    public void A_bent_ridge_ends_where_it_meets_a_bound(bool blackBox, double tolerance)
    {
        var problem = new KnownProblem(Corner, [1, 1], 1) { IsBlackBox = blackBox, Max = [1.25, 9], Equalities = [1] };
        var ridge = problem.Analyse(Loss.Absolute(0.2)).Ridges[0];

        Ends((1.25 - 0.8) / 2 / Math.Sqrt(0.2), Limit.Bound, ridge.Forward, tolerance);
    }

    [Fact]
    public void An_active_constraint_with_next_to_no_price_is_still_kept()
    {
        var problem = new KnownProblem(x => [x[0].Squared + x[1].Squared - (1e-9 * x[1]), x[1]], [0, 0], 1e-9)
        { IsBlackBox = true };

        Ends(1, Limit.Loss, Assert.Single(problem.Analyse(Loss.Absolute(0.01)).Ridges).Forward, 3e-3);
    }

    [Fact]
    public void A_repeated_constraint_takes_no_direction_away()
    {
        var problem = new KnownProblem(x => [.. Corner(x), 2 - (2 * x[0] * x[1])], [1, 1], 1, 0);

        Ends(Math.Sqrt(1.05), Limit.Loss, Assert.Single(problem.Analyse(Loss.Absolute(0.2)).Ridges).Forward, 1e-6);
    }

    [Theory]
    [InlineData(false, 1e-6)]
    [InlineData(true, 5e-3)]
    public void Normalised_ridges_do_not_depend_on_units(bool blackBox, double tolerance)
    {
        LeewayResult In(double[] unit, double money) => new KnownProblem(
            u => u.Select((value, j) => value * (1 / unit[j])).ToArray() is var x
                ? [money * (x[0] + x[1] + (x[2] - x[0]).Squared + (3 * (x[2] - 1).Squared)), 1 - (x[0] * x[1])]
                : [],
            unit,
            money)
        { Scales = unit, IsBlackBox = blackBox }.Analyse(Loss.Percent(2));
        double[] units = [1e-6, 1e5, 3];
        var (plain, other) = (In([1, 1, 1], 1), In(units, 1e4));

        Assert.Equal(2, other.Ridges.Count);
        foreach (var (expected, actual) in plain.Ridges.Zip(other.Ridges))
        {
            Near(1, actual.Curvature / expected.Curvature, tolerance);
            Near(1, actual.Forward?.Value / expected.Forward?.Value, tolerance);
            Assert.All(units.Index(), unit =>
                Near(expected.Step[$"x{unit.Index}"], actual.Step[$"x{unit.Index}"] / unit.Item, tolerance));
        }
    }

    [Theory]
    [InlineData(false, 0)]
    [InlineData(true, 0)]
    [InlineData(true, 1e-6)]
    public void A_flat_valley_is_called_flat_and_followed_to_its_bound(bool blackBox, double noise)
    {
        var problem = new KnownProblem(x => [1 + (x[0] + (2 * x[1]) - 3).Squared], [1, 1])
        { IsBlackBox = blackBox, Noise = noise, Min = [0, 0] };
        var result = problem.Analyse(Loss.Percent(1));

        Assert.Equal([true, false], result.Ridges.Select(ridge => ridge.Flat));
        Assert.Equal(0, result.Ridges[0].Curvature);
        Assert.Equal(Limit.Bound, result.Ridges[0].Forward?.Limit);
        Assert.Contains("flat", Assert.Single(result.Notes));
    }

    [Fact]
    public void An_infinite_curvature_at_a_bound_leaves_the_other_variables_alone()
    {
        var problem = new KnownProblem(x => [x[0].Power(0.5) + (x[1] - 1).Squared], [0, 1]) { Min = [0, -9] };
        var result = problem.Analyse(Loss.Absolute(0.01));

        Assert.Null(result.Alone["x0"].Predicted);
        Ends(1e-4, Limit.Loss, result.Alone["x0"].High, 1e-10);
        Near(0.1, Assert.Single(result.Ridges).Step["x1"], 1e-12);
    }

    [Fact]
    public void A_large_black_box_gets_its_ranges_but_is_spared_the_cost_of_ridges()
    {
        var problem = new KnownProblem(x => [x.Aggregate(new HyperDual(0), (sum, value) => sum + value.Squared)], new double[60])
        {
            IsBlackBox = true,
        };
        var result = problem.Analyse(Loss.Absolute(0.01));

        Ends(0.1, Limit.Loss, result.Alone["x59"].High, 2e-4);
        Assert.Equal(4 * 60, problem.Seen.Count);
        Assert.Contains("1770 more evaluations", Assert.Single(result.Notes));
    }

    [Fact]
    public void A_vertex_has_no_ridges()
    {
        var result = new KnownProblem(x => [x[0] + x[1], 1 - x[1]], [1, 1], 1) { Min = [1, 0] }.Analyse(Loss.Percent(1));

        Assert.Empty(result.Ridges);
        Assert.Contains("no move is left", Assert.Single(result.Notes));
    }
}
