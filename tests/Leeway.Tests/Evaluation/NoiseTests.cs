using System.Globalization;
using Leeway.Numerics;

namespace Leeway.Tests.Evaluation;

public class NoiseTests
{
    private static readonly SolveOptions Quick = new() { Depth = Depth.None };

    private static readonly Dictionary<string, Func<double[], double[], double[]?>> Flaws = new()
    {
        ["six digits"] = (_, outputs) => Printed(outputs, "G6"),
        ["five decimals"] = (_, outputs) => Printed(outputs, "F5"),
        ["single precision"] = (_, outputs) => [.. outputs.Select(value => (double)(float)value)],
        ["solver tolerance"] = (x, outputs) =>
        {
            var random = new SeededGenerator(ExactVector.Digest(x));
            return [.. outputs.Select(value => (value * (1 + random.Between(-1e-6, 1e-6))) + random.Between(-1e-8, 1e-8))];
        },
        ["one in eight fails"] = (x, outputs) => ExactVector.Digest(x) % 8 == 0 ? null : outputs,
    };

    public static MatrixTheoryData<string, string> Cases =>
        new(Flaws.Keys, ["hs10", "hs12", "hs14", "hs34", "hs40", "hs42", "hs52", "hs78"]);

    [Theory]
    [MemberData(nameof(Cases))]
    public void A_flawed_model_is_solved_without_tuning(string flaw, string name)
    {
        var benchmark = Benchmark.All[name];

        var result = benchmark.Hidden(Flaws[flaw]).Problem.Solve(Quick);

        Assert.Contains(result.Status, (Status[])[Status.Optimal, Status.Feasible]);
        Assert.Equal(benchmark.Best, result.Objective!.Value, 5e-4 * Math.Max(1, Math.Abs(benchmark.Best)));
    }

    [Fact]
    public void Poor_slopes_are_not_blended_into_a_false_optimum()
    {
        // Hock and Schittkowski's problem 117, most of whose variables start a thousand times too small.
        double[][] a =
        [
            [-16, 0, -3.5, 0, 0, 2, -1, -1, 1, 1], [2, -2, 0, -2, -9, 0, -1, -2, 2, 1], [0, 0, 2, 0, -2, -4, -1, -3, 3, 1],
            [1, 4, 0, -4, 1, 0, -1, -2, 4, 1], [0, 2, 0, -1, -2.8, 0, -1, -1, 5, 1],
        ];
        double[][] c =
        [
            [30, -20, -10, 32, -10],
            [-20, 39, -6, -31, 32],
            [-10, -6, 10, -6, -10],
            [32, -31, -6, 39, -20],
            [-10, 32, -10, -20, 30],
        ];
        double[] b = [40, 2, 0.25, 4, 4, 1, 40, 60, -5, -1], d = [4, 8, 10, 6, 2], e = [-15, -27, -36, -18, -12];
        static string Dot(double[] row, int first) =>
            $"({string.Join(" + ", row.Select((factor, k) => FormattableString.Invariant($"{factor} * x{first + k}")))})";
        var benchmark = new Benchmark(
            Dot(b, 1) + string.Concat(c.Select((row, j) => $" + x{11 + j} * {Dot(row, 11)} + 2 * {d[j]} * x{11 + j}^3")),
            [.. Enumerable.Range(1, 15).Select(k => k == 7 ? 60 : 0.001)],
            32.348679,
            [.. c.Select((row, j) => $"2 * {Dot(row, 11)} + 3 * {d[j]} * x{11 + j}^2 - {Dot(a[j], 1)} >= -({e[j]})")])
        { Min = 0 };

        var result = benchmark.Hidden(Flaws["six digits"]).Problem.Solve(Quick);

        Assert.True(
            result.Status == Status.Feasible || Math.Abs(result.Objective!.Value - benchmark.Best) < 0.03, $"{result.Objective}");
    }

    [Fact]
    public void Noise_measured_where_the_output_is_large_does_not_excuse_stopping_where_it_is_small()
    {
        var result = new Benchmark("100 * (x2 - x1^2)^2 + (1 - x1)^2", [-9, 1], 0)
            .Hidden(Flaws["solver tolerance"]).Problem.Solve(Quick);

        Assert.InRange(result.Objective!.Value, -1e-7, 1e-3);
    }

    [Fact]
    public void A_sharp_bend_at_the_start_is_not_taken_for_noise() =>
        (new Benchmark("log(10 - x1)^2 + (x2 - x1)^2 + 1", [9.999, 3], 1) { Min = 0, Max = 9.999 }).Verify();

    [Fact]
    public void The_verdict_says_when_noise_keeps_an_equality_from_its_tolerance()
    {
        // No number of four digits is within 1e-6 of the target.
        var result = new Benchmark("x1", [8], 3, "x1^2 + 1 / 3 == 9 + 1 / 3")
            .Hidden((_, outputs) => Printed(outputs, "G4")).Problem.Solve(Quick);

        Assert.Equal(3, result.Objective!.Value, 2e-3);
        Assert.Contains("Noise keeps the equality 'c1' from its tolerance", result.Message);
    }

    [Fact]
    public void A_start_that_fails_is_looked_around()
    {
        var benchmark = Benchmark.All["hs14"];

        var result = benchmark.Hidden((x, outputs) => x[0] > 1.8 ? null : outputs).Problem.Solve(Quick);

        benchmark.AssertSolved(result, 1e-5);
        Assert.InRange(result.Evaluations.Failed, 1, 32);
    }

    private static double[] Printed(double[] values, string format) =>
        [.. values.Select(value =>
            double.Parse(value.ToString(format, CultureInfo.InvariantCulture), CultureInfo.InvariantCulture))];
}
