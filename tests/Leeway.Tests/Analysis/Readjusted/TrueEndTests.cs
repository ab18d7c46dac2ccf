using static Leeway.Tests.Analysis.Ranges.Cases;
using static Leeway.Tests.Analysis.Readjusted.Stated;

namespace Leeway.Tests.Analysis.Readjusted;

/// <summary>Ends that lie far from where the quadratic model at the optimum puts them.</summary>
public class TrueEndTests
{
    [Fact]
    public void An_end_beyond_the_predicted_one_is_reached()
    {
        // With y free to follow, (log x)² is left. The quadratic model puts the end at 1.5, and x alone reaches 1.58.
        var problem = BlackBox((x, y) => 1 + Square(Math.Log(x)) + (0.2 * Square(Math.Log(y / x))), 1.3, 0.8);

        Ends(Math.Exp(0.5), Limit.Loss, problem.Solve(Full(0.25)).Leeway.Readjusted["x"].High, 5e-3);
    }

    [Theory]
    [InlineData(0.1)]
    [InlineData(0.2)]
    [InlineData(0.3)]
    public void A_trial_far_outside_does_not_end_the_search_early(double loss)
    {
        var problem = new Problem();
        var (x, y, z) =
            (problem.Variable("x", 3, 0.01, 100), problem.Variable("y", 2, 0.01, 100), problem.Variable("z", 2, 0.01, 100));
        problem.Minimize(
            d => 1 + Square(Math.Log(d[x])) + (3 * Square(Math.Log(d[y] / d[x]))) + (Square(Math.Log(d[z] * d[y])) / 2));

        var ranges = problem.Solve(Full(loss)).Leeway.Readjusted;

        // The logarithms of x, y / x and z y are independent, so the variances of their sums add up.
        foreach (var (name, variance) in new[] { ("x", 1), ("y", 1 + (1 / 3.0)), ("z", 3 + (1 / 3.0)) })
        {
            var high = Math.Exp(Math.Sqrt(loss * variance));
            Ends(1 / high, Limit.Loss, ranges[name].Low, 0.03 * (1 - (1 / high)));
            Ends(high, Limit.Loss, ranges[name].High, 0.03 * (high - 1));
        }
    }

    [Fact]
    public void An_end_that_the_surrogate_cannot_settle_is_found_on_the_model()
    {
        // Hock and Schittkowski's problem 110 in two variables. The predicted end is on a bound, next to a pole.
        static double Objective(double x, double y) =>
            new[] { x, y }.Sum(v => Square(Math.Log(v - 2)) + Square(Math.Log(10 - v))) - (0.5 * x * y);
        var problem = new Problem();
        var (first, second) = (problem.Variable("x", 9, 2.001, 9.999), problem.Variable("y", 9, 2.001, 9.999));
        problem.Minimize(d => Objective(d[first], d[second]));

        var result = problem.Solve(Full(2));

        double[] grid = [.. Enumerable.Range(0, 2000).Select(k => 8 + (k * 0.001))];
        var furthest = grid.Last(x => grid.Any(y => Objective(x, y) <= result.Objective + 2));
        Ends(furthest, Limit.Loss, result.Leeway.Readjusted["x"].High, 1e-3);
    }

    [Fact]
    public void A_constraint_that_is_degenerate_at_the_optimum_does_not_pin_it()
    {
        var problem = new Problem();
        problem.Variable("x", 1);
        problem.Variable("y", 2);
        problem.Variable("z", 228, min: 0);
        problem.Minimize("z");
        problem.Require("cone", "x^2 + (x - 2 * y)^2 == z^2");

        // At z = 0.1, 2 y is the sum of two terms whose squares add up to 0.01.
        Ends(0.1 / Math.Sqrt(2), Limit.Loss, problem.Solve(Full(0.1)).Leeway.Readjusted["y"].High, 1e-4);
    }

    [Fact]
    public void A_minimum_of_higher_order_does_not_pin_it()
    {
        var result = Written("(x - 1)^2 + (y - 1)^6", [10, 0.8], "x + 5 * y == 6").Solve(Full(0.1));

        var furthest = Enumerable.Range(0, 100_000).Select(k => k * 1e-6).Last(u => Square(5 * u) + Math.Pow(u, 6) <= 0.1);
        Ends(1 + furthest, Limit.Loss, result.Leeway.Readjusted["y"].High, 1e-5);
    }

    [Fact]
    public void A_failure_that_readjusting_avoids_is_not_given_as_the_end()
    {
        var problem = BlackBox((x, y) => x + y > 3.3 ? double.NaN : 5 + Square(x - 1) + Square(y - 2), 0.9, 1.8);

        var end = problem.Solve(Full(1)).Leeway.Readjusted["x"].High;

        // The edge meets the circle of the loss where x - 1 is the larger root of u² + (0.3 - u)² = 1.
        var truth = 1.15 + Math.Sqrt(0.4775);
        Assert.InRange(end?.Value ?? 0, end?.Limit == Limit.Unknown ? 1.29 : truth - 0.03, truth);
    }

    [Fact]
    public void A_failure_that_readjusting_cannot_avoid_is_the_end()
    {
        var problem = BlackBox((x, y) => x > 1.4 ? double.NaN : 5 + Square(x - 1) + Square(y - 2), 0.9, 1.8);

        Ends(1.4, Limit.Failure, problem.Solve(Full(1)).Leeway.Readjusted["x"].High, 0.01);
    }

    private static double Square(double value) => value * value;
}
