using System.Globalization;
using System.Runtime.InteropServices;

namespace Leeway.Tests;

/// <summary>
/// An iterative model whose answer is known: its state creeps towards its inputs x, y, z..., through one lag or several in
/// a row, and its outputs are given functions of that state.
/// </summary>
internal sealed class LaggingModel(int size, int outputs, Func<double[], double[]> function) : IterativeModel
{
    private long iterations;
    private int living;

    public override IReadOnlyList<string> Inputs { get; } = [.. "xyzwuv"[..size].Select(letter => $"{letter}")];

    public override IReadOnlyList<string> Outputs { get; } = [.. "fghk"[..outputs].Select(letter => $"{letter}")];

    public override double Tolerance => Stop;

    public override int MaxIterations => 50_000;

    public double Stop { get; init; } = 1e-10;

    /// <summary>The share of the way that each lag goes in one iteration.</summary>
    public double Rate { get; init; } = 0.02;

    public int Lags { get; init; } = 1;

    /// <summary>Whether solutions can be copied and saved.</summary>
    public bool IsOpen { get; init; } = true;

    public int? Digits { get; init; }

    /// <summary>Given the inputs and the state, whether the solution breaks down for good.</summary>
    public Func<double[], double[], bool> Breaks { get; init; } = (_, _) => false;

    public Action<double[]>? OnAdvance { get; init; }

    public long Iterations => Interlocked.Read(ref iterations);

    /// <summary>Solutions not yet disposed of.</summary>
    public int Living => living;

    public override Solution Start() => new State(this, new double[size * Lags]);

    /// <summary>A problem with a variable for each input, and this model as "m".</summary>
    public Problem Problem(params (double Start, double Min, double Max)[] variables)
    {
        var problem = new Problem();
        foreach (var (name, (start, min, max)) in Inputs.Zip(variables))
        {
            problem.Variable(name, start, min, max);
        }

        problem.Model("m", this, Inputs.ToDictionary(name => name));
        return problem;
    }

    public Problem Problem(params double[] starts) =>
        Problem([.. starts.Select(start => (start, double.NegativeInfinity, double.PositiveInfinity))]);

    private double[] OutputsAt(double[] state) => Array.ConvertAll(function(state[^size..]), value =>
        Digits is { } digits
            ? double.Parse(value.ToString($"G{digits}", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture)
            : value);

    private sealed class State : Solution
    {
        private readonly LaggingModel model;
        private readonly double[] state;

        public State(LaggingModel model, double[] state)
        {
            (this.model, this.state) = (model, state);
            Interlocked.Increment(ref model.living);
        }

        public override Iterate Advance(IReadOnlyList<double> inputs, int iterations, CancellationToken cancellation)
        {
            double[] target = [.. inputs];
            model.OnAdvance?.Invoke(target);
            Interlocked.Add(ref model.iterations, iterations);
            if (model.Breaks(target, state))
            {
                Array.Fill(state, double.NaN);
            }

            double Gap(int k) => (k < target.Length ? target[k] : state[k - target.Length]) - state[k];
            for (var n = 0; n < iterations; n++)
            {
                for (var k = state.Length - 1; k >= 0; k--)
                {
                    state[k] += model.Rate * Gap(k);
                }
            }

            return new(ModelAnswer.Of(model.OutputsAt(state)), Enumerable.Range(0, state.Length).Sum(k => Math.Abs(Gap(k))));
        }

        public override Solution? Copy() => model.IsOpen ? new State(model, [.. state]) : null;

        public override byte[]? Save() => model.IsOpen ? MemoryMarshal.AsBytes(state.AsSpan()).ToArray() : null;

        public override bool Restore(ReadOnlySpan<byte> saved) =>
            saved.Length == state.Length * sizeof(double) && saved.TryCopyTo(MemoryMarshal.AsBytes(state.AsSpan()));

        protected override void Dispose(bool disposing)
        {
            Interlocked.Decrement(ref model.living);
            base.Dispose(disposing);
        }
    }
}
