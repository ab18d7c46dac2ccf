using Leeway.Evaluation;
using Leeway.Numerics;

namespace Leeway.Optimality;

/// <summary>
/// Whether a feasible point is a local optimum. The measure is the gain that is still to be had, which has the
/// objective's units and no others: the gaps to the limits that push, plus Newton's estimate along the free directions.
/// Wherever that estimate cannot be trusted, the real model is tried instead.
/// </summary>
internal sealed class OptimalityTest
{
    /// <summary>Distances in scales at which a direction with no upward curvature is tried.</summary>
    private static readonly double[] Distances = [0.3, 1e-2];

    /// <summary>
    /// A variable that has run out onto a plateau has grown its scale too, and these take it nearly all the way back.
    /// </summary>
    private static readonly double[] Returns = [0.9, 0.99];

    /// <summary>The same for a corner, which shows at once.</summary>
    private const double CornerDistance = 1e-5;

    /// <summary>A variable's slopes balance when they cancel to this share of their sizes.</summary>
    private const double Cancellation = 1e-3;

    /// <summary>A fall of this many margins is no accident of noise.</summary>
    private const double ClearFall = 3;

    /// <summary>Slopes of less than this many times their error cannot be said to balance.</summary>
    private const double Unresolved = 30;

    /// <summary>
    /// The errors of differences may excuse a gain of this many times what is negligible or lost in noise. Beyond that
    /// the slopes are too poor to support any claim.
    /// </summary>
    private const double MostBlur = 30;

    /// <summary>Curvature below this share of the objective's variation may be the trace of a higher power.</summary>
    private const double Faint = 1e-6;

    private readonly KktEstimate kkt;
    private readonly Linearisation local;
    private readonly Matrix hessian;
    private readonly double variation;

    public OptimalityTest(KktEstimate kkt, double[] tolerances)
    {
        (this.kkt, local) = (kkt, kkt.Local);
        hessian = local.Hessian(kkt.Multipliers);
        var probes = new List<Point>();
        if (ReducedHessian.Of(kkt, hessian, probes) is not { } axes)
        {
            return;
        }

        // The search's estimate of curvature is no evidence, so a model's variation comes from what was measured.
        variation = local.Problem.HasExactDerivatives
            ? Accuracy.Variation(local, hessian)
            : axes.Select(axis => axis.Curvature).Append(local.Steepness).Max();
        var (demanded, noise) = (Accuracy.Demanded(local.Problem), 4 * local.Derivatives.NoiseOf(kkt.Multipliers));
        var negligible = demanded.Gain(local.Point.Objective, variation) + noise;
        var errors = local.GradientError(kkt.Multipliers);
        double Error(Eigendirection axis) =>
            local.Problem.HasExactDerivatives ? 0 : 2 * Vectors.Norm([.. axis.Direction.Select((share, j) => share * errors[j])]);

        // Axes that are not close are tried on the real model, so the error of their slopes hides nothing.
        var blur = axes.Where(IsClose).Sum(axis => GainAlong(axis, Error(axis)));
        var closeGain = kkt.Complementarity + axes.Where(IsClose).Sum(axis => GainAlong(axis, Slope(axis)));
        var gain = closeGain
            + axes.Where(axis => !IsClose(axis)).Sum(axis => GainAlong(axis, Math.Max(0, Math.Abs(Slope(axis)) - Error(axis))));
        var threshold = negligible + Math.Min(blur, MostBlur * negligible);
        var doubt = axes.Length > 0 && variation < noise && local.Problem.MayBeNoisy ? double.PositiveInfinity : blur;
        Gap = new(gain, threshold, doubt + noise);
        var margin = demanded.DistantGain(local.Point.Objective, variation) + noise + (2 * Math.Min(closeGain + blur, threshold));
        var probe = new DescentProbe(kkt, tolerances, margin);
        Better = probe.Among(probes)
            ?? (gain <= threshold ? probe.Along(Doubts(axes), Lengthenings) : Nearer(probe, axes));

        // Slopes this poor may fail to lead back onto the constraints, but a clear fall still disproves them.
        if (Vectors.Largest(errors) > threshold && probe.MostFall > ClearFall * margin)
        {
            Gap = Gap with { Gain = Math.Max(gain, probe.MostFall) };
        }
    }

    /// <summary>Null if the model fails where it would have to be measured.</summary>
    public OptimalityGap? Gap { get; }

    /// <summary>A feasible point that was found to be better.</summary>
    public Point? Better { get; }

    private int Lengthenings => DescentProbe.Lengthenings(local.Problem);

    private double Slope(Eigendirection axis) => Vectors.Dot(axis.Direction, kkt.Residual);

    private bool IsClose(Eigendirection axis) => axis.CurvesUp && Math.Abs(Slope(axis)) <= Accuracy.Close * axis.Curvature;

    /// <summary>Newton's gain for this slope, or the gain over one scale if that is less.</summary>
    private static double GainAlong(Eigendirection axis, double slope) =>
        axis.CurvesUp ? Math.Min(Math.Abs(slope), slope * slope / (2 * axis.Curvature)) : Math.Abs(slope);

    /// <summary>
    /// The point that the measured curvature leads to, if it is better. Otherwise the search would only repeat itself.
    /// </summary>
    private Point? Nearer(DescentProbe probe, Eigendirection[] axes)
    {
        var step = new double[local.Size];
        foreach (var axis in axes)
        {
            var slope = Slope(axis);
            var curvature = Math.Max(Math.Max(axis.Curvature, Math.Abs(slope) / Distances[0]), double.Epsilon);
            Vectors.AddScaled(step, -slope / curvature, axis.Direction);
        }

        return probe.Along([step]) ?? probe.Along(Doubts(axes), Lengthenings);
    }

    /// <summary>The steps along which derivatives do not rule out a gain.</summary>
    private IEnumerable<double[]> Doubts(Eigendirection[] axes)
    {
        var origin = new double[local.Size];
        var level = axes
            .Where(axis => !IsClose(axis) || axis.Curvature < Math.Max(Faint, 3 * axis.Surprise) * variation)
            .Select(axis => axis.Direction)
            .ToList();
        if (level.Count > 1)
        {
            // A product of several variables that are all 0 changes along no single one of them.
            var random = new SeededGenerator(0);
            level.Add(level.Aggregate(origin, (sum, direction) =>
                Vectors.Step(sum, random.Between(0.5, 1) * Math.Sign(direction.Sum() + double.Epsilon), direction)));
        }

        var steps = level.SelectMany(direction => Distances
            .Take(local.Problem.IsCheap || axes.Any(axis => axis.Curvature < -axis.Doubt) ? 2 : 1)
            .Select(distance => Vectors.Step(origin, distance, direction)));
        if (local.Problem.IsCheap)
        {
            var flat = axes.Where(axis => Math.Abs(axis.Curvature) <= axis.Doubt);
            steps = steps.Concat(
                flat.SelectMany(axis => Returns.Select(distance => Vectors.Step(origin, distance, axis.Direction))));
        }

        if (local.Problem.HasKinks)
        {
            steps = steps.Concat(axes.Select(axis => Vectors.Step(origin, CornerDistance, axis.Direction)));
        }

        return steps.SelectMany(step => (double[][])[step, Vectors.Step(origin, -1, step)]).Concat(Strides());
    }

    /// <summary>
    /// A variable that starts far smaller than it should be has a scale too short for its slope to count. Its slopes
    /// neither cancel nor are explained by curvature, so it is moved as far as it takes for the gain to show. Where noise
    /// hides whether they cancel, it is moved both ways.
    /// </summary>
    private IEnumerable<double[]> Strides()
    {
        var errors = local.GradientError(kkt.Multipliers);
        for (var j = 0; j < local.Size; j++)
        {
            var slope = Math.Abs(kkt.Residual[j]);
            var terms = Math.Abs(local.Gradient[j])
                + kkt.ActiveConstraints.Sum(k => Math.Abs(kkt.ScaledMultipliers[k] * local.Normals[k, j]));
            var stride = 100 * (Gap?.Threshold ?? 0) / slope;
            var isExplained = local.Problem.HasExactDerivatives && hessian[j, j] * stride > slope;
            if (slope > (Cancellation * terms) + (2 * errors[j]) && stride > 1 && double.IsFinite(stride) && !isExplained)
            {
                var step = new double[local.Size];
                step[j] = -Math.CopySign(stride, kkt.Residual[j]);
                yield return step;
            }
            else if (terms - slope > 2 * errors[j] && terms < Unresolved * errors[j]
                && errors[j] > Gap?.Threshold && kkt.BoundMultipliers[j] == 0)
            {
                foreach (var sign in (double[])[1, -1])
                {
                    var step = new double[local.Size];
                    step[j] = sign;
                    yield return step;
                }
            }
        }
    }
}
