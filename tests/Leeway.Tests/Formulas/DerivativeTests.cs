using CsCheck;
using static System.FormattableString;

namespace Leeway.Tests.Formulas;

public class DerivativeTests
{
    private const double Infinity = double.PositiveInfinity;

    [Fact]
    public void Rosenbrock_matches_its_analytic_derivatives()
    {
        var function = Dense.RowsOf("100 * (y - x^2)^2 + (1 - x)^2");
        Assert.Equal([2504], function.Values(3, 4, 0, 0));
        Assert.Equal([6004, -1000, 0, 0], function.Gradients(3, 4, 0, 0)[0]);
        Assert.Equal([[9202, 0, 0, 0], [-1200, 200, 0, 0], [0, 0, 0, 0], [0, 0, 0, 0]], function.Curvatures([1], 3, 4, 0, 0));
    }

    /// <summary>Each line is a formula, its slope and its curvature, from a table of derivatives.</summary>
    [Theory]
    [InlineData("sqrt(x)", "x^-0.5 / 2", "-x^-1.5 / 4")]
    [InlineData("exp(2 * x)", "2 * exp(2 * x)", "4 * exp(2 * x)")]
    [InlineData("log(x)", "1 / x", "-1 / x^2")]
    [InlineData("log10(x)", "1 / x / log(10)", "-1 / x^2 / log(10)")]
    [InlineData("sin(x)", "cos(x)", "-sin(x)")]
    [InlineData("cos(x)", "-sin(x)", "-cos(x)")]
    [InlineData("tan(x)", "cos(x)^-2", "2 * sin(x) / cos(x)^3")]
    [InlineData("asin(x)", "(1 - x^2)^-0.5", "x * (1 - x^2)^-1.5")]
    [InlineData("acos(x)", "-(1 - x^2)^-0.5", "-x * (1 - x^2)^-1.5")]
    [InlineData("atan(x)", "1 / (1 + x^2)", "-2 * x / (1 + x^2)^2")]
    [InlineData("atan2(x, 2)", "2 / (4 + x^2)", "-4 * x / (4 + x^2)^2")]
    [InlineData("atan2(2, x)", "-2 / (4 + x^2)", "4 * x / (4 + x^2)^2")]
    [InlineData("sinh(x)", "cosh(x)", "sinh(x)")]
    [InlineData("cosh(x)", "sinh(x)", "cosh(x)")]
    [InlineData("tanh(x)", "1 - tanh(x)^2", "-2 * sinh(x) / cosh(x)^3")]
    [InlineData("erf(x)", "2 / sqrt(pi) * exp(-x^2)", "-4 * x / sqrt(pi) * exp(-x^2)")]
    [InlineData("hypot(2, x)", "x / sqrt(4 + x^2)", "4 / (4 + x^2)^1.5")]
    [InlineData("abs(-x^3)", "3 * x^2", "6 * x")]
    [InlineData("x * x", "2 * x", "2")]
    [InlineData("3 / x", "-3 / x^2", "6 / x^3")]
    [InlineData("2^x", "2^x * log(2)", "2^x * log(2)^2")]
    [InlineData("x^x", "x^x * (1 + log(x))", "x^x * ((1 + log(x))^2 + 1 / x)")]
    public void Each_function_has_its_tabulated_derivatives(string formula, string slope, string curvature)
    {
        double[] point = [0.37, 0, 0, 0];
        var (function, expected) = (Dense.RowsOf(formula), Dense.RowsOf(slope, curvature).Values(point));
        Assert.Equal(expected[0], function.Gradients(point)[0][0], 1e-14 * Math.Abs(expected[0]));
        Assert.Equal(expected[1], function.Curvatures([1], point)[0][0], 1e-14 * Math.Abs(expected[1]));
    }

    [Theory]
    [InlineData("x^0", 0, 1, 0, 0)]
    [InlineData("x^1", 0, 0, 1, 0)]
    [InlineData("x^2", 0, 0, 0, 2)]
    [InlineData("x^3", 0, 0, 0, 0)]
    [InlineData("x^3", -2, -8, 12, -12)]
    [InlineData("x^7", -1, -1, 7, -42)]
    [InlineData("x^-2", -2, 0.25, 0.25, 0.375)]
    [InlineData("x^(6 / 3)", -3, 9, -6, 2)]
    [InlineData("x^p", -3, 9, -6, 2)]
    [InlineData("x^p", 0, 0, 0, 2)]
    [InlineData("x^(p - 1)", 0, 0, 1, 0)]
    [InlineData("x^(p - 2)", 0, 1, 0, 0)]
    [InlineData("x^1.5", 0, 0, 0, Infinity)]
    [InlineData("x^0.7", 0, 0, Infinity, -Infinity)]
    [InlineData("sqrt(x)", 0, 0, Infinity, -Infinity)]
    [InlineData("sqrt(-x)", 0, 0, -Infinity, -Infinity)]
    [InlineData("abs(x)", 0, 0, 0, 0)]
    [InlineData("max(x, 0)", 0, 0, 0.5, 0)]
    [InlineData("min(x, x)", 0, 0, 1, 0)]
    [InlineData("max(sqrt(x), 1)", 0, 1, 0, 0)]
    [InlineData("hypot(x, y)", 0, 0, 0, 0)]
    [InlineData("tanh(x)", 1000, 1, 0, 0)]
    public void Awkward_points_have_the_right_derivatives(string formula, double x, double value, double slope, double curvature)
    {
        var function = Dense.RowsOf(formula);
        Assert.Equal(value, function.Values(x, 0, 0, 2)[0]);
        Assert.Equal(slope, function.Gradients(x, 0, 0, 2)[0][0]);
        Assert.Equal(curvature, function.Curvatures([1], x, 0, 0, 2)[0][0]);
    }

    [Fact]
    public void An_infinite_slope_stays_in_its_own_column()
    {
        var function = Dense.RowsOf("(y + sqrt(x)) * y + z^2");
        Assert.Equal([Infinity, 6, 2, 0], function.Gradients(0, 3, 1, 0)[0]);
        Assert.Equal(
            [[-Infinity, 0, 0, 0], [Infinity, 2, 0, 0], [0, 0, 2, 0], [0, 0, 0, 0]], function.Curvatures([1], 0, 3, 1, 0));
    }

    [Theory]
    [InlineData(0)]
    [InlineData(-1)]
    public void A_row_with_no_weight_leaves_the_Hessian_alone(double x) =>
        Assert.Equal(
            [[2, 0, 0, 0], [1, 0, 0, 0], [0, 0, 0, 0], [0, 0, 0, 0]],
            Dense.RowsOf("x^2 + x * y", "exp(y * sqrt(x))").Curvatures([1, 0], x, 1, 0, 0));

    [Fact]
    public void The_patterns_hold_only_what_can_be_other_than_zero()
    {
        var function = Dense.RowsOf("3 * z + x * p", "y^2 / 4", "7", "abs(z)");
        Assert.Equal([[0, 2, 3], [1], [], [2]], Enumerable.Range(0, 4).Select(function.JacobianSparsity.Row));
        Assert.Equal([[], [1], [], [0]], Enumerable.Range(0, 4).Select(function.HessianSparsity.Row));
    }

    [Fact]
    public void The_rounding_estimate_covers_cancellation_and_stays_finite()
    {
        var function = Dense.RowsOf("(x + 1e10) - 1e10", "x", "sqrt(1 - y)");
        var (rounding, error) = (function.Rounding(0.1, 1, 0, 0), Math.Abs(function.Values(0.1, 1, 0, 0)[0] - 0.1));
        Assert.InRange(rounding[0], error, 100 * error);
        Assert.Equal(0.1 * Math.Pow(2, -52), rounding[1], 1e-30);
        Assert.InRange(rounding[2], 0, 1e-7);
    }

    [Fact]
    public void Calls_from_many_threads_agree_with_one()
    {
        var (alone, shared) = (Dense.RowsOf("sin(x * y) + z / p"), Dense.RowsOf("sin(x * y) + z / p"));
        var expected = Enumerable.Range(0, 500)
            .Select(k => (alone.Gradients(k, 1, 2, 3), alone.Curvatures([1], k, 1, 2, 3))).ToList();
        Parallel.For(0, expected.Count, k =>
        {
            Assert.Equal(expected[k].Item1, shared.Gradients(k, 1, 2, 3));
            Assert.Equal(expected[k].Item2, shared.Curvatures([1], k, 1, 2, 3));
        });
    }

    [Fact]
    public void Random_formulas_agree_with_finite_differences()
    {
        // Later rows use earlier ones, so that nodes are shared within rows and between them.
        var rows = Gen.Select(Formula(3, "x", "y", "z", "p"), Formula(3, "x", "y", "f0"), Formula(2, "z", "f0", "f1"));
        Gen.Select(rows, Gen.Int).ForAll(
            400,
            drawn =>
            {
                var (formulas, random) = (drawn.Item1, new Random(drawn.Item2));
                double[] Draw(int count) => [.. Enumerable.Range(0, count).Select(_ => 2 * random.NextDouble() - 1)];
                AssertMatchesDifferences([formulas.Item1, formulas.Item2, formulas.Item3], Draw(4), Draw(3));
            });
    }

    /// <summary>Smooth, defined everywhere, and of moderate size. Corners are met only where they are flattened.</summary>
    private static Gen<string> Formula(int depth, params string[] names)
    {
        var leaf = Gen.Frequency((4, Gen.OneOf(names)), (1, Gen.OneOf("0", "1", "2", "0.3")));
        if (depth == 0)
        {
            return leaf;
        }

        var inner = Formula(depth - 1, names);
        var shape = Gen.OneOf(
            "A + B", "A - B", "-A - (B - A)", "-A", "A * B", "A / (2 + B^2)", "tanh(A)^3", "sin(A)^2", "(2 + sin(A))^cos(B)",
            "sqrt(1 + A^2)", "log(2 + cos(A))", "log10(1 + A^2)", "exp(-A^2)", "tan(sin(A))", "asin(sin(A) / 2)",
            "acos(cos(A) / 2)", "atan(A)", "atan2(A, 1 + B^2)", "sinh(sin(A))", "cosh(cos(A))", "erf(A)", "hypot(A, 2 + sin(B))",
            "abs(sin(A))^5", "max(sin(A), 0)^5", "min(sin(A), cos(B) - 3, 2)");
        var branch = Gen.Select(shape, inner, inner, (text, a, b) => text.Replace("A", $"({a})").Replace("B", $"({b})"));
        return Gen.Frequency((1, leaf), (6, branch));
    }

    private static void AssertMatchesDifferences(string[] formulas, double[] point, double[] weights)
    {
        var function = Dense.RowsOf(formulas);
        var (gradients, curvatures) = (function.Gradients(point), function.Curvatures(weights, point));
        for (var column = 0; column < point.Length; column++)
        {
            for (var row = 0; row < formulas.Length; row++)
            {
                AssertNear(Difference(at => function.Values(at)[row], point, column), gradients[row][column]);
            }

            for (var other = 0; other <= column; other++)
            {
                double Slope(double[] at) => function.Gradients(at).Zip(weights, (row, weight) => weight * row[other]).Sum();
                AssertNear(Difference(Slope, point, column), curvatures[column][other]);
            }
        }
    }

    private static double Difference(Func<double[], double> function, double[] point, int column)
    {
        const double Step = 1e-5;
        double At(int steps) => function([.. point.Select((value, index) => index == column ? value + steps * Step : value)]);
        return (8 * (At(1) - At(-1)) - (At(2) - At(-2))) / (12 * Step);
    }

    private static void AssertNear(double expected, double actual) =>
        Assert.True(Math.Abs(expected - actual) <= 1e-5 * (1 + Math.Abs(expected)), Invariant($"{actual} is not {expected}"));
}
