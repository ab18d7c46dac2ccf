using Leeway.Numerics;
using Leeway.Problems;
using MathNet.Numerics.Distributions;

namespace Leeway.Analysis.Fits;

/// <summary>How well each set of measurements is matched, and which of them stand out.</summary>
internal static class FitEntries
{
    private const int MostOutliers = 100;

    /// <summary>The chance that normal errors put any point of an entry on its list of outliers.</summary>
    private const double FalseAlarm = 0.01;

    /// <summary>A spread from the median is as uncertain as a standard deviation from this share of the points.</summary>
    private const double MedianEfficiency = 0.37;

    /// <param name="entry">Which.</param>
    /// <param name="residuals">Its own.</param>
    /// <param name="columns">The design and the models' outputs there.</param>
    /// <param name="freedom">Its share of the degrees of freedom; 0 if no outlier is to be named.</param>
    /// <param name="withPicture">Whether to keep what its plots need.</param>
    public static FitEntryResult Describe(FitEntry entry, double[] residuals, double[] columns, double freedom, bool withPicture)
    {
        var limit = OutlierLimit(entry, residuals, freedom);
        var outliers = residuals.Index().Where(point => Math.Abs(point.Item) > limit).OrderBy(point => -Math.Abs(point.Item));
        return new()
        {
            Points = residuals.Length,
            RootMeanSquare = Vectors.Norm(residuals) / Math.Sqrt(residuals.Length),
            Threshold = double.IsFinite(entry.Threshold) ? entry.Threshold : null,
            Outliers =
                Named.Of(outliers.Take(MostOutliers)
                    .Select(point => (Each.Name(entry.Name, entry.Each, point.Index), point.Item))),
            Picture = withPicture && entry.Plot is { } plot
                ? new(
                    plot.XLabel, plot.YLabel,
                    [.. Values(plot.Points, columns).Chunk(4)
                        .Select(point => new FitPoint(point[0], point[1], point[2], point[3]))],
                    [.. Values(plot.Curve, columns).Chunk(2).Select(point => (point[0], point[1]))])
                : null,
        };
    }

    /// <summary>The residuals' own spread counts even beside sigmas, which may be so small that every point seems far.</summary>
    private static double OutlierLimit(FitEntry entry, double[] residuals, double freedom)
    {
        if (MedianEfficiency * freedom < 1)
        {
            return double.PositiveInfinity;
        }

        var share = 1 - (FalseAlarm / 2 / residuals.Length);
        var spread = RobustResidual.SpreadOf(residuals) * Math.Sqrt(residuals.Length / freedom);
        return Math.Max(
            spread * StudentT.InvCDF(0, 1, MedianEfficiency * freedom, share), entry.HasSigma ? Normal.InvCDF(0, 1, share) : 0);
    }

    private static double[] Values(IRowFunction rows, double[] columns)
    {
        var values = new double[rows.Rows];
        rows.Evaluate(columns, values);
        return values;
    }
}
