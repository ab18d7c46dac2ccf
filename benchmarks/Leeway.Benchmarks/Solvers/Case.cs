namespace Leeway.Benchmarks.Solvers;

/// <summary>A test problem. A sized one has a twin of the same name among the peers' C files.</summary>
internal sealed record Case(string Name, Problem Problem, bool IsSized = false)
{
    /// <summary>From Hock and Schittkowski (1981), and two classics. The last is Rosenbrock's chain inside a ball.</summary>
    public static IEnumerable<Case> Small =>
    [
        Of("Rosenbrock", [-1.2, 1], null, "100 * (x[2] - x[1]^2)^2 + (1 - x[1])^2"),
        Of("HS 35", [0.5, 0.5, 0.5], (0, double.PositiveInfinity),
            "9 - 8 * x[1] - 6 * x[2] - 4 * x[3] + 2 * x[1]^2 + 2 * x[2]^2 + x[3]^2 + 2 * x[1] * x[2] + 2 * x[1] * x[3]",
            "x[1] + x[2] + 2 * x[3] <= 3"),
        Of("HS 71", [1, 5, 5, 1], (1, 5), "x[1] * x[4] * (x[1] + x[2] + x[3]) + x[3]",
            "x[1] * x[2] * x[3] * x[4] >= 25", "sum(x[i]^2 for i in 1..4) == 40"),
        Of("HS 100", [1, 2, 0, 4, 0, 1, 1], null,
            "(x[1] - 10)^2 + 5 * (x[2] - 12)^2 + x[3]^4 + 3 * (x[4] - 11)^2 + 10 * x[5]^6 + 7 * x[6]^2 + x[7]^4"
            + " - 4 * x[6] * x[7] - 10 * x[6] - 8 * x[7]",
            "2 * x[1]^2 + 3 * x[2]^4 + x[3] + 4 * x[4]^2 + 5 * x[5] <= 127",
            "7 * x[1] + 3 * x[2] + 10 * x[3]^2 + x[4] - x[5] <= 282",
            "23 * x[1] + x[2]^2 + 6 * x[6]^2 - 8 * x[7] <= 196",
            "4 * x[1]^2 + x[2]^2 - 3 * x[1] * x[2] + 2 * x[3]^2 + 5 * x[6] - 11 * x[7] <= 0"),
        Of("HS 113", [2, 3, 5, 5, 1, 2, 7, 3, 6, 10], null,
            "x[1]^2 + x[2]^2 + x[1] * x[2] - 14 * x[1] - 16 * x[2] + (x[3] - 10)^2 + 4 * (x[4] - 5)^2 + (x[5] - 3)^2"
            + " + 2 * (x[6] - 1)^2 + 5 * x[7]^2 + 7 * (x[8] - 11)^2 + 2 * (x[9] - 10)^2 + (x[10] - 7)^2 + 45",
            "4 * x[1] + 5 * x[2] - 3 * x[7] + 9 * x[8] <= 105",
            "10 * x[1] - 8 * x[2] - 17 * x[7] + 2 * x[8] <= 0",
            "-8 * x[1] + 2 * x[2] + 5 * x[9] - 2 * x[10] <= 12",
            "3 * (x[1] - 2)^2 + 4 * (x[2] - 3)^2 + 2 * x[3]^2 - 7 * x[4] <= 120",
            "5 * x[1]^2 + 8 * x[2] + (x[3] - 6)^2 - 2 * x[4] <= 40",
            "0.5 * (x[1] - 8)^2 + 2 * (x[2] - 4)^2 + 3 * x[5]^2 - x[6] <= 30",
            "x[1]^2 + 2 * (x[2] - 2)^2 - 2 * x[1] * x[2] + 14 * x[5] - 6 * x[6] <= 0",
            "-3 * x[1] + 6 * x[2] + 12 * (x[9] - 8)^2 - 7 * x[10] <= 0"),
        Of("chain in a ball", [.. Enumerable.Repeat(0.5, 20)], (-2, 2),
            "sum(100 * (x[i + 1] - x[i]^2)^2 + (1 - x[i])^2 for i in 1..19)", "sum(x[i]^2 for i in 1..20) <= 10"),
    ];

    public static Case Portfolio(int size) => Sized("portfolio", size, problem =>
    {
        problem.VariableArray("x", "n", "1", min: "0");
        problem.DefineArray("paid", "n", "(1 + i / n) * x[i]");
        problem.Minimize("sum(paid[i] * (paid[i] + 2 * sum(paid[j] / (1 + i - j) for j in 1..i - 1)) for i in 1..n) / n");
        problem.Require("whole", "sum(x[i] for i in 1..n) / n == 1");
        problem.Require("return", "sum(paid[i] for i in 1..n) / n >= 1.75");
    });

    public static Case Entropy(int size) => Sized("entropy", size, problem =>
    {
        problem.VariableArray("x", "n", "1", min: "1e-6");
        problem.Minimize("sum(x[i] * log(x[i]) for i in 1..n) / n");
        problem.RequireEach(
            "moment", "k in 0..n / 5 - 1", $"sum(cos(pi * k * (i - 0.5) / {size}) * x[i] for i in 1..n) / n == 1 / (1 + k)");
    });

    public static Case Obstacle(int size) => Sized("obstacle", size, problem =>
    {
        problem.VariableArray("y", "n", "i / (n + 1) * (1 - i / (n + 1))", min: "0.2 - 4 * (i / (n + 1) - 0.4)^2");
        problem.Minimize("sqrt(1 / (n + 1)^2 + y[1]^2) + sqrt(1 / (n + 1)^2 + y[n]^2) + sum(y[i] for i in 1..n) / (n + 1)"
            + " + sum(sqrt(1 / (n + 1)^2 + (y[i] - y[i - 1])^2) for i in 2..n)");
    });

    public static Case Shaft(int size) => Sized("shaft", size, problem =>
    {
        problem.VariableArray("d", "n", "2", "0.3", "3");
        problem.Minimize("sum(d[i]^2 for i in 1..n) / n");
        problem.RequireEach("stress", "i in 1..n", "(n + 1 - i) / n / d[i]^3 <= 1");
        problem.RequireEach("taper", "i in 1..n - 1", "(d[i] - d[i + 1]) * n <= 1");
        problem.Require("tip", "sum(((n + 1 - i)^3 - (n - i)^3) / d[i]^4 for i in 1..n) / (1.5 * n^3) <= 1");
    });

    public static Case Control(int size) => Sized("control", size / 2, problem =>
    {
        problem.VariableArray("y", "n", "1");
        problem.VariableArray("u", "n", "0", "-0.6", "0.6");
        problem.Minimize("sum(4 * y[i]^2 + u[i]^2 for i in 1..n) / n");
        problem.Require("first", "(y[1] - 1) * n + y[1]^3 == u[1]");
        problem.RequireEach("plant", "i in 2..n", "(y[i] - y[i - 1]) * n + y[i]^3 == u[i]");
    });

    public static Case Of(string name, double[] start, (double Min, double Max)? bounds, string objective, params string[] rules)
    {
        var problem = new Problem();
        problem.VariableArray("x", start, bounds?.Min ?? double.NegativeInfinity, bounds?.Max ?? double.PositiveInfinity);
        problem.Minimize(objective);
        foreach (var rule in rules)
        {
            problem.Require(rule, rule);
        }

        return new(name, problem);
    }

    /// <summary>Reads the formulas, finds the optimum and checks it, as a user's call does.</summary>
    public Result Solve() => Problem.Solve(new() { Depth = Depth.None });

    private static Case Sized(string name, int count, Action<Problem> state)
    {
        var problem = new Problem();
        problem.Parameter("n", count);
        state(problem);
        return new(name, problem, IsSized: true);
    }
}
