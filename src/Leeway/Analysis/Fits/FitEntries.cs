using Leeway.Numerics;
using Leeway.Problems;
using MathNet.Numerics.Distributions;

namespace Leeway.Analysis.Fits;

/// <summary>How well each set of measurements is matched, and which of them stand out.</summary>
internal static class FitEntries
{
    private const int MostOutliers = 100;

    /// <summary>The chance that normal errors of a known spread put any point of an entry on its list of outliers.</summary>
    private const double FalseAlarm = 0.002;

    /// <param name="entry">Which.</param>
    /// <param name="residuals">Its own.</param>
    /// <param name="columns">The design and the models' outputs there.</param>
    /// <param name="deviation">The standard deviation by which to judge an entry that has no sigma and no robust loss.</param>
    /// <param name="withPicture">Whether to keep what its plots need.</param>
    public static FitEntryResult Describe(FitEntry entry, double[] residuals, double[] columns, double? deviation, bool withPicture)
    {
        var spread = entry.Loss != RobustLoss.None ? entry.Spread : deviation ?? double.PositiveInfinity;
        var limit = spread * Normal.InvCDF(0, 1, 1 - (FalseAlarm / 2 / residuals.Length));
        var outliers = residuals.Index().Where(point => Math.Abs(point.Item) > limit).OrderBy(point => -Math.Abs(point.Item));
        return new()
        {
            Points = residuals.Length,
            RootMeanSquare = Vectors.Norm(residuals) / Math.Sqrt(residuals.Length),
            Threshold = double.IsFinite(entry.Threshold) ? entry.Threshold : null,
            Outliers =
                Named.Of(outliers.Take(MostOutliers).Select(point => (Each.Name(entry.Name, entry.Each, point.Index), point.Item))),
            Picture = withPicture && entry.Plot is { } plot
                ? new(
                    plot.XLabel, plot.YLabel,
                    [.. Values(plot.Points, columns).Chunk(4).Select(point => new FitPoint(point[0], point[1], point[2], point[3]))],
                    [.. Values(plot.Curve, columns).Chunk(2).Select(point => (point[0], point[1]))])
                : null,
        };
    }

    private static double[] Values(IRowFunction rows, double[] columns)
    {
        var values = new double[rows.Rows];
        rows.Evaluate(columns, values);
        return values;
    }
}
