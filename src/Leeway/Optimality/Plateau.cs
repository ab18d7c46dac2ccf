using Leeway.Evaluation;
using Leeway.Numerics;

namespace Leeway.Optimality;

/// <summary>
/// Tells a minimum from a place where the objective has only levelled out, as it does when a variable runs off to infinity or a
/// peak is moved away from its data. The optimality conditions hold at both.
/// </summary>
internal static class Plateau
{
    /// <summary>A variable that has grown to this many times its start has run off, if the way on is level.</summary>
    private const double Growth = 1e4;

    /// <summary>A change of this many margins is a clear one.</summary>
    private const double Clear = 100;

    /// <summary>In scales: beyond polishing, nearly back to 0, and far out.</summary>
    public static double[] Distances { get; } = [0.3, 0.99, 3];

    /// <param name="kkt">A point that meets the optimality conditions.</param>
    /// <param name="axes">Its free directions.</param>
    /// <param name="cleared">Those of them along which nothing is to be gained on either side.</param>
    /// <param name="start">Where the search began, if that is known.</param>
    /// <param name="margin">A change of the Lagrangian that is as good as none.</param>
    public static bool IsAt(KktEstimate kkt, PrincipalAxis[] axes, PrincipalAxis[] cleared, Point? start, double margin)
    {
        var (local, problem) = (kkt.Local, kkt.Local.Problem);
        var level =
            Array.FindAll(axes, axis => Math.Abs(axis.Curvature) * Distances[0] * Distances[0] < 2 * margin || !axis.CurvesUp);

        // A formula's kink, or an objective that is a constant, makes a level region on purpose.
        if (level.Length == 0 || start is null || problem.HasKinks || local.Derivatives.Jacobian.RowStarts[1] == 0)
        {
            return false;
        }

        var hasRunOff = level.Any(axis => axis.Direction.Where((share, j) => Math.Abs(share) > Vectors.Largest(axis.Direction) / 2
            && Math.Abs(local.Point.X[j]) > Growth * Math.Abs(start.X[j]) && start.X[j] != 0
            && double.IsInfinity(local.Point.X[j] > 0 ? problem.Upper[j] : problem.Lower[j])).Any());
        var sides = level.Except(level.Length == local.Size ? [] : cleared)
            .Select(axis => (Ahead: Change(kkt, axis, 1, margin), Behind: Change(kkt, axis, -1, margin))).ToList();
        var isOneSided = sides.Any(side => Math.Min(side.Ahead, side.Behind) <= 1 && Math.Max(side.Ahead, side.Behind) > Clear);
        var isFeatureless = level.Length == local.Size && sides.All(side => side is { Ahead: <= 1, Behind: <= 1 });
        return hasRunOff || (isOneSided && local.Point.Objective != 0) || isFeatureless;
    }

    /// <summary>
    /// How much the objective and the priced constraints change along one side of an axis, in margins. NaN if a bound or a
    /// failure comes first.
    /// </summary>
    private static double Change(KktEstimate kkt, PrincipalAxis axis, int sign, double margin)
    {
        var (local, most) = (kkt.Local, 0.0);
        for (var k = 0; k < Distances.Length && most <= Clear; k++)
        {
            // A bound turns a step of several variables off its axis, and only shortens a step of one.
            var step = axis.Step(sign * Distances[k]);
            var isCut = Vectors.Norm(Vectors.Step(local.StepTo(local.Design(step)), -1, step)) > Distances[k] / Clear;
            if (isCut && (k == 0 || Vectors.Largest(axis.Direction) < 1 - (1 / (Clear * Clear))))
            {
                return k == 0 ? double.NaN : most;
            }

            if (local.Problem.Evaluate(local.Design(step)) is not { Failed: false } point)
            {
                return double.NaN;
            }

            var change = Vectors.AbsoluteDot(kkt.Multipliers, Vectors.Step(point.Values, -1, local.Point.Values));
            most = Math.Max(most, change / Math.Max(margin, double.Epsilon));
        }

        return most;
    }
}
