using Leeway.Cli.Report.Charts;
using Leeway.Cli.Summary;

namespace Leeway.Cli.Report.Panels;

/// <summary>The elements of each array of variables as a curve, with their ranges as bands.</summary>
internal static class ArrayCharts
{
    /// <summary>Fewer elements are better read from bars.</summary>
    private const int FewestElements = 6;

    private const int MostCharts = 6;

    /// <summary>Longer arrays are drawn by the extremes of this many chunks, one for every two pixels.</summary>
    private const int MostChunks = 400;

    public static void AddTo(Panel panel, List<VariableSummary> variables)
    {
        var arrays = variables.GroupBy(variable => variable.Family).Where(array => array.Count() >= FewestElements)
            .Take(MostCharts).ToList();
        var (legend, width) = (new Legend().Line("curve", "the design"), Plot.WidthAmong(Math.Min(2, arrays.Count)));
        if (arrays.Count > 0)
        {
            panel.Charts(arrays.Select(array => Chart(array.Key, [.. array], width, legend)), legend);
        }
    }

    private static Markup Chart(string name, List<VariableSummary> elements, double width, Legend legend)
    {
        var shown = elements.SelectMany(each => new[] { each.Value, each.Alone?.Low.Value, each.Alone?.High.Value });
        var up = Axis.Around(shown.OfType<double>(), (elements[0] with { Name = name }).Label);
        var plot = new Plot(width, 250, new(1, elements.Count, "element") { IsWhole = true }, up);
        Band(each => each.Readjusted, "wide-band", "readjusted");
        Band(each => each.Alone, "band", "alone");
        plot.Line(
            Chunks(each => each.Value).SelectMany(chunk => new[] { Lowest(chunk), Highest(chunk) }.Order()), "curve");
        return plot.ToSvg($"The elements of {name}");

        IEnumerable<(double X, double Y)[]> Chunks(Func<VariableSummary, double?> height) => elements
            .Select((each, k) => (k + 1.0, up.Clamp(height(each) ?? each.Value)))
            .Chunk((elements.Count + MostChunks - 1) / MostChunks);

        // A chunk shows the range that all its elements have.
        void Band(Func<VariableSummary, Interval?> rangeOf, string style, string meaning)
        {
            if (elements.Select(rangeOf).OfType<Interval>().ToList() is { Count: > 0 } ranges)
            {
                var lows = Chunks(each => rangeOf(each)?.Low.Value).Select(Highest);
                var highs = Chunks(each => rangeOf(each)?.High.Value).Select(Lowest);
                plot.Area([lows.Concat(highs.Reverse())], style);
                legend.Area(style, ranges.Exists(range => range.IsPredicted) ? $"{meaning} (predicted)" : meaning);
            }
        }
    }

    private static (double X, double Y) Lowest((double X, double Y)[] points) => points.MinBy(point => point.Y);

    private static (double X, double Y) Highest((double X, double Y)[] points) => points.MaxBy(point => point.Y);
}
