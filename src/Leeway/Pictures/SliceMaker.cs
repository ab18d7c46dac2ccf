using Leeway.Analysis.Ranges;
using Leeway.Numerics;
using Leeway.Optimality;
using Leeway.Results;

namespace Leeway.Pictures;

/// <summary>Slices of the objective as each variable moves alone, with the quadratic that predicts it.</summary>
internal sealed class SliceMaker(PlotContext context, Optimum? optimum, LeewayResult leeway)
{
    /// <summary>More dots than this would hide the curve behind them.</summary>
    private const int MostSeen = 16;

    /// <summary>A fraction that is this near to a line is on it, but for rounding.</summary>
    private const double Rounding = 1e-12;

    private readonly double[] centre = context.Centre.X;
    private Func<double[], double[], double>? secondDerivative;

    /// <summary>Null if the variable cannot move, or there is neither a prediction nor a way to sample.</summary>
    public Slice? Along(int j)
    {
        var direction = new double[centre.Length];
        direction[j] = 1;
        direction = optimum is null ? direction : OneAtATime.Direction(optimum, j);
        var (low, high) = context.Windows.SliceWindow(j);
        low = Math.Max(low - centre[j], -context.Space.Room(centre, Vectors.Step(direction, -2, direction)));
        high = Math.Min(high - centre[j], context.Space.Room(centre, direction));
        if (!(high > low) || (context.Windows.IsFraction(j) && direction.Count(part => part != 0) == 1))
        {
            return null;
        }

        var moves = PlotContext.Evenly(low, high, context.Sampler?.Side ?? 0);
        var sampled = context.Sampler?.At(moves.Select(move => Vectors.Step(centre, move, direction)), [0])
            ?.Zip(moves, (rows, move) => (Move: move, Objective: rows[0]));
        var samples = (sampled ?? Seen(j, direction, low, high))
            .Select(sample => (sample.Move, context.Stated(sample.Objective - context.Centre.Objective)));
        return sampled is null && context.Fit is null ? null : new(
            context.Windows.NameOf(j), centre[j] + low, centre[j] + high, Quadratic(j, direction), [.. samples],
            sampled is not null);
    }

    /// <summary>Of the designs on the line, the outermost in each part of the window.</summary>
    private IEnumerable<(double Move, double Objective)> Seen(int j, double[] direction, double low, double high)
    {
        int[] moving = [.. Enumerable.Range(0, centre.Length).Where(k => direction[k] != 0)];
        return context.Log.Beside(context.Centre, moving).Select(point => (Move: point.X[j] - centre[j], Point: point))
            .Where(seen => seen.Move >= low && seen.Move <= high && Array.TrueForAll(
                moving, k => k == j || Math.Abs(seen.Point.X[k] - centre[k] - (seen.Move * direction[k])) < Rounding))
            .GroupBy(seen => Math.Round(seen.Move / (high - low) * MostSeen))
            .Select(part => part.MaxBy(seen => Math.Abs(seen.Move))).OrderBy(seen => seen.Move)
            .Select(seen => (seen.Move, seen.Point.Failed ? double.NaN : seen.Point.Objective));
    }

    /// <summary>A model's curvature is the one that the analysis measured, which its predicted range gives back.</summary>
    private double[]? Quadratic(int j, double[] direction)
    {
        if (context.Fit is not { } fit)
        {
            return null;
        }

        var slope = fit.Slope(0, direction);
        var predicted = leeway.Alone.GetValueOrDefault(context.Windows.NameOf(j))?.Predicted;
        var curvature = !context.Space.HasExactDerivatives && (predicted, leeway.Loss) is ( > 0 and var reach, { } loss)
            ? 2 * (loss - (Math.Abs(slope) * reach)) / (reach * reach)
            : (secondDerivative ??= fit.Curvature(0))(direction, direction);
        return double.IsFinite(curvature) ? [context.Stated(slope), context.Stated(curvature)] : null;
    }
}
