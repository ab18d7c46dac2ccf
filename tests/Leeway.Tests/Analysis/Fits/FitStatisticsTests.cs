using CsCheck;
using static System.FormattableString;

namespace Leeway.Tests.Analysis.Fits;

public class FitStatisticsTests
{
    private const string Rows = "i in 1..d.rows";

    private static readonly double[] X = [1, 2, 3, 4, 5, 6, 7, 8], Y = [3.1, 4.9, 7.2, 8.8, 11.3, 12.8, 15.1, 17.0];

    [Fact]
    public void A_straight_line_has_the_textbook_errors_in_any_units() =>
        Gen.Select(Gen.Double[-1, 1].Array[8], Gen.Int[-6, 6], Gen.Int[-6, 6], Gen.Int[0, 1].Select(far => 2000.0 * far)).ForAll(
            20, (noise, across, up, offset) =>
            {
                double[] x = [.. X.Select(value => (value + offset) * Math.Pow(10, across))];
                double[] y = [.. Y.Zip(noise, (value, error) => (value + error) * Math.Pow(10, up))];
                var result = Line(x, y).Solve(new() { Depth = Depth.None });

                var (slope, spread, deviation) = Regression(x, y);
                var meanSquare = x.Average(value => value * value);
                Assert.Equal((Status.Optimal, 6), (result.Status, result.Fit!.DegreesOfFreedom));
                Assert.Equal(1, result.Variables["b"] / slope, 1e-7);
                Assert.Equal(1, result.Fit.StandardErrors["b"] * Math.Sqrt(spread) / deviation, 1e-7);
                Assert.Equal(1, result.Fit.StandardErrors["a"] * Math.Sqrt(spread / meanSquare) / deviation, 1e-7);
                Assert.Equal(-x.Average() / Math.Sqrt(meanSquare), result.Fit.Correlations["a"]["b"], 1e-9);
            });

    [Theory]
    [InlineData(null, 0.95, 2.446912)] // Student's t for 6 degrees of freedom
    [InlineData("0.2", 0.95, 1.959964)]
    [InlineData("0.2", 0.6826895, 1)]
    public void A_linear_model_s_profile_interval_is_its_quantile_of_standard_errors(string? sigma, double level, double quantile)
    {
        var result = Line(X, Y, sigma).Solve(new() { Confidence = level });

        var (slope, spread, deviation) = Regression(X, Y);
        var error = (sigma is null ? deviation : 0.2) / Math.Sqrt(spread);
        Assert.Equal(error, result.Fit!.StandardErrors["b"], 1e-9);
        Assert.Equal(slope + (quantile * error), result.Leeway.Readjusted["b"].High!.Value!.Value, 1e-4 * error);
        Assert.Equal((level, 0), (result.Fit.Confidence, result.Leeway.Box.Count));
    }

    [Fact]
    public void A_loss_that_is_given_is_kept()
    {
        var result = Line(X, Y).Solve(new() { Loss = Loss.Percent(1) });

        Assert.Equal(result.Objective!.Value / 100, result.Leeway.Loss!.Value, 1e-12);
        Assert.Equal((null, 2), (result.Fit!.Confidence, result.Leeway.Box.Count));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_product_and_an_idle_variable_are_undetermined_and_the_rest_keep_their_errors(bool isFunction)
    {
        var problem = new Problem();
        problem.Table("d", ("x", X), ("y", Y));
        var (a, b, c, _) =
            (problem.Variable("a", 0.5), problem.Variable("b", 3), problem.Variable("c", 2), problem.Variable("e", 1));
        if (isFunction)
        {
            problem.Fit("line", (at, i) => at[a] + (at[b] * at[c] * X[i]), Y);
        }
        else
        {
            problem.Fit("line", "a + b * c * d.x[i]", "d.y[i]", Rows);
        }

        var (fit, plain) = (problem.Solve(new() { Depth = Depth.None }).Fit!, Line(X, Y).Solve().Fit!);

        Assert.Equal(["b", "c", "e"], fit.Undetermined);
        Assert.Equal(["a"], fit.StandardErrors.Keys);
        Assert.Equal(plain.StandardErrors["a"], fit.StandardErrors["a"], 1e-5);
    }

    [Fact]
    public void A_variable_on_its_bound_has_no_error_and_frees_a_degree()
    {
        var fit = Line(X, Y, most: 0).Solve().Fit!;

        // A line through the origin.
        var slope = X.Zip(Y, (x, y) => x * y).Sum() / X.Sum(x => x * x);
        var variance = X.Zip(Y, (x, y) => Math.Pow(y - (slope * x), 2)).Sum() / 7;
        Assert.Equal(["b"], fit.StandardErrors.Keys);
        Assert.Equal(Math.Sqrt(variance / X.Sum(x => x * x)), fit.StandardErrors["b"], 1e-9);
    }

    [Theory]
    [InlineData("0.02", true)]
    [InlineData("0.2", false)]
    public void Sigmas_that_are_too_small_are_remarked_on(string sigma, bool isRemarked) => Assert.Equal(
        isRemarked, Line(X, Y, sigma).Solve().Notes.Any(note => note.Contains("times their sigmas", StringComparison.Ordinal)));

    [Fact]
    public void As_many_points_as_variables_give_no_errors()
    {
        var result = Line(X[..2], Y[..2]).Solve();

        Assert.Equal((Status.Optimal, 0, 0), (result.Status, result.Fit!.DegreesOfFreedom, result.Fit.StandardErrors.Count));
        Assert.Contains(result.Notes, note => note.Contains("too few", StringComparison.Ordinal));
    }

    /// <summary>Brownlee's stack loss data. The figures are those of RLM in statsmodels 0.13.</summary>
    [Fact]
    public void Huber_s_loss_gives_the_known_estimates_and_errors()
    {
        var problem = new Problem();
        problem.Table(
            "d",
            ("loss", [42, 37, 37, 28, 18, 18, 19, 20, 15, 14, 14, 13, 11, 12, 8, 7, 8, 8, 9, 15, 15]),
            ("air", [80, 80, 75, 62, 62, 62, 62, 62, 58, 58, 58, 58, 58, 58, 50, 50, 50, 50, 50, 56, 70]),
            ("water", [27, 27, 25, 24, 22, 23, 24, 24, 23, 18, 18, 17, 18, 19, 18, 18, 19, 19, 20, 20, 20]),
            ("acid", [89, 88, 90, 87, 87, 87, 93, 93, 87, 80, 89, 88, 82, 93, 89, 86, 72, 79, 80, 82, 91]));
        problem.VariableArray("c", [0, 0, 0, 0]);
        problem.Fit(
            "plant", "c[1] + c[2] * d.air[i] + c[3] * d.water[i] + c[4] * d.acid[i]", "d.loss[i]", Rows, null, RobustLoss.Huber);

        var result = problem.Solve(new() { Depth = Depth.None });

        (double Value, double Error)[] known =
            [(-41.0265, 9.7919), (0.829384, 0.111005), (0.926066, 0.30293), (-0.127847, 0.12865)];
        Assert.Equal(1.345 * 2.44054, result.Fit!.Entries["plant"].Threshold!.Value, 2e-3);
        Assert.All(known, (term, k) =>
        {
            Assert.Equal(term.Value, result.Variables[Invariant($"c[{k + 1}]")], 1e-3 * term.Error);
            Assert.Equal(1, result.Fit.StandardErrors[Invariant($"c[{k + 1}]")] / term.Error, 1e-3);
        });
        Assert.Equal(result.Evaluations.Search, result.Stages.Sum(stage => stage.Evaluations));
    }

    [Theory]
    [InlineData(RobustLoss.Huber, false)]
    [InlineData(RobustLoss.Cauchy, false)]
    [InlineData(RobustLoss.Cauchy, true)]
    public void A_robust_fit_names_a_gross_outlier_and_is_hardly_moved_by_it(RobustLoss loss, bool isFunction)
    {
        double[] x = [.. Enumerable.Range(1, 30).Select(k => (double)k)];
        double[] y = [.. x.Select(at => 1 + (2 * at) + (0.1 * Math.Sin(17 * at)) + (at == 28 ? 500 : 0))];
        var problem = isFunction ? new Problem() : Line(x, y, robust: loss);
        if (isFunction)
        {
            var (a, b) = (problem.Variable("a", 0.5), problem.Variable("b", 1));
            problem.Fit("line", (at, i) => at[a] + (at[b] * x[i]), y, robust: loss);
        }

        var result = problem.Solve(new() { Depth = Depth.None });

        Assert.Equal(Status.Optimal, result.Status);
        Assert.Equal(2, result.Variables["b"], 0.005);
        Assert.Equal(["line[28]"], result.Fit!.Entries["line"].Outliers.Keys);
    }

    [Fact]
    public void The_sample_in_the_manual_has_its_errors()
    {
        double[] strain = [0.01, 0.02, 0.05, 0.1, 0.2], stress = [329, 353, 404, 455, 525];
        var problem = new Problem();
        var (yield, k, n) = (problem.Variable("yield", 200), problem.Variable("k", 400), problem.Variable("n", 0.5));
        problem.Fit("hardening", (x, i) => x[yield] + (x[k] * Math.Pow(strain[i], x[n])), stress);

        var errors = problem.Solve().Fit!.StandardErrors;

        // From SciPy's curve_fit.
        Assert.Equal(1, errors["n"] / 0.0192617, 1e-3);
    }

    private static Problem Line(
        double[] x, double[] y, string? sigma = null, double most = double.PositiveInfinity, RobustLoss robust = RobustLoss.None)
    {
        var problem = new Problem();
        problem.Table("d", ("x", x), ("y", y));
        problem.Variable("a", 0, max: most);
        problem.Variable("b", 0);
        problem.Fit("line", "a + b * d.x[i]", "d.y[i]", Rows, sigma, robust);
        return problem;
    }

    /// <summary>The slope, the sum of the squared distances of x from its mean, and the residuals' standard deviation.</summary>
    private static (double Slope, double Spread, double Deviation) Regression(double[] x, double[] y)
    {
        var centred = x.Zip(y, (a, b) => (X: a - x.Average(), Y: b - y.Average())).ToArray();
        var spread = centred.Sum(point => point.X * point.X);
        var slope = centred.Sum(point => point.X * point.Y) / spread;
        return (slope, spread, Math.Sqrt(centred.Sum(point => Math.Pow(point.Y - (slope * point.X), 2)) / (x.Length - 2)));
    }
}
