using Leeway.Cli.Report.Charts;
using Leeway.Cli.Summary;
using Leeway.Cli.Terminal;

namespace Leeway.Cli.Report.Panels;

/// <summary>The data, the fitted curve and the residuals, with the variables' errors and correlations.</summary>
internal static class FitPanel
{
    /// <summary>Each has a row of two charts.</summary>
    private const int MostEntries = 8;

    /// <summary>A wider table of correlations would not fit the page.</summary>
    private const int MostCorrelated = 12;

    private const int MostRows = 25;

    /// <summary>Above this many points, the dots are smaller.</summary>
    private const int Crowd = 150;

    private const double Height = 280;

    public static Panel? Of(ResultSummary summary)
    {
        if (summary.Fit is not { } fit)
        {
            return null;
        }

        var panel = new Panel("The fit").Lead(string.Join(' ', [fit.Quality, .. fit.Remarks.Take(MostEntries)]));
        foreach (var (name, entry) in fit.Result.Entries.Where(pair => pair.Value.Picture?.Points.Length > 0).Take(MostEntries))
        {
            AddCharts(panel, name, entry, entry.Picture!);
        }

        panel.Add(
            Table.Folded(fit.Header, [.. summary.Result.Variables.Keys], name => Cells(fit.Row(name)), MostRows, "variable"));
        if (fit.Result.Correlations is { Count: > 1 and <= MostCorrelated } correlations)
        {
            panel.Subheading("Correlations").Add(Table.Of(
                ["", .. correlations.Keys.Select(name => name + "#")],
                correlations.Select(row =>
                    Cells([row.Key, .. row.Value.Values.Select(value => Figures.Of(Math.Round(value, 3)))]))));
        }

        return panel;
    }

    private static Markup[] Cells(string[] row) => [Table.Name(row[0]), .. row.Skip(1).Select(Table.Text)];

    private static void AddCharts(Panel panel, string name, FitEntryResult entry, FitPicture picture)
    {
        var (points, width) = (picture.Points, Plot.WidthAmong(2));
        var across = Axis.Around(points.Select(point => point.X), picture.XLabel ?? "measurement") with
        {
            IsWhole = picture.XLabel is null,
        };
        var values = new Plot(
            width, Height, across,
            Axis.Around(points.SelectMany(point => (double[])[point.Measured, point.Model]), picture.YLabel));
        var residuals = new Plot(width, Height, across, Axis.Around([0, .. points.Select(point => point.Residual)], "residual"));
        var legend = new Legend().Dot("real", "measured").Line("marker", "fitted");
        values.Line(picture.Curve.Length > 0 ? picture.Curve : Joined(points), "marker");
        residuals.Level(0, "marker");

        // The least outlier is rounded here as the residuals were.
        var far = entry.Outliers.Values.Select(Math.Abs).Append(double.PositiveInfinity).Min() * (1 - 1e-5);
        foreach (var group in points.GroupBy(point => Math.Abs(point.Residual) >= far))
        {
            var (style, radius) = (group.Key ? "worse" : "real", points.Length > Crowd && !group.Key ? 1.5 : 3);
            values.Dots(group.Select(point => (point.X, point.Measured)), style, radius);
            residuals.Dots(group.Select(point => (point.X, point.Residual)), style, radius);
            legend.Dot(style, group.Key ? "outlier" : "measured");
        }

        var thinned = points.Length < entry.Points
            ? $" ({Figures.Of(points.Length)} of {Figures.Count(entry.Points, "point")})"
            : "";
        panel.Charts(
            [
                Panel.Titled(name + thinned, values.ToSvg($"The measurements of {name}, and the fitted model"), width),
                Panel.Titled("Measured less fitted", residuals.ToSvg($"The residuals of {name}"), width),
            ],
            legend);
    }

    /// <summary>
    /// The model's values from left to right. Data that run through their positions several times, as at several temperatures,
    /// get a line for each run.
    /// </summary>
    private static IEnumerable<(double X, double Y)> Joined(FitPoint[] points)
    {
        var isOneCurve = points.GroupBy(point => point.X).All(group => group.All(point => point.Model == group.First().Model));
        return isOneCurve
            ? points.OrderBy(point => point.X).Select(point => (point.X, point.Model))
            : points.SelectMany((point, k) => k > 0 && point.X <= points[k - 1].X
                ? [(double.NaN, double.NaN), (point.X, point.Model)]
                : new[] { (point.X, point.Model) });
    }
}
