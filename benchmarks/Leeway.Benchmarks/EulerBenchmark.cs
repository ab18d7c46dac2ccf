using System.Numerics;
using Leeway.Aerospace.Propellers;
using static System.FormattableString;

namespace Leeway.Benchmarks;

/// <summary>The speed of the propfan's Euler solver, and how its answer settles as the grid is refined.</summary>
internal sealed class EulerBenchmark : IBenchmark
{
    private const int Batch = 20;

    public string Name => "euler";

    public void Run(TextWriter output)
    {
        output.WriteLine(Invariant($"Vectors of {Vector<double>.Count} doubles. An update is one iteration of five stages.\n"));
        output.WriteLine(
            "| Rings | Cells | Million cell updates/s | Iterations | Processor seconds | Power coefficient | Efficiency |");
        output.WriteLine("|---|---|---|---|---|---|---|");
        foreach (var rings in (int[])[8, 16, 32, 64])
        {
            var model = new Propfan(blades: 8, rings: rings);
            double[] inputs = [0.8, 3.06, .. new double[model.Inputs.Count - 2]];
            var cells = 8 * rings * rings;
            if (rings == 8)
            {
                // Lets the runtime finish compiling.
                Timing.Of(() => Analyse(model, inputs));
            }

            var before = Environment.CpuUsage.TotalTime;
            var (outputs, iterations) = Analyse(model, inputs);
            var seconds = (Environment.CpuUsage.TotalTime - before).TotalSeconds;
            var rate = (double)cells * iterations / seconds / 1e6;
            output.WriteLine(Invariant(
                $"| {rings} | {cells} | {rate:F1} | {iterations} | {seconds:F2} | {outputs[1]:F4} | {outputs[2]:F5} |"));
        }
    }

    private static (IReadOnlyList<double> Outputs, int Iterations) Analyse(Propfan model, double[] inputs)
    {
        using var solution = model.Start();
        for (var done = Batch; done <= model.MaxIterations; done += Batch)
        {
            var (answer, residual) = solution.Advance(inputs, Batch, CancellationToken.None);
            if (residual <= model.Tolerance)
            {
                return (answer.Outputs, done);
            }
        }

        throw new InvalidOperationException("The flow did not converge.");
    }
}
