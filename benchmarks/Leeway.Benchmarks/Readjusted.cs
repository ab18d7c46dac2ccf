using System.Globalization;
using static System.FormattableString;

namespace Leeway.Benchmarks;

/// <summary>
/// The evaluations that readjusted ranges take on Rosenbrock's valley at a loss of 0.1, against MINUIT's MINOS.
/// </summary>
internal sealed class Readjusted : IBenchmark
{
    private const double AllowedLoss = 0.1;

    public string Name => "readjusted";

    public void Run(TextWriter output)
    {
        output.WriteLine("| | Evaluations for the four ends | Worst error, as a share of the distance |");
        output.WriteLine("|---|---|---|");
        Measure(output, "Leeway, formulas", isBlackBox: false);
        Measure(output, "Leeway, values only", isBlackBox: true);
        if (Peer.Python("minos.py")?.Split(' ', StringSplitOptions.TrimEntries) is [var version, var count, .. var ends])
        {
            var found = ends.Select(end => double.Parse(end, CultureInfo.InvariantCulture));
            Write(output, $"MINOS (iminuit {version}), values only", count, found);
            return;
        }

        output.WriteLine("\nMINOS is left out: python3-iminuit is not installed.");
    }

    /// <summary>Like MINOS, the ends are counted after the optimum and its curvature are known.</summary>
    private static void Measure(TextWriter output, string label, bool isBlackBox)
    {
        var problem = new Problem();
        var (x, y) = (problem.Variable("x", -1.2), problem.Variable("y", 1));
        if (isBlackBox)
        {
            problem.Minimize(d => (100 * Math.Pow(d[y] - (d[x] * d[x]), 2)) + Math.Pow(1 - d[x], 2));
        }
        else
        {
            problem.Minimize("100 * (y - x^2)^2 + (1 - x)^2");
        }

        var options = new SolveOptions { Loss = Loss.Absolute(AllowedLoss), Depth = Depth.Verify };
        var (verified, full) = (problem.Solve(options), problem.Solve(options with { Depth = Depth.Full }));
        var count = full.Evaluations.Analysis - verified.Evaluations.Analysis - full.Leeway.BoxCheck?.Evaluations;
        var ends = full.Leeway.Readjusted.Values.SelectMany(range => new[] { range.Low, range.High });
        var cost = Invariant($"{count} (the whole analysis: {full.Evaluations.Analysis})");
        Write(output, label, cost, ends.Select(end => end?.Value ?? double.NaN));
    }

    private static void Write(TextWriter output, string label, string count, IEnumerable<double> ends)
    {
        // The contour is a circle in 1 - x and 10 (y - x²).
        const int Steps = 1_000_000;
        var radius = Math.Sqrt(AllowedLoss);
        var heights = Enumerable.Range(0, Steps).Select(k => Math.SinCos(Math.Tau * k / Steps))
            .Select(angle => Math.Pow(1 + (radius * angle.Cos), 2) + (radius * angle.Sin / 10)).ToList();
        double[] truth = [1 - radius, 1 + radius, heights.Min(), heights.Max()];
        var error = ends.Zip(truth, (end, exact) => Math.Abs((end - exact) / (exact - 1))).Max();
        output.WriteLine(Invariant($"| {label} | {count} | {error:0e0} |"));
    }
}
