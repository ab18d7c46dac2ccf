using Leeway.Evaluation;
using Leeway.Numerics;

namespace Leeway.Analysis.Verdicts;

/// <summary>
/// Whether a feasible point is a local optimum. The measure is the gain that is still to be had, which has the
/// objective's units and no others: the gaps to the limits that push, plus Newton's estimate along the free directions.
/// Wherever that estimate cannot be trusted, the real model is tried instead.
/// </summary>
internal sealed class OptimalityTest
{
    /// <summary>Distances in scales at which a direction with no upward curvature is tried.</summary>
    private static readonly double[] Distances = [0.3, 1e-2];

    /// <summary>The same for a corner, which shows at once.</summary>
    private const double CornerDistance = 1e-5;

    /// <summary>A variable's slopes balance when they cancel to this share of their sizes.</summary>
    private const double Cancellation = 1e-3;

    /// <summary>If noise hides a gain of more than this share of the objective's variation, nothing can be claimed.</summary>
    private const double MostBlur = 1e-2;

    private readonly Balance balance;
    private readonly Linearisation local;
    private readonly Matrix hessian;
    private readonly double variation;

    public OptimalityTest(Balance balance, double[] tolerances)
    {
        (this.balance, local) = (balance, balance.Local);
        hessian = local.Hessian(balance.Weights);
        variation = Accuracy.Variation(local, hessian);
        var noise = 4 * local.Slopes.NoiseOf(balance.Weights);
        var negligible = Accuracy.Demanded(local.Problem).Gain(local.Point.Objective, variation) + noise;
        var probes = new List<Point>();
        if (FreeCurvature.Of(balance, hessian, probes) is not { } axes)
        {
            (Gain, Threshold) = (double.NaN, negligible);
            return;
        }

        var errors = local.GradientError(balance.Weights);
        var blur = axes.Sum(axis => GainAlong(axis, 2 * Vectors.Norm([.. axis.Direction.Select((share, j) => share * errors[j])])));
        Gain = balance.Gap + axes.Sum(axis => GainAlong(axis, Vectors.Dot(axis.Direction, balance.Residual)));
        Threshold = negligible + Math.Min(blur, MostBlur * variation);
        Blur = blur + noise;
        var challenger = new Challenger(balance, tolerances, Gain <= Threshold ? Threshold : negligible);
        Better = challenger.Among(probes) ?? (Gain <= Threshold ? challenger.Along(Doubts(axes)) : Nearer(challenger, axes));
    }

    /// <summary>How much better the objective could still be made; NaN if that could not be measured.</summary>
    public double Gain { get; }

    /// <summary>The most that an optimum may leave.</summary>
    public double Threshold { get; }

    /// <summary>The gain that noise and the errors of differences could hide.</summary>
    public double Blur { get; }

    /// <summary>A feasible point that was found to be better.</summary>
    public Point? Better { get; }

    public bool Holds => Better is null && Gain <= Threshold;

    /// <summary>Newton's gain for this slope, or the gain over one scale if that is less.</summary>
    private static double GainAlong(Axis axis, double slope) =>
        axis.CurvesUp ? Math.Min(Math.Abs(slope), slope * slope / (2 * axis.Curvature)) : Math.Abs(slope);

    /// <summary>The point that the measured curvature leads to, if it is better. Otherwise the search would only repeat itself.</summary>
    private Point? Nearer(Challenger challenger, Axis[] axes)
    {
        var step = new double[local.Size];
        foreach (var axis in axes)
        {
            var slope = Vectors.Dot(axis.Direction, balance.Residual);
            Vectors.AddScaled(step, -slope / Math.Max(Math.Max(axis.Curvature, Math.Abs(slope) / Distances[0]), double.Epsilon), axis.Direction);
        }

        return challenger.Along([step]) ?? challenger.Along(Doubts(axes));
    }

    /// <summary>The steps along which derivatives do not rule out a gain.</summary>
    private IEnumerable<double[]> Doubts(Axis[] axes)
    {
        var origin = new double[local.Size];
        var level = axes.Where(axis => !axis.CurvesUp || axis.Curvature * Distances[^1] * Distances[^1] < 100 * Threshold).Select(axis => axis.Direction).ToList();
        if (level.Count > 1)
        {
            // A product of several variables that are all 0 changes along no single one of them.
            var scatter = new Scatter(0);
            level.Add(level.Aggregate(origin, (sum, direction) => Vectors.Step(sum, scatter.Between(0.5, 1) * Math.Sign(direction.Sum() + double.Epsilon), direction)));
        }

        var steps = level.SelectMany(direction => Distances.Select(distance => Vectors.Step(origin, distance, direction)));
        if (local.Problem.HasKinks)
        {
            steps = steps.Concat(axes.Select(axis => Vectors.Step(origin, CornerDistance, axis.Direction)));
        }

        return steps.SelectMany(step => (double[][])[step, Vectors.Step(origin, -1, step)]).Concat(Strides());
    }

    /// <summary>
    /// A variable that starts far smaller than it should be has a scale too short for its slope to count. Its slopes
    /// neither cancel nor are explained by curvature, so it is moved as far as it takes for the gain to show.
    /// </summary>
    private IEnumerable<double[]> Strides()
    {
        var errors = local.GradientError(balance.Weights);
        for (var j = 0; j < local.Size; j++)
        {
            var slope = Math.Abs(balance.Residual[j]);
            var terms = Math.Abs(local.Gradient[j]) + balance.Constraints.Sum(k => Math.Abs(balance.Multipliers[k] * local.Normals[k, j]));
            var stride = 100 * Threshold / slope;
            var isExplained = local.Problem.IsExact && hessian[j, j] * stride > slope;
            if (slope > (Cancellation * terms) + (2 * errors[j]) && stride > 1 && double.IsFinite(stride) && !isExplained)
            {
                var step = new double[local.Size];
                step[j] = -Math.CopySign(stride, balance.Residual[j]);
                yield return step;
            }
        }
    }
}
