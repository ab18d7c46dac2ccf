using Leeway.Methods.VariableMetric;
using Leeway.Numerics;
using Leeway.Tests.Analysis.Readjusted;

namespace Leeway.Tests.Methods;

public class VariableMetricTests
{
    private const string Bowl = "(x - 3)^2 + (y - 3)^2";

    [Fact]
    public void Logans_penalty_example_is_reproduced()
    {
        // He prints x = 2.005, ε = .010 and λ = 1.988. Exactly, ε = 2 / (1 + 2 P), so λ = 1.990.
        var result = Solve(Stated.Written(Bowl, [0.5, 1], "x + y == 4"), penalty: 100);
        var (first, term) = (result.PenaltyRounds[0], result.PenaltyRounds[0].Constraints["c1"]);

        Assert.All(first.Variables.Values, value => Assert.Equal(2.005, value, 5e-5));
        Assert.Equal(100, term.Factor);
        Assert.Equal(2 / 201.0, term.Epsilon, 1e-8);
        Assert.Equal(-1.99, term.Price ?? 0, 5e-4);
        Assert.Equal(2, result["x"], 1e-6);
        Assert.Equal(-2, result.Constraints["c1"].Price ?? 0, 1e-5);
    }

    [Theory]
    [InlineData("x + y == 4", -2)]
    [InlineData("x * y == 4", -1)]
    [InlineData("-x - y >= -4", 2)]
    public void The_chosen_factor_gives_his_analytic_prices(string rule, double price)
    {
        var result = Solve(Stated.Written(Bowl, [1, 3], rule));

        Assert.Equal(2, result.Objective ?? 0, 1e-6);
        Assert.Equal(price, result.PenaltyRounds[^1].Constraints["c1"].Price ?? 0, 1e-4);
    }

    [Theory]
    [InlineData(MetricUpdate.Dfp)]
    [InlineData(MetricUpdate.Bfgs)]
    public void The_metric_is_a_quadratics_inverse_Hessian_after_N_steps(MetricUpdate update)
    {
        // Rosenbrock's Hessian and its inverse, as Logan prints them.
        var (hessian, metric) = (Matrix.FromRows([[802, -400], [-400, 200]], 2), new Metric(2, update));
        double[] x = [1, 3];
        for (var k = 0; k < 2; k++)
        {
            var direction = metric.Direction(hessian.Times(x), [false, false]);
            var length = -Vectors.Dot(hessian.Times(x), direction) / Vectors.Dot(hessian.Times(direction), direction);
            var step = Vectors.Step(new double[2], length, direction);
            metric.Learn(step, hessian.Times(step));
            x = Vectors.Step(x, 1, step);
        }

        Assert.Equal([0.5, 1, 1, 2.005], metric.Inverse.Entries.Select(entry => Math.Round(entry, 7)));
    }

    [Theory]
    [InlineData(MetricUpdate.Dfp)]
    [InlineData(MetricUpdate.Bfgs)]
    public void Each_update_is_its_textbook_formula(MetricUpdate update)
    {
        var metric = new Metric(2, update);

        metric.Learn([1, 0], [2, 1]);

        Assert.Equal(
            update == MetricUpdate.Dfp ? [0.7, -0.4, -0.4, 0.8] : [0.75, -0.5, -0.5, 1],
            metric.Inverse.Entries.Select(e => Math.Round(e, 12)));
    }

    [Theory]
    [InlineData(MetricUpdate.Dfp, false)]
    [InlineData(MetricUpdate.Dfp, true)]
    [InlineData(MetricUpdate.Bfgs, false)]
    [InlineData(MetricUpdate.Bfgs, true)]
    public void Rosenbrocks_valley_is_followed_to_its_end(MetricUpdate update, bool isBlackBox) =>
        Assert.All(Solve(Stated.Valley(isBlackBox), update: update).Variables.Values, value => Assert.Equal(1, value, 1e-3));

    [Fact]
    public void Bounds_are_never_crossed()
    {
        var (problem, model) = (new Problem(), new RecordingModel(["x", "y"], ["f"], v => [Stated.Rosenbrock(v[0], v[1])]));
        problem.Variable("x", -1.2, max: 0.5);
        problem.Variable("y", 1, min: 0);
        problem.Model("m", model, model.Inputs.ToDictionary(name => name));
        problem.Minimize("m.f");

        var result = Solve(problem);

        Assert.Equal(0.25, result["y"], 1e-4);
        Assert.Equal(-1, result.Bounds["x"].Price ?? 0, 1e-2);
        Assert.All(model.Requests, request => Assert.True(request is [<= 0.5, >= 0]));
    }

    [Fact]
    public void A_penalty_too_weak_to_hold_the_objective_is_raised()
    {
        // Hock and Schittkowski's problem 29.
        var result = Solve(Stated.Written("-x * y * z", [1, 1, 1], "x^2 + 2 * y^2 + 4 * z^2 <= 48"));

        Assert.Equal(-16 * Math.Sqrt(2), result.Objective ?? 0, 1e-5);
    }

    [Fact]
    public void A_mixture_is_searched_within_its_simplex()
    {
        var problem = new Problem();
        problem.Mixture("blend", "abcd".Select(name => problem.Variable($"{name}", 0.25)).ToList());
        problem.Minimize("a^2 + 2 * b^2 + 3 * c^2 + 5 * d");

        var result = Solve(problem);

        Assert.Equal([6, 3, 2, 0], result.Variables.Values.Select(value => Math.Round(11 * value, 5)));
        Assert.InRange(result.Iterations, 1, 15);
    }

    [Fact]
    public void A_bad_factor_or_a_large_problem_is_refused()
    {
        var large = new Problem();
        large.VariableArray("x", new double[601]);
        large.Minimize("sum(x[i]^2 for i in 1..601)");

        Assert.Contains("above 0", Assert.Throws<ProblemException>(() => Solve(Stated.Valley(false), penalty: 0)).Message,
            StringComparison.Ordinal);
        Assert.Contains("up to 600", Assert.Throws<ProblemException>(() => Solve(large)).Message, StringComparison.Ordinal);
    }

    /// <summary>The method must get there alone: any help from another leaves a note.</summary>
    private static Result Solve(Problem problem, double? penalty = null, MetricUpdate update = MetricUpdate.Dfp)
    {
        var constants = new VariableMetricOptions { Penalty = penalty, Update = update };
        var result = problem.Solve(new() { Method = "variable-metric", Depth = Depth.None, VariableMetric = constants });
        Assert.Equal((Status.Optimal, "variable-metric"), (result.Status, result.Method));
        Assert.Empty(result.Notes);
        return result;
    }
}
