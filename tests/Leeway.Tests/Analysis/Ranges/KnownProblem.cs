using Leeway.Analysis;
using Leeway.Evaluation;
using Leeway.Evaluation.Differences;
using Leeway.Evaluation.Models;
using Leeway.Numerics;
using Leeway.Optimality;

namespace Leeway.Tests.Analysis.Ranges;

/// <summary>A problem whose optimum and multipliers are known, so that the analysis is tested without any search.</summary>
internal sealed class KnownProblem(Func<HyperDual[], HyperDual[]> rows, double[] best, params double[] prices) : NumericProblem
{
    private readonly Dictionary<string, Point> seen = [];

    public double[] Min { get; init; } = Vectors.Filled(best.Length, double.NegativeInfinity);

    public double[] Max { get; init; } = Vectors.Filled(best.Length, double.PositiveInfinity);

    public double[] Scales { get; init; } = Vectors.Filled(best.Length, 1);

    public int[] Equalities { get; init; } = [];

    public bool IsBlackBox { get; init; }

    public bool IsAimless { get; init; }

    /// <summary>The standard deviation of a repeatable error added to every row.</summary>
    public double Noise { get; init; }

    public int Budget { get; init; } = int.MaxValue;

    public IReadOnlyCollection<Point> Seen => seen.Values;

    public int Batches { get; private set; }

    public override double[] Lower => Min;

    public override double[] Upper => Max;

    public override bool[] IsEquality => [.. Enumerable.Range(0, prices.Length + 1).Select(Equalities.Contains)];

    public override Traits Traits => IsBlackBox ? Traits.OfModels(hasKinks: false) : Traits.OfFormulas(hasKinks: false);

    public override bool HasObjective => !IsAimless;

    public double[] Truth(double[] x) => [.. rows([.. x.Select(value => new HyperDual(value))]).Select(row => row.Value)];

    public LeewayResult Analyse(Loss loss, Axes axes = Axes.Normalized, Depth depth = Depth.Verify)
    {
        var point = Measure(best);
        var optimum = new Optimum
        {
            Problem = this,
            Point = point,
            Derivatives = Differentiate(point, Scales, Effort.Careful),
            Scales = Scales,
            Tolerances = point.Allowed,
            Multipliers = [1, .. prices],
            BoundMultipliers = new double[Size],
            IsActive = [.. Truth(best).Select((value, row) => row > 0 && Math.Abs(value) < 1e-9)],
            AtBound = [.. best.Select((value, j) => value == Min[j] ? -1 : value == Max[j] ? 1 : 0)],
            Accuracy = 1e-12,
        };
        var labels = new Labels([.. best.Select((_, j) => $"x{j}")], ["objective", .. prices.Select((_, i) => $"c{i + 1}")]);
        return LeewayAnalysis.Run(optimum, new(labels), new() { Loss = loss, Axes = axes }, depth);
    }

    public override Point[] Evaluate(IReadOnlyList<double[]> designs)
    {
        Batches++;
        return [.. designs.Select(design => Clamp(design)).Select(x =>
        {
            var key = string.Join(' ', x.Select(BitConverter.DoubleToInt64Bits));
            return seen.TryGetValue(key, out var point) ? point
                : seen.Count < Budget ? seen[key] = Measure(x)
                : throw new RunStoppedException(StopReason.Budget, "The budget is spent.");
        })];
    }

    public override Derivatives Differentiate(Point point, double[] scales, Effort effort)
    {
        var columns = Enumerable.Range(0, Size).Select(j => Seeded(point, j, j).Select(row => Math.Min(row.A, 1e150)).ToArray());
        var noise = Array.ConvertAll(point.Values, value => Noise + (Vectors.Epsilon * (1 + Math.Abs(value))));
        return new(SparseMatrix.FromDense(Matrix.FromRows([.. columns], Rows).Transposed()), noise);
    }

    /// <summary>A black box gives a poor estimate, which must not show in the results.</summary>
    public override SparseMatrix Hessian(Point point, double[] weights)
    {
        var hessian = new Matrix(Size, Size);
        for (var i = 0; i < Size; i++)
        {
            for (var j = 0; j <= i; j++)
            {
                var entry = Seeded(point, i, j).Select((row, r) => weights[r] == 0 ? 0 : weights[r] * row.AB).Sum();
                hessian[i, j] = HasExactDerivatives ? entry : i == j ? 3 * Math.Abs(entry) : 0;
            }
        }

        return SparseMatrix.FromDense(hessian, lowerTriangle: true);
    }

    private HyperDual[] Seeded(Point point, int a, int b) =>
        rows([.. point.X.Select((value, j) => new HyperDual(value, j == a ? 1 : 0, j == b ? 1 : 0))]);

    private Point Measure(double[] x)
    {
        var random = new Random(
            x.Select(BitConverter.DoubleToInt64Bits).Aggregate(17, (seed, bits) => (seed * 31) + bits.GetHashCode()));
        var values = Array.ConvertAll(Truth(x), value => value + (Noise * Math.Sqrt(12) * (random.NextDouble() - 0.5)));
        return Vectors.AreFinite(values)
            ? new(x, values, Vectors.Filled(values.Length, Math.Max(1e-6, 4 * Noise)))
            : Point.FailedAt(x, "not a number");
    }
}
