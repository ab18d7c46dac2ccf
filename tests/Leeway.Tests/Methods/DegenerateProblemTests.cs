namespace Leeway.Tests.Methods;

/// <summary>Starts at 0, constraints that add nothing, and limits that leave no interior, at sizes for interior-point.</summary>
public class DegenerateProblemTests
{
    private static readonly SolveOptions Options = new() { Depth = Depth.None };

    public static TheoryData<int, string> IdleRules()
    {
        string[] rules =
        [
            "3 * a == 1", "a == 0.3333333", "a <= 0.3333333", "3 * a >= 1",
            "sum(x[i] for i in 1..n) == n", "sum(0.3 * x[i] for i in 1..n) == 0.3 * n", "sum(x[i] for i in 1..n) >= n",
        ];
        TheoryData<int, string> cases = [];
        Array.ForEach(rules, rule => Array.ForEach([3, 250, 700], count => cases.Add(count, rule)));
        return cases;
    }

    [Theory]
    [MemberData(nameof(IdleRules))]
    public void A_repeated_constraint_or_one_on_held_variables_changes_nothing(int count, string rule)
    {
        var problem = new Problem();
        problem.Parameter("n", count);
        problem.VariableArray("x", "n", "5 + sin(i)");
        problem.Variable("a", 0.3333333, 0.3333333, 0.3333333);
        problem.Minimize("sum(exp(x[i]) - x[i] for i in 1..n)");
        problem.Require("total", "sum(x[i] for i in 1..n) == n");
        problem.Require("idle", rule);

        AssertOptimal(count * (Math.E - 1), problem, 1e-8);
    }

    [Fact]
    public void Limits_that_leave_no_interior_do_not_loosen_the_verdict()
    {
        // Each pair of flows is forced to 0, so every z goes to its own best, 1.
        var problem = new Problem();
        Array.ForEach(["x", "y", "z"], name => problem.VariableArray(name, "100", "1000", min: "0"));
        problem.Minimize("1 + sum((z[i] - 1 + x[i])^2 - y[i] for i in 1..100)");
        problem.RequireEach("shut", "i in 1..100", "x[i] + y[i] == 0");

        AssertOptimal(1, problem, 1e-6);
    }

    [Fact]
    public void A_chain_that_starts_level_comes_to_hang_as_a_catenary()
    {
        // A chain of unit length with its ends 0.6 apart has sinh(u) / u = 1 / 0.6, and its centroid at this height.
        const double U = 1.83863, A = 0.3 / U;
        var height = (A * ((U / Math.Sinh(U)) - Math.Cosh(U))) / 2;
        var problem = new Problem();
        problem.Parameter("n", 120);
        problem.VariableArray("x", "n + 1", "0.6 * (i - 1)");
        problem.VariableArray("y", "n + 1", "0");
        problem.Minimize("sum(y[i] for i in 1..n + 1) / n^2");
        problem.RequireEach("link", "i in 1..n", "(x[i + 1] - x[i])^2 + (y[i + 1] - y[i])^2 == 1");
        problem.Require("left", "x[1] == 0");
        problem.Require("right", "x[n + 1] == 0.6 * n");
        problem.RequireEach("level", "i in 0..1", "y[1 + i * n] == 0");

        AssertOptimal(height, problem, 1e-3);
    }

    [Fact]
    public void A_trajectory_whose_states_start_at_0_reaches_the_linear_tangent_law()
    {
        // COPS, "Particle steering". The least time under the continuous law is 0.55457.
        var problem = new Problem();
        problem.Parameter("n", 200);
        problem.Variable("time", 1, min: 0);
        problem.VariableArray("angle", "n + 1", "0", "-pi / 2", "pi / 2");
        (string Name, int? End, string Rates)[] states =
        [
            ("x", null, "u[i] + u[i + 1]"),
            ("y", 5, "v[i] + v[i + 1]"),
            ("u", 45, "100 * (cos(angle[i]) + cos(angle[i + 1]))"),
            ("v", 0, "100 * (sin(angle[i]) + sin(angle[i + 1]))"),
        ];
        foreach (var (name, end, rates) in states)
        {
            problem.VariableArray(name, "n + 1", $"{end ?? 0} * (i - 1) / n");
            problem.RequireEach(name + "_rate", "i in 1..n", $"{name}[i + 1] - {name}[i] == time / (2 * n) * ({rates})");
            problem.Require(name + "_start", $"{name}[1] == 0");
            problem.Require(name + "_end", end is null ? $"{name}[n + 1] >= 0" : $"{name}[n + 1] == {end}");
        }

        problem.Minimize("time");

        AssertOptimal(0.55457, problem, 1e-4);
    }

    [Fact]
    public void A_control_on_a_singular_arc_is_certified()
    {
        // COPS, "Catalyst mixing". The continuous optimum is -0.048056, and the mesh gains a little on it.
        var problem = new Problem();
        problem.Parameter("n", 100);
        problem.VariableArray("u", "n + 1", "0", "0", "1");
        problem.VariableArray("a", "n + 1", "1");
        problem.VariableArray("b", "n + 1", "0");
        const string Forward = "(u[i] * (10 * b[i] - a[i]) + u[i + 1] * (10 * b[i + 1] - a[i + 1]))";
        const string Onward = "((1 - u[i]) * b[i] + (1 - u[i + 1]) * b[i + 1])";
        problem.RequireEach("ra", "i in 1..n", $"a[i + 1] - a[i] == {Forward} / (2 * n)");
        problem.RequireEach("rb", "i in 1..n", $"b[i + 1] - b[i] == -({Forward} + {Onward}) / (2 * n)");
        problem.Require("a0", "a[1] == 1");
        problem.Require("b0", "b[1] == 0");
        problem.Minimize("a[n + 1] + b[n + 1] - 1");

        AssertOptimal(-0.048056, problem, 5e-4);
    }

    [Fact]
    public void The_restoration_phase_gets_past_the_example_that_defeats_a_line_search()
    {
        // Wächter and Biegler, Mathematical Programming 88, 2000: steps that keep x2 and x3 positive cannot reach x1 > 0.
        var problem = new Problem();
        problem.Variable("x1", -2);
        problem.Variable("x2", 3, min: 0);
        problem.Variable("x3", 1, min: 0);
        problem.Minimize("x1");
        problem.Require("curve", "x1^2 - x2 + 1 == 0");
        problem.Require("line", "x1 - x3 - 1 == 0");

        var result = problem.Solve(Options with { Method = "interior-point" });

        Assert.Equal(1, result.Objective!.Value, 1e-7);
        Assert.Equal(["interior-point"], result.Stages.Select(stage => stage.Method));
    }

    private static void AssertOptimal(double best, Problem problem, double share)
    {
        var result = problem.Solve(Options);

        Assert.True(result.Status == Status.Optimal, result.Message);
        Assert.Equal(best, result.Objective!.Value, share * Math.Abs(best));
    }
}
