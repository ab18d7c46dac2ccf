using Leeway.Evaluation;
using Leeway.Numerics;

namespace Leeway.Optimality;

/// <summary>
/// The second-order sufficient conditions, on a <see cref="SampledQuadratic"/>. It costs no evaluation, and demands what
/// <see cref="DenseKktCheck"/> does. It can only accept: a flat, noisy or doubtful point is left to that check.
/// </summary>
internal static class SampledKktCheck
{
    /// <summary>A direction counts as measured if this share of it is along the tangents: normals turn as they settle.</summary>
    private const double Covered = 0.999;

    /// <summary>Null unless the point is shown to be optimal.</summary>
    /// <param name="problem">The user's.</param>
    /// <param name="point">From a converged solution.</param>
    /// <param name="quadratic">Measured at the point, or very near it.</param>
    public static Assessment? Assess(NumericProblem problem, Point point, SampledQuadratic quadratic)
    {
        var slopes = quadratic.DerivativesAt(point.X);
        var bands = Tolerances.At(problem, point, slopes, quadratic.Scales);
        if (problem.HasKinks || Tolerances.Worst(problem, point, Tolerances.Strict(problem, point, bands)) is not null)
        {
            return null;
        }

        var local = new Linearisation(problem, point, slopes, quadratic.Scales);
        var kkt = new KktEstimate(local, bands, local.Steepness);
        var axes = quadratic.AxesAt(point.X, kkt.Multipliers);
        var gap = quadratic.GapAlong(problem, point.Objective, axes);
        gap = gap with { Gain = gap.Gain + kkt.Complementarity };
        return gap.IsNegligible && Array.TrueForAll(axes, axis => axis.IsClose)
            && kkt.NullSpace.RowList().TrueForAll(direction => Vectors.Norm(quadratic.Tangents.Times(direction)) >= Covered)
            ? new(gap, null, kkt.Describe(bands, gap.Threshold))
            : null;
    }
}
