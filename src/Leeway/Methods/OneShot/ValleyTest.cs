using Leeway.Evaluation;
using Leeway.Numerics;

namespace Leeway.Methods.OneShot;

/// <summary>
/// Tells a minimum from a narrow valley that runs askew to the axes. In both, every step keeps turning back and shrinks to
/// nothing. But round a minimum the slopes point all ways, and in a valley they all lead down its floor. An axis is then turned
/// along that floor, as in Rosenbrock's method (Comput. J. 3, 1960), where eq. 9 lets its step grow.
/// </summary>
internal sealed class ValleyTest(OneShotState state, Tuning tuning)
{
    /// <summary>A floor whose slope is below this share of the walls' is lost in the rounding of differences.</summary>
    private const double Faint = 1e-6;

    /// <summary>Slopes whose variance in one direction is below this share of that in another show walls and a floor.</summary>
    private const double Lopsided = 1e-3;

    /// <summary>
    /// Whether the walls are so steep that the slopes cannot place the minimum. A forward difference errs by ε / 2 times their
    /// curvature, and the design rests where that error cancels the floor's slope. The floor is taken to curve by the objective's
    /// own size over a scale. An objective that has fallen to what a step of one tolerance adds has nothing left to lose.
    /// </summary>
    public bool IsTooNarrow(double objective)
    {
        var (slopes, free) = (state.RecentSlopes, state.Axes.Count(axis => !axis.IsNormal));
        if (free < 2 || slopes.Count < ConvergenceMonitor.Quiet)
        {
            return false;
        }

        var spread = new Matrix(state.Design.Length, state.Design.Length);
        foreach (var change in slopes.Zip(slopes.Skip(1), (before, after) => Vectors.Step(after, -1, before)))
        {
            spread.AddOuter(1, change, change);
        }

        // In one update a lagging slope makes only this share of its way to that of the present design.
        var response = 1 - Math.Exp(-tuning.Interval / state.TimeConstant);
        var designs = state.RecentIterates[^slopes.Count..].ConvertAll(moment => moment.Design);
        double[] centre = [.. state.Design.Select((_, j) => designs.Average(design => design[j]))];
        double[] variances = [.. SymmetricEigen.Of(spread).Values.OrderDescending()];
        var curvature = Math.Sqrt(variances[0] / designs.Sum(design => Math.Pow(state.Distance(design, centre), 2))) / response;
        var (error, size) = (state.Perturbation * curvature / 2, Math.Abs(objective));
        return variances[free - 1] < Lopsided * variances[0] && size > tuning.Tolerance * tuning.Tolerance * curvature
            && error * error / (2 * size) > Accuracy.MostShare * size;
    }

    /// <summary>Notes the objective's slope along the limits, once the axes have been rotated.</summary>
    public void Observe()
    {
        state.RecentSlopes.Add(state.Axes.Where(axis => !axis.IsNormal).Aggregate(
            new double[state.Design.Length],
            (sum, axis) => Vectors.Step(sum, Vectors.Dot(state.Jacobian[0], axis.Direction), axis.Direction)));
        state.RecentSlopes.RemoveRange(0, Math.Max(0, state.RecentSlopes.Count - ConvergenceMonitor.Quiet));
    }

    /// <summary>
    /// For a design that has stopped moving: whether it has to go on, because an axis has been turned down a valley, now or too
    /// lately to tell. A turn that has led nowhere is not made again.
    /// </summary>
    public bool Reopens()
    {
        if (state.RecentSlopes.Count < ConvergenceMonitor.Quiet)
        {
            return true;
        }

        if (state.Axes.Count(axis => !axis.IsNormal) < 2
            || (state.TurnedAt is { } last && state.Distance(last, state.Design) <= tuning.Tolerance)
            || CommonDescent() is not { } floor)
        {
            return false;
        }

        (state.Axes, state.TurnedAt, state.RecentSlopes) = (RotatedAxes.Turn(state.Axes, floor), state.Design, []);
        return true;
    }

    /// <summary>The steepest direction that goes downhill by every recent slope; null if there is none.</summary>
    private double[]? CommonDescent()
    {
        var (size, slopes) = (state.Design.Length, state.RecentSlopes);
        var (lengths, steepest) = (slopes.ConvertAll(slope => Vectors.Norm(slope)), slopes.Max(slope => Vectors.Norm(slope)));
        if (lengths.Exists(length => !(length > Faint * steepest)))
        {
            return null;
        }

        return new Polytope(
            Matrix.FromRows([.. slopes.Zip(lengths, (slope, length) => Vectors.Step(new double[size], 1 / length, slope))], size),
            [.. lengths.Select(length => -steepest / length)],
            new bool[slopes.Count],
            Vectors.Filled(size, -1 / Faint),
            Vectors.Filled(size, 1 / Faint)).Nearest();
    }
}
