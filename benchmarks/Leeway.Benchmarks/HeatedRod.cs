namespace Leeway.Benchmarks;

/// <summary>
/// A rod with cold ends that loses heat as the cube of its temperature, -u'' + 2u³ = q, by damped Jacobi sweeps. The inputs are
/// the powers of evenly spaced heaters. It counts its own iterations.
/// </summary>
internal sealed class HeatedRod(int heaters, bool canCopy) : IterativeModel
{
    private const int Cells = 24;
    private const double Spacing = 1.0 / (Cells + 1), Damping = 0.45;

    public override IReadOnlyList<string> Inputs { get; } = [.. Enumerable.Range(0, heaters).Select(j => $"p{j}")];

    /// <summary>The misfit to a wanted profile plus a charge for power, and the mean temperature.</summary>
    public override IReadOnlyList<string> Outputs => ["cost", "mean"];

    public override double Tolerance => 1e-8;

    public long Iterations { get; private set; }

    private bool CanCopy => canCopy;

    public override Solution Start() => new Temperatures(this, new double[Cells + 2]);

    private sealed class Temperatures(HeatedRod rod, double[] u) : Solution
    {
        public override Iterate Advance(IReadOnlyList<double> inputs, int iterations, CancellationToken cancellation)
        {
            var cells = Enumerable.Range(1, Cells).ToArray();
            var heat = Array.ConvertAll(cells, k =>
                inputs.Select(
                    (power, j) => power * Math.Exp(-Math.Pow(1.5 * ((k * Spacing * inputs.Count) - j - 0.5), 2))).Sum());
            double[] Imbalances() => Array.ConvertAll(cells, k =>
                ((u[k - 1] - (2 * u[k]) + u[k + 1]) / (Spacing * Spacing)) + heat[k - 1] - (2 * u[k] * u[k] * u[k]));

            for (var n = 0; n < iterations; n++, rod.Iterations++)
            {
                var imbalances = Imbalances();
                Array.ForEach(cells, k => u[k] += Damping * Spacing * Spacing * imbalances[k - 1]);
            }

            var misfit = cells.Average(k => Math.Pow(u[k] - (6 * Math.Pow(k * Spacing, 2) * (1 - (k * Spacing))), 2));
            var cost = (100 * misfit) + (0.002 * inputs.Average(power => power * power));
            return new(ModelAnswer.Of([cost, u.Sum() / Cells]), Imbalances().Max(Math.Abs));
        }

        public override Solution? Copy() => rod.CanCopy ? new Temperatures(rod, [.. u]) : null;
    }
}
