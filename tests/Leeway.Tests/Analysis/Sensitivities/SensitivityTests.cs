using CsCheck;
using static System.FormattableString;

namespace Leeway.Tests.Analysis.Sensitivities;

public class SensitivityTests
{
    private static readonly SolveOptions Predict = new() { Depth = Depth.Predict, Loss = Loss.Absolute(0.1) };

    [Theory]
    [InlineData(false, 1e-7)]
    [InlineData(true, 2e-3)]
    public void The_corner_follows_its_closed_form(bool isBlackBox, double error)
    {
        // The least a x + y with x y >= c is 2 sqrt(a c), at x = sqrt(c / a) and y = sqrt(a c).
        var found = Corner(isBlackBox).Solve(Predict).Sensitivity;

        Near(1.5, found["a"].Objective, error);
        Near(-3 / 16.0, found["a"].Variables["x"], error);
        Near(0.75, found["a"].Variables["y"], error);
        Near(2 / 3.0, found["c"].Objective, error);
        Near(1 / 12.0, found["c"].Variables["x"], error);
        Near(1 / 3.0, found["c"].Variables["y"], error);
        Assert.False(found["c"].OneSided);
    }

    [Fact]
    public void A_maximum_keeps_the_users_sign() =>
        Near(3, Solve("-(x - p)^2 + p^2 - y^2", 1.5, [], maximise: true).Sensitivity["p"].Objective, 1e-7);

    [Fact]
    public void The_reach_ends_where_a_limit_binds_or_lets_go()
    {
        // With x <= 1 binding, its multiplier is 2 (p - 1), and y = p reaches 5.
        var found = Solve("(x - p)^2 + (y - p)^2", 3, ["x <= 1", "y <= 5"]).Sensitivity["p"];

        Assert.Equal(("c1", false), (found.Low?.Name, found.Low?.Binds));
        Assert.Equal(("c2", true), (found.High?.Name, found.High?.Binds));
        Near(1, found.Low?.Value, 1e-7);
        Near(5, found.High?.Value, 1e-7);
    }

    [Fact]
    public void A_limit_that_only_touches_makes_the_derivatives_one_sided()
    {
        var result = Solve("(x - p)^2 + y^2 + 1", 1, ["x <= 1"]);

        Assert.True(result.Sensitivity["p"].OneSided);
        Assert.Contains(result.Notes, note => note.Contains("one side", StringComparison.Ordinal));
    }

    [Fact]
    public void A_dependent_constraint_is_dropped_and_its_price_is_called_not_unique()
    {
        var result = Solve("(x - 3)^2 + (y - 3)^2", 4, ["x + y <= p", "2 * x + 2 * y <= 2 * p"]);

        Near(-2, result.Sensitivity["p"].Objective, 1e-7);
        Near(0.5, result.Sensitivity["p"].Variables["x"], 1e-7);
        Assert.Contains(result.Notes, note => note.Contains("'c1', 'c2' are not unique", StringComparison.Ordinal));
    }

    [Fact]
    public void A_flat_valley_leaves_the_design_open()
    {
        var found = Solve("(x + y - p)^2 + p", 1, []).Sensitivity["p"];

        Near(1, found.Objective, 1e-7);
        Assert.True(double.IsNaN(found.Variables["x"]));
    }

    [Fact]
    public void A_corner_gives_no_figure()
    {
        var result = Solve("abs(x - p) + y^2 + 1", 1, []);

        Assert.Equal(Status.Optimal, result.Status);
        Assert.Null(result.Sensitivity["p"].Objective);
    }

    [Fact]
    public void Random_problems_agree_with_solving_again()
    {
        const double Step = 1e-4;
        var compared = 0;
        Gen.Int[-100, 100].Select(k => k / 100.0).Array[8].ForAll(40, c =>
        {
            Result At(double p) => Solve(
                Invariant($"(x - {c[0]} * p)^2 + 2 * (y + {c[1]})^2 + {c[2]} * x * y + exp({c[3]} * x * p) + {c[4]} * y * p"),
                p,
                [Invariant($"x^2 + y^2 <= 0.3 * p^2"),
                    Invariant($"{c[5]} * x + {c[6]} * p * y <= 0.1 + {Math.Abs(c[7])} * p / 5")]);
            var (found, below, above) = (At(1).Sensitivity["p"], At(1 - Step), At(1 + Step));
            if (!(found.Low?.Value > 0.99 || found.High?.Value < 1.01))
            {
                Interlocked.Increment(ref compared);
                Assert.Equal(
                    (above.Objective - below.Objective).GetValueOrDefault() / (2 * Step), found.Objective ?? double.NaN, 1e-4);
                Assert.All(
                    found.Variables, pair => Assert.Equal((above[pair.Key] - below[pair.Key]) / (2 * Step), pair.Value, 2e-3));
            }
        });

        Assert.InRange(compared, 35, 40);
    }

    [Fact]
    public void Every_budget_is_kept_and_gives_a_true_figure_or_none()
    {
        var whole = Corner(isBlackBox: true).Solve(Predict).Evaluations;
        for (var budget = whole.Search; budget < whole.Search + whole.Analysis; budget++)
        {
            var result = Corner(isBlackBox: true).Solve(Predict with { MaxEvaluations = budget });
            var found = result.Sensitivity["c"];

            Assert.InRange(result.Evaluations.Search + result.Evaluations.Analysis, 0, budget);
            Near(2 / 3.0, found.Objective ?? 2 / 3.0, 2e-3);
            Assert.True(found.Variables.Count > 0 || result.Notes.Any(note => note.Contains("budget", StringComparison.Ordinal)));
        }
    }

    [Fact]
    public void A_large_problem_has_only_the_objectives_sensitivity()
    {
        var problem = new Problem();
        problem.VariableArray("x", new double[700], max: 1);
        problem.Parameter("n", 700);
        problem.Parameter("p", 3);
        problem.Minimize("sum((x[i] - p)^2 for i in 1..n)");

        var result = problem.Solve(Predict);

        Near(700 * 2 * 2, result.Sensitivity["p"].Objective, 1e-6);
        Assert.Empty(result.Sensitivity["p"].Variables);
        Assert.DoesNotContain("n", result.Sensitivity.Keys);
        Assert.Contains(result.Notes, note => note.StartsWith("Only the objective's", StringComparison.Ordinal));
    }

    internal static void Near(double expected, double? actual, double share) =>
        Assert.Equal(expected, actual ?? double.NaN, share * Math.Abs(expected));

    private static Result Solve(string objective, double p, string[] rules, bool maximise = false)
    {
        var problem = Readjusted.Stated.Written(null, [0.1, 0.2], rules);
        problem.Parameter("p", p);
        (maximise ? problem.Maximize : (Action<string>)problem.Minimize)(objective);
        return problem.Solve(Predict);
    }

    private static Problem Corner(bool isBlackBox)
    {
        var problem = new Problem();
        var (x, y) = (problem.Variable("x", 3, min: 0.1), problem.Variable("y", 4, min: 0.1));
        var (a, c) = (problem.Parameter("a", 4), problem.Parameter("c", 9));
        if (isBlackBox)
        {
            problem.Minimize(design => (design[a] * design[x]) + design[y]);
            problem.Require("area", design => (design[x] * design[y]) - design[c], atLeast: 0);
            return problem;
        }

        problem.Minimize("a * x + y");
        problem.Require("area", "x * y >= c");
        return problem;
    }
}
