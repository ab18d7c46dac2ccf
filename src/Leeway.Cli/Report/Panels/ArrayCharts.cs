using Leeway.Cli.Report.Charts;
using Leeway.Cli.Report.Saved;

namespace Leeway.Cli.Report.Panels;

/// <summary>The elements of each array of variables as a curve, with their ranges as bands.</summary>
internal static class ArrayCharts
{
    /// <summary>Fewer elements are better read from bars.</summary>
    private const int FewestElements = 6;

    private const int MostCharts = 6;

    /// <summary>Longer arrays are drawn by the extremes of this many stretches, one for every two pixels.</summary>
    private const int MostStretches = 400;

    public static void AddTo(Panel panel, List<SavedVariable> variables)
    {
        var legend = new Legend().Line("curve", "the design");
        var arrays = variables.GroupBy(variable => variable.Family).Where(array => array.Count() >= FewestElements).Take(MostCharts).ToList();
        if (arrays.Count > 0)
        {
            panel.Charts(arrays.Select(array => Chart(array.Key, [.. array], Plot.WidthAmong(Math.Min(2, arrays.Count)), legend)), legend);
        }
    }

    private static Markup Chart(string name, List<SavedVariable> elements, double width, Legend legend)
    {
        var label = (elements[0] with { Name = name }).Label;
        var shown = elements.SelectMany(each => new[] { each.Value, each.Alone?.Low.Value ?? each.Value, each.Alone?.High.Value ?? each.Value });
        var plot = new Plot(width, 250, new(1, elements.Count, "element") { IsWhole = true }, Axis.Around(shown, label));
        var stretches = elements.Index().Chunk((elements.Count + MostStretches - 1) / MostStretches).ToList();
        Band(each => each.Readjusted, "wide-band", "readjusted");
        Band(each => each.Alone, "band", "alone");
        plot.Line(
            stretches.SelectMany(stretch => new[] { stretch.MinBy(each => each.Item.Value), stretch.MaxBy(each => each.Item.Value) }.OrderBy(each => each.Index))
                .Select(each => (each.Index + 1.0, each.Item.Value)),
            "curve");
        return plot.ToSvg($"The elements of {name}");

        // A stretch shows the range that all its elements have.
        void Band(Func<SavedVariable, Stretch?> rangeOf, string style, string meaning)
        {
            if (elements.Select(rangeOf).OfType<Stretch>().ToList() is { Count: > 0 } ranges)
            {
                var lows = stretches.Select(stretch => stretch.Select(each => (each.Index + 1.0, plot.Y.Clamp(rangeOf(each.Item)?.Low.Value ?? each.Item.Value))).MaxBy(end => end.Item2));
                var highs = stretches.Select(stretch => stretch.Select(each => (each.Index + 1.0, plot.Y.Clamp(rangeOf(each.Item)?.High.Value ?? each.Item.Value))).MinBy(end => end.Item2));
                plot.Area([lows.Concat(highs.Reverse())], style);
                legend.Area(style, ranges.Exists(range => range.IsPredicted) ? $"{meaning} (predicted)" : meaning);
            }
        }
    }
}
