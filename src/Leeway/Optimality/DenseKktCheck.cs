using Leeway.Evaluation;
using Leeway.Numerics;

namespace Leeway.Optimality;

/// <summary>
/// Whether a feasible point is a local optimum, for a problem small enough for dense algebra. The measure is the gain that is
/// still to be had, which has the objective's units and no others: the complementarity of the active limits, plus Newton's
/// estimate along the free directions. Wherever that estimate cannot be trusted, the real model is tried instead.
/// </summary>
internal sealed class DenseKktCheck
{
    /// <summary>The distance in scales at which a direction with no upward curvature is tried.</summary>
    private const double Distance = 0.3;

    /// <summary>The same for a kink in a formula, which shows at once.</summary>
    private const double KinkDistance = 1e-5;

    /// <summary>A slope or a downward curve is also followed just so far that it should gain this many thresholds.</summary>
    private const double ClearGain = 100;

    /// <summary>A variable's slopes balance when they cancel to this share of their sizes.</summary>
    private const double Cancellation = 1e-3;

    /// <summary>Curvature below this share of the objective's variation may be the trace of a higher power.</summary>
    private const double Faint = 1e-6;

    /// <summary>A search cannot confirm a gain of under this many times the noise in a difference of values.</summary>
    private const double NoiseAllowance = 3;

    /// <summary>Beyond this many thresholds, a slope is too large to be excused as error.</summary>
    private const double MostExcused = 30;

    /// <summary>A variable on a plateau is often too large by powers of ten, and these take it nearly all the way back.</summary>
    private static readonly double[] Returns = [0.9, 0.99];

    private readonly KktEstimate kkt;
    private readonly Linearisation local;
    private readonly Matrix hessian;
    private readonly double[] tolerances;
    private readonly double noise;

    private DenseKktCheck(Linearisation local, double[] tolerances)
    {
        (this.local, this.tolerances, kkt) = (local, tolerances, new(local, tolerances));
        (hessian, noise) = (local.Hessian(kkt.Multipliers), 4 * local.Derivatives.NoiseOf(kkt.Multipliers));
    }

    /// <param name="local">The point.</param>
    /// <param name="tolerances">Within these a constraint is at its limit.</param>
    /// <param name="bundlePoints">Points on other sides of a kink, if the search found any.</param>
    /// <param name="start">Where the search began, if that is known.</param>
    public static Assessment Assess(Linearisation local, double[] tolerances, IReadOnlyList<Point> bundlePoints, Point? start)
    {
        if (!local.Problem.HasObjective || local.Size == 0)
        {
            var gap = local.Problem.HasObjective ? new OptimalityGap(0, 0, 0) : null;
            return new(gap, null, new KktEstimate(local, tolerances).Describe(tolerances, accuracy: 0));
        }

        // The gradients on the walls of a narrow valley cancel as those beside a kink do, so a model must show the kink itself.
        var smooth = local.Problem.HasExactDerivatives ? (Assessment?)null : new DenseKktCheck(local, tolerances).Assess(start);
        return (smooth is { Gap.IsKinked: false } ? null : KinkTest.Of(local, bundlePoints, tolerances))
            ?? smooth ?? new DenseKktCheck(local, tolerances).Assess(start);
    }

    private Assessment Assess(Point? start)
    {
        var (problem, axes, variation) = (local.Problem, PrincipalAxis.Of(kkt, hessian), Accuracy.Variation(local, hessian));
        var demanded = Accuracy.Demanded(problem);
        double Capped(double threshold) => Accuracy.Capped(threshold, problem, local.Point, local.Scales, noise);
        MeasuredHessian? measured = null;
        if (!problem.HasExactDerivatives)
        {
            var negligible = Capped(demanded.Gain(local.Point.Objective, variation)) + noise;
            if ((GaussNewtonCheck.Axes(kkt, negligible) ?? (measured = new(kkt, negligible)).Along(axes)) is not { } found)
            {
                return default;
            }

            // The search's estimate of curvature is no evidence.
            (axes, variation) = (found, found.Select(axis => axis.Curvature).Append(local.Steepness).Max());
        }

        double GainAlong(PrincipalAxis axis) => axis.GainFor(Math.Max(0, Math.Abs(axis.Slope) - axis.SlopeError));
        var gain = kkt.Complementarity + axes.Sum(GainAlong);

        // A measured slope that no curvature ends is partly the error of its differences, and is tried on the real model below.
        var wanted = demanded.Gain(local.Point.Objective, variation) + (NoiseAllowance * noise);
        var excused = measured is null ? 0 : Math.Min(axes.Where(axis => !axis.CurvesUp).Sum(GainAlong), MostExcused * wanted);
        var threshold = Capped(wanted + excused);
        var isAtFloor = problem.IsNonNegative && local.Point.Objective <= threshold;
        gain = isAtFloor ? Math.Min(gain, local.Point.Objective) : gain;
        var hidden = Math.Max(noise, axes.Where(axis => axis.IsClose).Sum(axis => axis.GainFor(axis.SlopeError)));
        var gap = new OptimalityGap(gain, threshold, hidden) { IsKinked = measured?.IsKinked == true };

        // A better point must gain more than polishing this one would.
        var polish = kkt.Complementarity + axes.Where(axis => axis.IsClose).Sum(axis => axis.GainFor(axis.Slope));
        var margin = noise + (gain > threshold
            ? threshold / 4
            : Math.Min(demanded.DistantGain(local.Point.Objective, variation), threshold) + (2 * Math.Min(polish, threshold)));
        var probe = new DescentProbe(kkt, tolerances, margin);
        var better = (gain > threshold ? probe.Along([NewtonStep(axes)]) : null) ?? probe.Among(measured?.Samples ?? []);
        var cleared = isAtFloor ? axes : better is null ? LevelTogether(axes, probe, margin) : [];
        better ??= isAtFloor ? null
            : probe.Along(Doubts([.. axes.Except(cleared)], variation, threshold), DescentProbe.Lengthenings(problem));
        if (better is not null || !gap.IsNegligible)
        {
            return new(gap, better);
        }

        return Plateau.IsAt(kkt, axes, cleared, start, margin + threshold)
            ? new(gap with { IsPlateau = true })
            : new(gap, null, kkt.Describe(tolerances, threshold));
    }

    private double[] NewtonStep(PrincipalAxis[] axes) => axes.Aggregate(new double[local.Size], (step, axis) =>
    {
        var curvature = Math.Max(axis.Curvature, Math.Abs(axis.Slope) / (Distance * axis.Reach));
        return Vectors.Step(step, -axis.Slope / Math.Max(curvature, double.Epsilon), axis.Direction);
    });

    /// <summary>
    /// The axes with neither slope nor curvature, if a seeded blend of them changes nothing either. A term of any order in any of
    /// them would show in the blend, so they need not be tried one by one.
    /// </summary>
    private PrincipalAxis[] LevelTogether(PrincipalAxis[] axes, DescentProbe probe, double margin)
    {
        var level = Array.FindAll(
            axes, axis => Math.Abs(axis.Slope) + Math.Max(0, Math.Abs(axis.Curvature) - axis.CurvatureError) <= margin);
        if (!local.Problem.HasExactDerivatives || local.Problem.HasKinks || level.Length < 2)
        {
            return [];
        }

        var blend = Blend(level);
        return Array.TrueForAll(Plateau.Distances[..2], distance => probe.IsLevel([blend.Step(distance), blend.Step(-distance)]))
            ? level
            : [];
    }

    private PrincipalAxis Blend(IEnumerable<PrincipalAxis> axes)
    {
        var random = new SeededGenerator(0);
        return new(axes.Aggregate(new double[local.Size], (sum, axis) => Vectors.Step(
            sum, random.Between(0.5, 1) * Math.Sign(axis.Direction.Sum() + double.Epsilon), axis.Direction)), 0, 0, 0);
    }

    /// <summary>The steps along which derivatives do not rule out a gain.</summary>
    private IEnumerable<double[]> Doubts(PrincipalAxis[] axes, double variation, double threshold)
    {
        // A variable whose scale is far too short makes an axis nearly by itself, and what else is in that axis is error.
        var level = axes.Where(axis => !axis.IsClose || axis.Curvature < Faint * variation)
            .Select(axis => Vectors.Largest(axis.Direction) > 1 - Cancellation
                ? axis with { Direction = Array.ConvertAll(axis.Direction, Math.Round) }
                : axis)
            .ToList();
        if (level.Count > 1)
        {
            // A product of several variables that are all 0 changes along no single one of them.
            level.Add(Blend(level));
        }

        var steps = level.Select(axis => axis.Step(Distance))
            .Concat(level.Where(axis => local.Problem.IsCheap || axis.Curvature < -axis.CurvatureError)
                .Select(axis => axis.Step(Accuracy.Close)))
            .Concat(
                from axis in level
                let length = Math.Sqrt(2 * ClearGain * ClearGain * threshold / -axis.Curvature)
                where axis.Curvature < -axis.CurvatureError && length < Accuracy.Close
                select axis.Step(length))
            .Concat(level.Where(axis => Math.Abs(axis.Curvature) <= axis.CurvatureError)
                .SelectMany(axis => Returns.Select(axis.Step)))
            .Concat(axes.Where(_ => local.Problem.HasKinks).Select(axis => axis.Step(KinkDistance)));
        return steps.SelectMany(step => (double[][])[step, Array.ConvertAll(step, share => -share)]).Concat(Strides(threshold));
    }

    /// <summary>
    /// A variable that starts far smaller than it should be has a scale too short for its slope to count. Its slopes
    /// neither cancel nor are explained by curvature, so it is moved as far as it takes for the gain to show.
    /// </summary>
    private IEnumerable<double[]> Strides(double threshold)
    {
        var errors = local.GradientError(kkt.Multipliers);
        for (var j = 0; j < local.Size; j++)
        {
            var slope = Math.Abs(kkt.Residual[j]);
            var terms = Math.Abs(local.Gradient[j])
                + kkt.ActiveConstraints.Sum(k => Math.Abs(kkt.ScaledMultipliers[k] * local.Normals[k, j]));
            var stride = ClearGain * threshold / slope;
            var isExplained = local.Problem.HasExactDerivatives && hessian[j, j] * stride > slope;
            if (slope > (Cancellation * terms) + (2 * errors[j]) && stride > 1 && double.IsFinite(stride) && !isExplained)
            {
                var step = new double[local.Size];
                step[j] = -Math.CopySign(stride, kkt.Residual[j]);
                yield return step;
            }
        }
    }
}
