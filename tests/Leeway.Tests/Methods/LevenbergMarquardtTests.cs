using System.Globalization;
using Leeway.Problems;

namespace Leeway.Tests.Methods;

public class LevenbergMarquardtTests
{
    private const string Rows = "i in 1..d.rows";

    /// <summary>BoxBOD, from NIST's Statistical Reference Datasets, which certify the figures below.</summary>
    private static readonly double[] Days = [1, 2, 3, 5, 7, 10], Demand = [109, 149, 149, 191, 213, 224];

    [Theory]
    [InlineData(1, 1, null, 1e-3)]
    [InlineData(1, 1, "R", 1e-3)]
    [InlineData(100, 0.75, "R", 1e-3)]
    [InlineData(100, 0.75, "G6", 2e-2)]
    public void The_certified_fit_is_found_from_formulas_or_values(double b1, double b2, string? format, double tolerance)
    {
        var result = Oxygen(b1, b2, format).Solve(new() { Depth = Depth.None });

        Assert.Equal((Status.Optimal, "levenberg-marquardt"), (result.Status, result.Method));
        Assert.Equal(1, result.Objective!.Value / 1168.0088766, tolerance * tolerance);
        Assert.Equal(1, result.Fit!.StandardErrors["b1"] / 12.354515176, tolerance);
        Assert.Equal(1, result.Fit.StandardErrors["b2"] / 0.10455993237, tolerance);
    }

    [Theory]
    [InlineData("b1 * b2 <= 90", null)]
    [InlineData("b1 * b2 <= 90", "R")]
    [InlineData("b1 * b2 == 140", null)]
    [InlineData("b1 * b2 == 140", "R")]
    public void A_curved_constraint_is_met_at_the_best_fit_along_it(string rule, string? format)
    {
        var problem = Oxygen(300, 1, format);
        problem.Require("rate", rule);

        var result = problem.Solve(new() { Depth = Depth.None });

        var product = double.Parse(rule.Split(' ')[^1], CultureInfo.InvariantCulture);
        var least = Enumerable.Range(0, 20_000).Select(k => 150 + (k / 100.0))
            .Min(b1 => Days.Zip(Demand, (day, demand) => Math.Pow(demand - (b1 * (1 - Math.Exp(-product / b1 * day))), 2)).Sum());
        Assert.Equal(Status.Optimal, result.Status);
        Assert.Equal(1, result.Objective!.Value / least, 1e-5);
        Assert.Equal(-1, result.Fit!.Correlations["b1"]["b2"], 1e-9);
    }

    /// <summary>At 0 Gauss and Newton see a minimum, but the residuals' curvature makes it a maximum.</summary>
    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_maximum_that_looks_like_a_best_fit_is_left(bool isFunction)
    {
        var problem = new Problem();
        var x = problem.Variable("x", 0);
        problem.Fit("near", "x", "0");
        if (isFunction)
        {
            problem.Fit("far", (at, _) => at[x] * at[x], [4]);
        }
        else
        {
            problem.Fit("far", "x^2", "4");
        }

        var result = problem.Solve(new() { Depth = Depth.None });

        Assert.Equal(Status.Optimal, result.Status);
        Assert.Equal(3.75, result.Objective!.Value, 1e-5);
    }

    [Fact]
    public void A_model_s_curved_valley_is_called_optimal_in_fewer_runs_than_by_sqp()
    {
        double[] x = [.. Enumerable.Range(0, 16).Select(k => 50 + (5.0 * k))];
        double[] y = [.. x.Select(at => (0.0056 * Math.Exp(6181 / (at + 345))) + (3 * Math.Sin(at)))];
        Result Solved(string method, bool isFunction)
        {
            var problem = new Problem();
            problem.Table("d", ("x", x), ("y", y));
            var (a, b, c) = (problem.Variable("a", 0.02), problem.Variable("b", 4000), problem.Variable("c", 250));
            problem.Model(
                "m", new RecordingModel(["a", "b", "c"], [.. Names.Elements("y", 16)],
                    p => [.. x.Select(at => p[0] * Math.Exp(p[1] / (at + p[2])))]),
                new[] { a, b, c }.ToDictionary(variable => variable.Name, variable => variable.Name));
            problem.Fit("f", isFunction ? "m.y[i]" : "a * exp(b / (d.x[i] + c))", "d.y[i]", Rows);
            return problem.Solve(new() { Method = method, Depth = Depth.None });
        }

        var (exact, fitted, general) = (Solved("auto", false), Solved("auto", true), Solved("sqp", true));

        Assert.Equal(Status.Optimal, fitted.Status);
        Assert.Equal(1, fitted.Objective!.Value / exact.Objective!.Value, 1e-5);
        Assert.InRange(fitted.Evaluations.Search, 1, general.Evaluations.Search / 2);
    }

    [Fact]
    public void A_spent_budget_gives_the_best_so_far_and_no_errors()
    {
        var result = Oxygen(1, 1, "R").Solve(new() { MaxEvaluations = 8 });

        Assert.Equal((Status.Feasible, StopReason.Budget), (result.Status, result.Stop));
        Assert.Empty(result.Fit!.StandardErrors);
    }

    [Fact]
    public void It_refuses_a_problem_that_is_no_fit()
    {
        var problem = new Problem();
        problem.Variable("x", 1);
        problem.Minimize("x^2");

        Assert.Contains(
            "[fit]", Assert.Throws<ProblemException>(() => problem.Solve(new() { Method = "levenberg-marquardt" })).Message);
    }

    /// <summary>As formulas, or as a function whose values are printed in a format.</summary>
    private static Problem Oxygen(double first, double second, string? format)
    {
        var (problem, culture) = (new Problem(), CultureInfo.InvariantCulture);
        var (b1, b2) = (problem.Variable("b1", first), problem.Variable("b2", second));
        problem.Table("d", ("x", Days), ("y", Demand));
        if (format is null)
        {
            problem.Fit("demand", "b1 * (1 - exp(-b2 * d.x[i]))", "d.y[i]", Rows);
        }
        else
        {
            problem.Fit("demand", (at, i) =>
                double.Parse((at[b1] * (1 - Math.Exp(-at[b2] * Days[i]))).ToString(format, culture), culture), Demand);
        }

        return problem;
    }
}
