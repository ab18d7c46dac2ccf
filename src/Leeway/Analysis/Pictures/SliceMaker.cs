namespace Leeway.Analysis.Pictures;

/// <summary>Slices of the objective, each with the quadratic that predicts it.</summary>
internal sealed class SliceMaker(Scene scene, LeewayResult leeway)
{
    /// <summary>More dots than this would hide the curve behind them.</summary>
    private const int MostSeen = 16;

    private Func<double[], double[], double>? bend;

    /// <summary>Null if there is neither a prediction nor a way to sample.</summary>
    public Slice? Along(int[] moving)
    {
        var (j, centre) = (moving[0], scene.Centre);
        var plane = new Plane(centre.X, moving, HasBalance: moving.Length > 1);
        var (low, high) = scene.Viewfinder.SliceWindow(j);
        if (plane.HasBalance)
        {
            var total = centre.X[j] + centre.X[moving[1]];
            (low, high) = (Math.Max(low, total - scene.Space.Upper[moving[1]]), Math.Min(high, total - scene.Space.Lower[moving[1]]));
        }

        var places = Scene.Evenly(low, high, scene.Sampler?.Side ?? 0);
        var sampled = scene.Sampler?.At(places.Select(place => plane.At(place)), [0])?.Zip(places, (rows, place) => (place, rows[0]));
        var samples = sampled ?? Seen(moving, low, high);
        return !(high > low) || (sampled is null && scene.Forecast is null) ? null : new(
            scene.Viewfinder.NameOf(j), plane.HasBalance ? scene.Viewfinder.NameOf(moving[1]) : null, low, high, Quadratic(plane),
            [.. samples.Select(sample => (sample.Item1 - centre.X[j], scene.Stated(sample.Item2 - centre.Objective)))],
            IsSampled: sampled is not null);
    }

    /// <summary>The outermost design in each stretch of the window.</summary>
    private IEnumerable<(double Place, double Objective)> Seen(int[] moving, double low, double high) => scene.Logbook
        .Beside(scene.Centre, moving).Select(point => (Place: point.X[moving[0]], Objective: point.Failed ? double.NaN : point.Objective))
        .Where(seen => seen.Place >= low && seen.Place <= high)
        .GroupBy(seen => Math.Round((seen.Place - scene.Centre.X[moving[0]]) / (high - low) * MostSeen))
        .Select(stretch => stretch.MaxBy(seen => Math.Abs(seen.Place - scene.Centre.X[moving[0]]))).OrderBy(seen => seen.Place);

    /// <summary>A model's curvature is the one that the analysis measured, which its predicted range gives back.</summary>
    private double[]? Quadratic(Plane plane)
    {
        if (scene.Forecast is not { } forecast)
        {
            return null;
        }

        var direction = plane.Direction(0);
        var slope = forecast.Slope(0, direction);
        var predicted = leeway.Alone.GetValueOrDefault(scene.Viewfinder.NameOf(plane.Moving[0]))?.Predicted;
        var curvature = !scene.Space.IsExact && !plane.HasBalance && (predicted, leeway.Loss) is ({ } reach, { } loss)
            ? 2 * (loss - (Math.Abs(slope) * reach)) / (reach * reach)
            : (bend ??= forecast.Bend(0))(direction, direction);
        return double.IsFinite(curvature) ? [scene.Stated(slope), scene.Stated(curvature)] : null;
    }
}
