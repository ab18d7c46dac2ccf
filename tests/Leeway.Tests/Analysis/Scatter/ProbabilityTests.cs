using Leeway.Problems;
using MathNet.Numerics.Distributions;

namespace Leeway.Tests.Analysis.Scatter;

public class ProbabilityTests
{
    private static readonly SolveOptions Quick = new() { Depth = Depth.None };

    [Theory]
    [InlineData(Distribution.Normal, 0)]
    [InlineData(Distribution.Uniform, 0)]
    [InlineData(Distribution.Gumbel, 1.1395)]
    [InlineData(Distribution.Lognormal, 1.625)]
    [InlineData(Distribution.Weibull, 0.5664)]
    public void Each_distribution_has_its_mean_deviation_and_skewness(Distribution distribution, double skewness)
    {
        var distance = Marginal.Of(Spread.CoefficientOfVariation(0.5, distribution), 7);
        double Moment(int power) =>
            Enumerable.Range(-800, 1601).Sum(k => Math.Pow(distance(k / 100.0), power) * Normal.PDF(0, 1, k / 100.0)) / 100;

        Assert.Equal(0, Moment(1), 1e-7);
        Assert.Equal(1, Moment(2), 1e-6);
        Assert.Equal(skewness, Moment(3), 1e-3);
    }

    [Theory]
    [InlineData("x + y <= 1", 0.2397501)]
    [InlineData("x^2 + y^2 <= 27", 1.370959e-6)] // exp(-13.5), all round a circle
    [InlineData("-4 <= x <= 4.2", 4.501699e-5)]
    [InlineData("sqrt(3 - x) <= 99", 1.349898e-3)] // undefined beyond 3
    [InlineData("floor(x) <= 2", 1.349898e-3)]
    public void A_chance_is_within_its_error_of_the_exact_one(string rule, double exact)
    {
        var problem = Normals();
        problem.Require("limit", rule);

        var found = problem.Solve(Quick).Scatter!.Constraints["limit"];

        Assert.InRange(found.Error!.Value, 0, 0.02 * exact);
        Assert.Equal(exact, found.Failure!.Value, 3.5 * found.Error.Value);
    }

    [Fact]
    public void Failures_that_overlap_count_once_in_the_yield_and_a_correlation_changes_them()
    {
        var problem = Normals();
        problem.Correlate("x", "y", 0.5);
        problem.Require("sum", "x + y <= 4");
        problem.Require("further", "x + y <= 4.5");
        problem.Require("never", "x <= 50");

        var found = problem.Solve(Quick).Scatter!;

        Assert.Equal(Normal.CDF(0, Math.Sqrt(3), -4), 1 - found.Yield!.Value, 3.5 * found.YieldError!.Value);
        Assert.Equal(0.5, found.Constraints["sum"].Contributors["x"], 0.03);
        Assert.Equal(0, found.Constraints["never"].Failure);
    }

    [Fact]
    public void A_surrogate_finds_a_region_that_its_first_runs_miss()
    {
        var problem = Normals();
        var (x, y) = (problem.Parameters[0], problem.Parameters[1]);
        problem.Require("limit", at => Math.Max((at[x] / 3) - 1, 4 * ((-at[x] - at[y]) / Math.Sqrt(2) - 3)), atMost: 0);

        var result = problem.Solve(Quick);

        Assert.Equal(1, result.Scatter!.Constraints["limit"].Failure!.Value / (2 * Normal.CDF(0, 1, -3)), 0.1);
        Assert.InRange(result.Evaluations.Analysis, 1, 100);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_design_meets_its_true_reliability_where_a_first_order_one_would_not(bool isFunction)
    {
        var problem = Normals();
        var (x, y, radius) = (problem.Parameters[0], problem.Parameters[1], problem.Variable("radius", 1, min: 0));
        problem.Minimize("radius");
        if (isFunction)
        {
            problem.Require("inside", at => (at[x] * at[x]) + (at[y] * at[y]) - (at[radius] * at[radius]), atMost: 0);
        }
        else
        {
            problem.Require("inside", "x^2 + y^2 <= radius^2");
        }

        problem.Reliability("inside", 0.999);

        var result = problem.Solve(Quick);

        Assert.Equal(Status.Optimal, result.Status);
        Assert.InRange(Math.Exp(-Math.Pow(result.Objective!.Value, 2) / 2), 0.9e-3, 1.03e-3);
    }

    [Fact]
    public void Both_ends_of_a_range_share_its_chance()
    {
        var problem = new Problem();
        problem.Variable("fill", 3.5);
        problem.Minimize("fill");
        problem.Require("level", "0 <= fill <= 5.4");
        problem.Scatter("fill", Spread.StandardDeviation(1));
        problem.Reliability("level", 0.99);

        var fill = problem.Solve(Quick).Objective!.Value;

        Assert.InRange(Normal.CDF(0, 1, -fill) + Normal.CDF(0, 1, fill - 5.4), 0.009, 0.0103);
        Assert.InRange(fill, 0, 2.7);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_binding_limit_that_nothing_random_moves_does_not_spoil_the_yield(bool isFunction)
    {
        var problem = Normals();
        var (x, size) = (problem.Parameters[0], problem.Variable("size", 1, min: 0.1));
        problem.Maximize("size");
        problem.Require("random", "x <= 2");
        if (isFunction)
        {
            problem.Require("fixed", at => Math.Exp(at[size]) + (0 * at[x]), atMost: 7);
        }
        else
        {
            problem.Require("fixed", "exp(size) <= 7");
        }

        Assert.Equal(Normal.CDF(0, 1, 2), problem.Solve(Quick).Scatter!.Yield!.Value, 1e-3);
    }

    [Fact]
    public void A_reliability_out_of_reach_says_how_far_the_scatter_must_shrink()
    {
        var problem = Normals();
        problem.Variable("margin", 1, max: 1.5);
        problem.Minimize("margin");
        problem.Require("holds", "x <= margin");
        problem.Reliability("holds", Normal.CDF(0, 1, 2));

        var result = problem.Solve();

        Assert.Equal(Status.Infeasible, result.Status);
        Assert.Equal(["x"], result.Scatter!.Shrink.Keys);
        Assert.InRange(result.Scatter.Shrink["x"], 0.72, 0.755);
    }

    [Fact]
    public void The_mean_of_a_quadratic_is_exact()
    {
        var problem = new Problem();
        problem.Variable("x", 1);
        problem.Minimize("(x - 2)^2");
        problem.Scatter("x", Spread.CoefficientOfVariation(0.5, Distribution.Gumbel));

        var result = problem.Solve(Quick with { Objective = ObjectiveValue.Mean });

        // The mean is (x - 2)^2 + x^2 / 4.
        Assert.Equal(1.6, result.Variables["x"], 1e-7);
        Assert.Equal(0.8, result.Objective!.Value, 1e-9);
    }

    [Fact]
    public void The_newsvendor_stocks_the_critical_fractile()
    {
        var problem = Normals();
        problem.Variable("stock", 0, min: -5, max: 5);
        problem.Minimize("max(stock - x, 0) + 9 * max(x - stock, 0)");

        var result = problem.Solve(Quick with { Objective = ObjectiveValue.Mean });

        var best = Normal.InvCDF(0, 1, 0.9);
        Assert.Equal(best, result.Variables["stock"], 0.03);
        Assert.Equal(10 * Normal.PDF(0, 1, best), result.Objective!.Value, 0.03);
    }

    [Fact]
    public void A_model_s_mean_that_the_samples_contradict_is_corrected_and_is_no_optimum()
    {
        var problem = Normals();
        var (x, order) = (problem.Parameters[0], problem.Variable("stock", 0, min: -5, max: 5));
        problem.Minimize(at => Math.Max(at[order] - at[x], 0) + (9 * Math.Max(at[x] - at[order], 0)));

        var result = problem.Solve(Quick with { Objective = ObjectiveValue.Mean });

        var stock = result.Variables["stock"];
        var shortfall = Normal.PDF(0, 1, stock) - (stock * Normal.CDF(0, 1, -stock));
        Assert.Equal(Status.Feasible, result.Status);
        Assert.Equal(stock + (10 * shortfall), result.Objective!.Value, 0.3);
    }

    [Theory]
    [InlineData(2.3)]
    [InlineData(2.8)]
    public void The_error_of_a_chance_covers_the_doubt_about_where_a_model_fails(double cutoff)
    {
        var problem = Normals();
        var (x, y, size) = (problem.Parameters[0], problem.Parameters[1], problem.Variable("size", 1, min: 1, max: 1));
        problem.Require("holds", at => at[x] > cutoff ? double.NaN : at[size] + at[y], atMost: 20);

        var found = problem.Solve(Quick).Scatter!.Constraints["holds"];

        var chance = Normal.CDF(0, 1, -cutoff);
        Assert.Equal(chance, found.Failure!.Value, 2 * found.Error!.Value);
        Assert.Equal(chance, found.Failure.Value, 0.1 * chance);
    }

    [Fact]
    public void A_range_covers_the_tolerances_as_well_as_the_distributions()
    {
        var problem = Normals();
        problem.Scatter(problem.Variable("size", 10), Spread.Within(4));
        problem.Minimize("size + x");
        problem.Require("holds", "size + y >= 1");

        var scatter = problem.Solve(Quick).Scatter!;

        // The size is 5, and each range is its tolerance and three standard deviations to either side.
        Assert.All([scatter.Objective!, scatter.Constraints["holds"]], range =>
        {
            Assert.Equal(-2, range.Low, 0.15);
            Assert.Equal(12, range.High, 0.15);
        });
        Assert.Equal(16.0 / 25, scatter.Objective!.Contributors["size"], 0.02);
    }

    [Fact]
    public void The_sample_in_the_manual_holds_its_reliability_at_the_worst_of_its_tolerance()
    {
        var problem = new Problem();
        var area = problem.Variable("area", start: 100, min: 1);
        problem.Parameter("load", 2e4);
        problem.Minimize("area");
        problem.Require("stress", "load / area <= 250");
        problem.Scatter(area, Spread.WithinPercent(2));
        problem.Scatter("load", Spread.CoefficientOfVariation(0.1));
        problem.Reliability("stress", 0.999);

        var result = problem.Solve();

        Assert.InRange(1 - Normal.CDF(2e4, 2e3, 250 * 0.98 * result[area]), 0.9e-3, 1.03e-3);
    }

    private static Problem Normals()
    {
        var problem = new Problem();
        problem.Scatter(problem.Parameter("x", 0).Name, Spread.StandardDeviation(1));
        problem.Scatter(problem.Parameter("y", 0).Name, Spread.StandardDeviation(1));
        return problem;
    }
}
