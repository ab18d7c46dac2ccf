using Leeway.Cli.Report.Charts;
using Leeway.Cli.Summary;
using Leeway.Cli.Terminal;

namespace Leeway.Cli.Report.Panels;

/// <summary>Each constraint's way into its window under the method "targeting", with the locks.</summary>
internal static class TargetingPanel
{
    private const int MostCharts = 12;

    /// <summary>A chart reaches this many widths beyond a window, so that a wild first guess cannot flatten it.</summary>
    private const double MostWidths = 3;

    public static Panel? Of(ResultSummary summary)
    {
        var (steps, legend) = (summary.Result.Targeting?.History ?? [], new Legend().Area("band", "the window"));
        var windows = summary.RankedLimits.FindAll(limit => steps.Count > 0 && double.IsFinite(ValueOf(limit, steps[0])));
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

    private static Markup Chart(LimitSummary window, IReadOnlyList<TargetingStep> steps, double width, Legend legend)
    {
        var path = steps.Select((step, k) => (X: (double)k, Y: ValueOf(window, step))).ToList();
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

        return Panel.Titled($"{window.Name}: {Page.Typeset(window.Rule)}", plot.ToSvg($"{window.Name} at each step"), width);
    }

    private static double ValueOf(LimitSummary window, TargetingStep step) =>
        step.Values.GetValueOrDefault(window.Name, double.NaN);

    private static (TargetingMode, int) StageOf(TargetingStep step) => (step.Mode, step.Guess);

    private static (string Style, string Meaning) Mark(LimitSummary window, double value, TargetingStep step, Axis shown) =>
        value != shown.Clamp(value) ? ("unmet", "off the chart")
        : step.Locked.ContainsKey(window.Name) ? ("box", "locked to a limit")
        : ("real", "a step");
}
