using CsCheck;
using Leeway.Formulas;
using Leeway.Problems;

namespace Leeway.Tests.Formulas;

public class InterpolationTests
{
    private static readonly double[] X = [0, 1, 2.5, 3, 7], Y = [-1, 0.5, 2, 6];

    [Theory]
    [InlineData(0.4, 2.2, 2.580754929577465)]
    [InlineData(1.7, 4 + (0.7 / 3), 4.351234220135629)]
    [InlineData(2.9, 2.5, 2.4115789473684215)]
    [InlineData(6, -1.75, -2.6628289473684212)]
    [InlineData(7, -3, -3)]
    public void A_curve_has_the_values_of_straight_lines_and_of_SciPy_s_pchip(double x, double straight, double smooth)
    {
        double[] y = [1, 4, 4.5, 2, -3];
        (string, double[])[] rising = [("x", X), ("y", y)], falling = [("x", [.. X.Reverse()]), ("y", [.. y.Reverse()])];
        foreach (var columns in new[] { rising, falling })
        {
            var values = Rows(columns, "interpolate(t.x, t.y, x)", "interpolate_smooth(t.x, t.y, x)").Values(x, 0, 0, 0);

            Assert.Equal(straight, values[0], 1e-14);
            Assert.Equal(smooth, values[1], 1e-14);
        }
    }

    [Theory]
    [InlineData("interpolate")]
    [InlineData("interpolate_smooth")]
    public void A_bilinear_surface_is_reproduced_with_its_derivatives(string function)
    {
        var rows = Surface(function, (i, j) => 3 + (20 * X[i]) - (9 * Y[j]) + (X[i] * Y[j]));

        Assert.Equal(3 + 56 - 9 + 2.8, rows.Values(2.8, 1, 0, 0)[0], 1e-12);
        Assert.Equal(21, rows.Gradients(2.8, 1, 0, 0)[0][0], 1e-12);
        Assert.Equal(-2, rows.Gradients(7, 6, 0, 0)[0][1], 1e-12);
        Assert.Equal(1, rows.Curvatures([1], 2.8, 1, 0, 0)[1][0], 1e-11);
        Assert.True(double.IsNaN(rows.Values(7.001, 1, 0, 0)[0]));
    }

    [Fact]
    public void A_smooth_surface_stays_between_its_corners_and_has_no_crease() => Gen.Int[0, 9].Array[20].Sample(
        z =>
        {
            var rows = Surface("interpolate_smooth", (i, j) => z[(4 * i) + j]);
            for (var k = 0; k < 12 * 25; k++)
            {
                var (i, j, s, t) = (k / 75, k / 25 % 3, k / 5 % 5 / 4.0, k % 5 / 4.0);
                var (x, y) = (double.Lerp(X[i], X[i + 1], s), double.Lerp(Y[j], Y[j + 1], t));
                int[] corners = [z[(4 * i) + j], z[(4 * i) + j + 1], z[(4 * i) + j + 4], z[(4 * i) + j + 5]];

                Assert.InRange(rows.Values(x, y, 0, 0)[0], corners.Min() - 1e-12, corners.Max() + 1e-12);
                var (before, after) = (rows.Gradients(x - 1e-9, y - 1e-9, 0, 0)[0], rows.Gradients(x + 1e-9, y + 1e-9, 0, 0)[0]);
                Assert.Equal(0, double.Hypot(before[0] - after[0], before[1] - after[1]), 1e-5);
            }

            Assert.Equal(z[9], rows.Values(X[2], Y[1], 0, 0)[0]);
        },
        seed: "0000000000a1", iter: 20, threads: 1);

    [Fact]
    public void A_table_s_range_is_a_constraint_with_a_price_even_from_a_start_outside_it()
    {
        var problem = new Problem();
        problem.Table("pump", ("flow", [10, 30, 50]), ("head", [50, 44, 30]));
        problem.Variable("q", start: 80);
        problem.Maximize("q + interpolate(pump.flow, pump.head, q)");

        var result = problem.Solve();

        Assert.Equal((Status.Optimal, 0), (result.Status, result.Evaluations.Failed));
        Assert.Equal(50, result["q"], 1e-9);
        Assert.Equal(1 - 0.7, result.Constraints["range of pump.flow"].Price!.Value, 1e-9);
        Assert.Equal((null, "80 is outside the range of pump.flow"), (problem.Evaluate().Objective, problem.Evaluate().Failure));
    }

    [Fact]
    public void A_range_limits_nothing_from_a_branch_not_taken_or_a_definition_not_used()
    {
        var problem = Problem([("x", [0, 4]), ("y", [9, 8])]);
        problem.Define("inside", "interpolate(t.x, t.y, x)");
        problem.Define("idle", "interpolate(t.x, t.y, -x)");
        problem.Minimize("if(x <= 4, inside, 1) + (x - 6)^2");

        var result = problem.Solve(new() { Depth = Depth.None });

        Assert.Equal(6, result["x"], 1e-7);
        Assert.True(double.IsNaN(result["inside"]) && double.IsNaN(result["idle"]));
    }

    [Theory]
    [InlineData("interpolate(t.y, t.x, x)", "row 3, column 'y', 4 follows 6; t.y must only rise or only fall")]
    [InlineData("interpolate(t.x, y, x)", "argument 2 must be a whole column")]
    [InlineData("interpolate(t.x, t.z, x)", "has no column 'z'")]
    [InlineData("interpolate(t, x, y)", "is no map")]
    [InlineData("interpolate(t.x, t.y, t.y, x, y)", "no row has t.x = 1 with t.y = 4")]
    [InlineData("interpolate(t.x, x)", "for a curve")]
    public void A_mistake_is_named(string formula, string cause) => Assert.Contains(
        cause, Assert.Throws<ProblemException>(() => Rows([("x", [1, 2, 3]), ("y", [2, 6, 4])], formula)).Message);

    private static Problem Problem((string Name, double[] Values)[] columns)
    {
        var problem = Dense.Xyzp();
        problem.Table("t", [.. columns.Select(column => (column.Name, (IReadOnlyList<double>)column.Values))]);
        return problem;
    }

    private static IRowFunction Rows((string, double[])[] columns, params string[] formulas)
    {
        var problem = Problem(columns);
        foreach (var (k, formula) in formulas.Index())
        {
            problem.Define($"f{k}", formula);
        }

        return ProblemCompiler.Compile(problem).Reported;
    }

    private static IRowFunction Surface(string function, Func<int, int, double> value)
    {
        double[] Column(Func<int, int, double> cell) => [.. Enumerable.Range(0, 20).Select(k => cell(k % 5, k / 5))];
        return Rows(
            [("x", Column((i, _) => X[i])), ("y", Column((_, j) => Y[j])), ("z", Column(value))],
            $"{function}(t.x, t.y, t.z, x, y)");
    }
}
