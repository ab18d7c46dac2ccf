using System.Globalization;
using System.Text.RegularExpressions;

namespace Leeway.Tests;

/// <summary>A problem in x1, x2, ... with a published or analytic optimum, which can be stated in several disguises.</summary>
internal sealed partial record Benchmark(string Objective, double[] Start, double Best, params string[] Rules)
{
    /// <summary>Problems 1 to 119 are from Hock and Schittkowski, Test Examples for Nonlinear Programming Codes (1981).</summary>
    public static readonly Dictionary<string, Benchmark> All = new()
    {
        ["hs6"] = new("(1 - x1)^2", [-1.2, 1], 0, "10 * (x2 - x1^2) == 0"),
        ["hs10"] = new("x1 - x2", [-10, 10], -1, "3 * x1^2 - 2 * x1 * x2 + x2^2 <= 1"),
        ["hs12"] = new("x1^2 / 2 + x2^2 - x1 * x2 - 7 * x1 - 7 * x2", [0, 0], -30, "4 * x1^2 + x2^2 <= 25"),
        ["hs14"] = new(
            "(x1 - 2)^2 + (x2 - 1)^2", [2, 2], 9 - (2.875 * Math.Sqrt(7)), "x1^2 / 4 + x2^2 <= 1", "x1 - 2 * x2 == -1"),
        ["hs18"] = new("x1^2 / 100 + x2^2", [2, 2], 5, "x1 * x2 >= 25", "x1^2 + x2^2 >= 25") { Min = 0, Max = 50 },
        ["hs26"] = new("(x1 - x2)^2 + (x2 - x3)^4", [-2.6, 2, 2], 0, "(1 + x2^2) * x1 + x3^4 == 3"),
        ["hs34"] = new("-x1", [0, 1.05, 2.9], -Math.Log(Math.Log(10)), "x2 >= exp(x1)", "x3 >= exp(x2)") { Min = 0, Max = 10 },
        ["hs40"] = new("-x1 * x2 * x3 * x4", [0.8, 0.8, 0.8, 0.8], -0.25, "x1^3 + x2^2 == 1", "x1^2 * x4 == x3", "x4^2 == x2"),
        ["hs42"] = new(
            "(x1 - 1)^2 + (x2 - 2)^2 + (x3 - 3)^2 + (x4 - 4)^2",
            [1, 1, 1, 1],
            28 - (10 * Math.Sqrt(2)),
            "x1 == 2",
            "x3^2 + x4^2 == 2"),
        ["hs52"] = new(
            "(4 * x1 - x2)^2 + (x2 + x3 - 2)^2 + (x4 - 1)^2 + (x5 - 1)^2", [2, 2, 2, 2, 2], 1859.0 / 349,
            "x1 + 3 * x2 == 0", "x3 + x4 == 2 * x5", "x2 == x5"),
        ["hs72"] = new(
            "1 + x1 + x2 + x3 + x4", [1, 1, 1, 1], 727.67936,
            "4 / x1 + 2.25 / x2 + 1 / x3 + 0.25 / x4 <= 0.0401", "0.16 / x1 + 0.36 / x2 + 0.64 / x3 + 0.64 / x4 <= 0.010085")
        { Min = 0.001, Max = 1e5 },
        ["hs78"] = new(
            "x1 * x2 * x3 * x4 * x5", [-2, 1.5, 2, -1, -1], -2.91970041,
            "x1^2 + x2^2 + x3^2 + x4^2 + x5^2 == 10", "x2 * x3 == 5 * x4 * x5", "x1^3 + x2^3 == -1"),
        ["curved valley"] = new("x1 + 1000 * (x1^2 + x2^2 - 1)^2", [1.1, 0.1], -1.0000625),
        ["hyperbola"] = new("x1 + x2", [3.325, 1.923], 2, "x1 * x2 >= 1") { Min = 0.1 },
        ["hidden saddle"] =
            new("x1^2 + x3", [1, 0, 3], Math.Sqrt(2), "x1^2 + x2^2 <= x3^2", "x1^2 + x2^2 + x3^2 >= 4", "x1 <= 0") { Min = 0 },
    };

    public double Min { get; init; } = double.NegativeInfinity;

    public double Max { get; init; } = double.PositiveInfinity;

    /// <summary>As formulas, with each variable counted in a unit that is this many times the natural one.</summary>
    public Problem Formulas(double[]? units = null)
    {
        var problem = new Problem();
        for (var j = 0; j < Start.Length; j++)
        {
            var unit = units?[j] ?? 1;
            problem.Variable($"u{j + 1}", Start[j] / unit, Min / unit, Max / unit);
            problem.Define($"x{j + 1}", string.Create(CultureInfo.InvariantCulture, $"u{j + 1} * {unit:R}"));
        }

        return Stated(problem, formula => formula);
    }

    /// <summary>
    /// With every formula hidden in a model that gives only values, each passed through <paramref name="spoil"/>.
    /// </summary>
    public (Problem Problem, RecordingModel Model) Hidden(Func<double[], double[], double[]?>? spoil = null)
    {
        var parts = Rules.SelectMany(rule => Comparison().Split(rule))
            .Prepend(Objective)
            .Where(part => part.Contains('x'))
            .Distinct()
            .ToList();
        var names = Start.Select((_, j) => $"x{j + 1}").ToArray();
        var model = new RecordingModel(names, [.. parts.Select((_, k) => $"y{k}")], x =>
        {
            var values = new Problem();
            names.Zip(x).ToList().ForEach(pair => values.Variable(pair.First, pair.Second));
            parts.Index().ToList().ForEach(part => values.Define($"y{part.Index}", part.Item));
            var outputs = values.Evaluate().Outputs.Values.ToArray();
            return spoil is null ? outputs : spoil(x, outputs);
        });
        var problem = new Problem();
        names.Zip(Start).ToList().ForEach(pair => problem.Variable(pair.First, pair.Second, Min, Max));
        problem.Model("box", model, names.ToDictionary(name => name));
        return (Stated(problem, part => parts.Contains(part) ? $"box.y{parts.IndexOf(part)}" : part), model);
    }

    public void AssertSolved(Result result, double accuracy)
    {
        Assert.Equal(Status.Optimal, result.Status);
        Assert.Equal(Best, result.Objective!.Value, accuracy * Math.Max(1, Math.Abs(Best)));
    }

    /// <summary>Asserts that it is solved both as formulas and as a black box.</summary>
    public void Verify()
    {
        AssertSolved(Formulas().Solve(new() { Depth = Depth.None }), 1e-7);
        AssertSolved(Hidden().Problem.Solve(new() { Depth = Depth.None }), 1e-5);
    }

    [GeneratedRegex("(<=|>=|==)")]
    private static partial Regex Comparison();

    private Problem Stated(Problem problem, Func<string, string> rewrite)
    {
        problem.Minimize(rewrite(Objective));
        foreach (var (k, rule) in Rules.Index())
        {
            problem.Require($"c{k + 1}", string.Concat(Comparison().Split(rule).Select(rewrite)));
        }

        return problem;
    }
}
