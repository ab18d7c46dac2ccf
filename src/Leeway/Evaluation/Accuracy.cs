using Leeway.Numerics;

namespace Leeway.Evaluation;

/// <summary>What counts as a negligible gain in the objective, in terms that depend on neither its unit nor its offset.</summary>
/// <param name="Share">Of the objective's value, or of its variation over one scale if that is less.</param>
/// <param name="Floor">Of that variation, for an objective that is small beside it.</param>
internal readonly record struct Accuracy(double Share, double Floor)
{
    /// <summary>A move of up to this many scales only polishes a design.</summary>
    public const double Close = 1e-2;

    /// <summary>A gain of more than this share of the objective matters to the user, whatever the noise or the scales.</summary>
    public const double MostShare = 1e-3;

    private const double DistantShare = 1e-6, LeastSize = 1e-3;

    /// <summary>What a search aims for. With exact derivatives a further step is cheap; with differences it is not.</summary>
    public static Accuracy Sought(NumericProblem problem) => problem.IsCheap ? new(1e-14, 1e-20) : new(1e-7, 1e-13);

    /// <summary>What the verdict demands.</summary>
    public static Accuracy Demanded(NumericProblem problem) => problem.HasExactDerivatives ? new(1e-8, 1e-15) : new(1e-6, 1e-11);

    /// <summary>How much the objective changes over one scale, by its slope or by the Lagrangian's curvature.</summary>
    public static double Variation(Linearisation local, Matrix hessian)
    {
        var variation = local.Steepness;
        for (var j = 0; j < local.Size; j++)
        {
            variation = local.Derivatives.Infinite is { Count: > 0 } steep && steep.Contains(j) ? variation
                : Math.Max(variation, CurvatureChange(hessian[j, j], local.Point.X[j], local.Scales[j], local.Problem));
        }

        return variation;
    }

    /// <summary>
    /// The change that a curvature makes over a variable's scale. A variable that has ended far below its scale would make
    /// that enormous, so where derivatives are exact and allow it, its own size is used, down to a limit.
    /// </summary>
    public static double CurvatureChange(double curvature, double value, double scale, NumericProblem problem)
    {
        var size = problem.HasExactDerivatives ? Math.Clamp(Math.Abs(value) / scale, LeastSize, 1) : 1;
        return Math.Abs(curvature) * size * size;
    }

    /// <summary>
    /// A threshold, lowered until it cannot matter to the user: to <see cref="MostShare"/> of the objective, or to the level of
    /// rounding for an optimum of 0.
    /// </summary>
    public static double Capped(double threshold, NumericProblem problem, Point point, double[] scales, double noise = 0)
    {
        var share = MostShare * Math.Abs(point.Objective);
        var zero = threshold <= share && problem.HasExactDerivatives ? 0
            : problem.ZeroLevelAt(point, scales).With(noise, point.Objective);
        return double.IsFinite(zero) && !problem.HasExactDerivatives && Math.Abs(point.Objective) <= zero
            ? zero
            : Math.Min(threshold, Math.Max(share, zero));
    }

    /// <summary>
    /// The gain that is negligible close by. On a kink the objective is linear in the distance rather than quadratic,
    /// so the same precision in the design leaves far more than the floor.
    /// </summary>
    public double Gain(double objective, double variation, bool onKink = false) =>
        Math.Max(Share * Math.Min(Math.Abs(objective), variation), (onKink ? Share / 10 : Floor) * variation);

    /// <summary>The same for a move longer than <see cref="Close"/>: one stiff variable must not excuse the others.</summary>
    public double DistantGain(double objective, double variation) =>
        (this with { Floor = Floor * DistantShare }).Gain(objective, variation);
}
