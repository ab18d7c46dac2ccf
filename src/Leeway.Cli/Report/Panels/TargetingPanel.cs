using Leeway.Cli.Report.Charts;
using Leeway.Cli.Report.Saved;
using Leeway.Cli.Terminal;

namespace Leeway.Cli.Report.Panels;

/// <summary>Each constraint's way into its window under the method "targeting", with the locks.</summary>
internal static class TargetingPanel
{
    private const int MostCharts = 12;

    /// <summary>A chart reaches this many widths beyond a window, so that a wild first guess cannot flatten it.</summary>
    private const double MostWidths = 3;

    public static Panel? Of(SavedResult result)
    {
        var (steps, legend) = (result["targeting"]["history"].Items, new Legend().Area("band", "the window"));
        var windows = SavedLimit.All(result).Where(limit => steps.Count > 0 && steps[0]["values"][limit.Name].Exists).ToList();
        if (windows.Count == 0)
        {
            return null;
        }

        var cut = windows.Count > MostCharts
            ? $" These are the {Figures.Of(MostCharts)} tightest of {Figures.Of(windows.Count)}."
            : "";
        var width = Plot.WidthAmong(Math.Min(MostCharts, windows.Count));
        return new Panel("Into the windows")
            .Lead(
                $"Each constraint's value at each step, as a design is first brought within the windows and then optimised.{cut}")
            .Charts(windows.Take(MostCharts).Select(window => Chart(window, steps, width, legend)), legend);
    }

    private static Markup Chart(SavedLimit window, IReadOnlyList<Node> steps, double width, Legend legend)
    {
        var path = steps.Select((step, k) => (X: (double)k, Y: step["values"][window.Name].Number ?? double.NaN)).ToList();
        var reach = window.Max - window.Min is > 0 and var size ? MostWidths * size : double.PositiveInfinity;
        var heights = path.Select(point => Math.Max(window.Min - reach, Math.Min(window.Max + reach, point.Y)));
        var plot = new Plot(
            width, 215, Axis.Counting(steps.Count - 1, "step"), Axis.Around([.. heights, window.Min, window.Max, path[^1].Y]));
        plot.Block(plot.X.Low, plot.X.High, window.Min, window.Max, "band");
        plot.Level(window.Min, "allowance");
        plot.Level(window.Max, "allowance");
        foreach (var k in Enumerable.Range(1, steps.Count - 1).Where(k => StageOf(steps[k]) != StageOf(steps[k - 1])))
        {
            plot.Upright(k, "guide");
            legend.Line("guide", "another mode or guess begins");
        }

        plot.Line(path, "curve thin");
        foreach (var group in path.Zip(steps).GroupBy(pair => Mark(window, pair.First.Y, pair.Second, plot.Y)))
        {
            plot.Dots(group.Select(pair => (pair.First.X, plot.Y.Clamp(pair.First.Y))), group.Key.Style, radius: 2.5);
            legend.Dot(group.Key.Style, group.Key.Meaning);
        }

        return Panel.Titled($"{window.Name}: {window.Rule}", plot.ToSvg($"{window.Name} at each step"), width);
    }

    private static (string?, double?) StageOf(Node step) => (step["mode"].Text, step["guess"].Number);

    private static (string Style, string Meaning) Mark(SavedLimit window, double value, Node step, Axis shown) =>
        value != shown.Clamp(value) ? ("unmet", "off the chart")
        : step["locked"][window.Name].Exists ? ("box", "locked to a limit")
        : ("real", "a step");
}
