using System.Globalization;
using Leeway.Aerospace.Escape;
using Leeway.Aerospace.Lunar;

namespace Leeway.Benchmarks;

/// <summary>The time for one flight of each trajectory model, beside SciPy's DOP853, and the noise in its outputs.</summary>
internal sealed class FlightBenchmark : IBenchmark
{
    private const int NoiseSamples = 400;

    /// <summary>A relative step so short that third differences hold nothing but noise.</summary>
    private const double NoiseStep = 1e-10;

    private static readonly (string Name, Model Model, double[] Inputs)[] Cases =
    [
        ("free return", new LunarFlyby(), [3160.687, 1.569, 7.85, 219.784, 30, 185, 0, 0, 0, 0]),
        ("escape at 320 kN", new EscapeBurn(), [320_000, 36, 100_000, 500_000, 10_000]),
        ("escape at 20 kN", new EscapeBurn(), [20_000, 2.4, 100_000, 500_000, 10_000]),
    ];

    public string Name => "flight";

    public void Run(TextWriter output)
    {
        output.WriteLine("| Flight | Leeway, µs | SciPy DOP853 at 1e-12, µs |\n|---|---|---|");
        foreach (var (name, model, inputs) in Cases)
        {
            var seconds = Timing.Of(() => model.Evaluate(inputs, CancellationToken.None));
            string[] arguments = [model is LunarFlyby ? "lunar" : "escape", .. inputs.Select(Text)];
            var peer = Peer.Python("flight.py", arguments)?.Trim() ?? "not installed";
            output.WriteLine(FormattableString.Invariant($"| {name} | {seconds * 1e6:F1} | {peer} |"));
        }

        output.WriteLine("\n| Flight | Output | Value | Noise |\n|---|---|---|---|");
        foreach (var (name, model, inputs) in Cases)
        {
            var runs = Enumerable.Range(0, NoiseSamples)
                .Select(k => model.Evaluate([inputs[0] * (1 + k * NoiseStep), .. inputs[1..]], CancellationToken.None)).ToList();
            foreach (var (index, label) in model.Outputs.Index())
            {
                var values = runs.ConvertAll(run => run.Outputs[index]);
                output.WriteLine(FormattableString.Invariant($"| {name} | {label} | {values[0]:G10} | {Noise(values):0.0e0} |"));
            }
        }
    }

    private static string Text(double value) => value.ToString("R", CultureInfo.InvariantCulture);

    /// <summary>The standard deviation of the noise. A third difference has 1 + 9 + 9 + 1 times its variance.</summary>
    private static double Noise(List<double> y) => Math.Sqrt(
        Enumerable.Range(3, y.Count - 3).Average(k => Math.Pow(y[k] - y[k - 3] - 3 * (y[k - 1] - y[k - 2]), 2)) / 20);
}
