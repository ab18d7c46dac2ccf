using Leeway.Analysis.Ranges;
using Leeway.Numerics;
using Leeway.Optimality;

namespace Leeway.Analysis.Pictures;

/// <summary>Slices of the objective as each variable moves alone, with the quadratic that predicts it.</summary>
internal sealed class SliceMaker(Scene scene, Optimum? optimum, LeewayResult leeway)
{
    /// <summary>More dots than this would hide the curve behind them.</summary>
    private const int MostSeen = 16;

    /// <summary>A fraction that is this near to a line is on it, but for rounding.</summary>
    private const double Rounding = 1e-12;

    private readonly double[] centre = scene.Centre.X;
    private Func<double[], double[], double>? bend;

    /// <summary>Null if the variable cannot move, or there is neither a prediction nor a way to sample.</summary>
    public Slice? Along(int j)
    {
        var direction = new double[centre.Length];
        direction[j] = 1;
        direction = optimum is null ? direction : OneAtATime.Direction(optimum, j);
        var (low, high) = scene.Viewfinder.SliceWindow(j);
        low = Math.Max(low - centre[j], -scene.Space.Room(centre, Vectors.Step(direction, -2, direction)));
        high = Math.Min(high - centre[j], scene.Space.Room(centre, direction));
        if (!(high > low) || (scene.Viewfinder.IsFraction(j) && direction.Count(part => part != 0) == 1))
        {
            return null;
        }

        var moves = Scene.Evenly(low, high, scene.Sampler?.Side ?? 0);
        var sampled = scene.Sampler?.At(moves.Select(move => Vectors.Step(centre, move, direction)), [0])
            ?.Zip(moves, (rows, move) => (Move: move, Objective: rows[0]));
        var samples = (sampled ?? Seen(j, direction, low, high))
            .Select(sample => (sample.Move, scene.Stated(sample.Objective - scene.Centre.Objective)));
        return sampled is null && scene.Forecast is null ? null : new(
            scene.Viewfinder.NameOf(j), centre[j] + low, centre[j] + high, Quadratic(j, direction), [.. samples],
            sampled is not null);
    }

    /// <summary>Of the designs on the line, the outermost in each stretch of the window.</summary>
    private IEnumerable<(double Move, double Objective)> Seen(int j, double[] direction, double low, double high)
    {
        int[] moving = [.. Enumerable.Range(0, centre.Length).Where(k => direction[k] != 0)];
        return scene.Logbook.Beside(scene.Centre, moving).Select(point => (Move: point.X[j] - centre[j], Point: point))
            .Where(seen => seen.Move >= low && seen.Move <= high && Array.TrueForAll(
                moving, k => k == j || Math.Abs(seen.Point.X[k] - centre[k] - (seen.Move * direction[k])) < Rounding))
            .GroupBy(seen => Math.Round(seen.Move / (high - low) * MostSeen))
            .Select(subproblem => subproblem.MaxBy(seen => Math.Abs(seen.Move))).OrderBy(seen => seen.Move)
            .Select(seen => (seen.Move, seen.Point.Failed ? double.NaN : seen.Point.Objective));
    }

    /// <summary>A model's curvature is the one that the analysis measured, which its predicted range gives back.</summary>
    private double[]? Quadratic(int j, double[] direction)
    {
        if (scene.Forecast is not { } forecast)
        {
            return null;
        }

        var slope = forecast.Slope(0, direction);
        var predicted = leeway.Alone.GetValueOrDefault(scene.Viewfinder.NameOf(j))?.Predicted;
        var curvature = !scene.Space.HasExactDerivatives && (predicted, leeway.Loss) is ( > 0 and var reach, { } loss)
            ? 2 * (loss - (Math.Abs(slope) * reach)) / (reach * reach)
            : (bend ??= forecast.Bend(0))(direction, direction);
        return double.IsFinite(curvature) ? [scene.Stated(slope), scene.Stated(curvature)] : null;
    }
}
