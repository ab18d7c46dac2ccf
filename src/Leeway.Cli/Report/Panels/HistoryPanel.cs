using Leeway.Cli.Report.Charts;
using Leeway.Cli.Report.Saved;
using Leeway.Cli.Terminal;

namespace Leeway.Cli.Report.Panels;

/// <summary>The designs that the search tried, in order, and those that failed.</summary>
internal static class HistoryPanel
{
    /// <summary>Values that span more than this factor are drawn by decades.</summary>
    private const double WideSpan = 300;

    /// <summary>The chart shows at most this many decades, so that one value next to 0 does not squeeze the rest.</summary>
    private const double MostDecades = 16;

    public static Panel Of(SavedResult result)
    {
        var history = result["pictures"]["history"];
        var (numbers, failed) = (history["evaluation"].Numbers, history["failed"].Numbers);
        var steps = numbers.Zip(history["objective"].Exactly(numbers.Length), history["miss"].Exactly(numbers.Length)).ToList<(double Number, double Objective, double Miss)>();
        var (hasObjective, hasMisses) = (steps.Exists(step => double.IsFinite(step.Objective)), steps.Exists(step => step.Miss > 1));
        var (searched, hasManyStarts) = (result["evaluations"]["search"].Count, result["optima"].Exists);
        var panel = new Panel("The search").Lead(
            $"The method {result["method"].Text} took {Figures.Count(result["iterations"].Count, "iteration")} and {Figures.Count(searched, "evaluation")}."
            + (hasManyStarts ? " The evaluations are those from every start, and the charts show the search that won." : "")
            + (steps.Count > 1 && steps.Count + failed.Length < searched ? " Not every one is drawn: some only measure slopes, and a long search is thinned." : ""));
        var (legend, across) = (new Legend(), Axis.Counting(numbers.Concat(failed).Append(hasManyStarts ? 0 : searched).Max(), hasManyStarts ? "design" : "evaluation"));
        var width = Plot.WidthAmong(hasObjective && hasMisses ? 2 : 1);
        List<Plot> plots = steps.Count < 2 ? [] :
        [
            .. hasObjective ? new[] { Objective(result, steps, across, width, legend) } : [],
            .. hasMisses ? new[] { Misses(steps, across, width, legend) } : [],
        ];
        if (plots.Count > 0 && failed.Length > 0)
        {
            plots.ForEach(plot => plot.Crosses(failed.Select(number => (number, plot.Y.High)), "failed"));
            legend.Cross("failed", "failed");
        }

        panel.Charts(plots.Select(plot => plot.ToSvg($"The search: {plot.Y.Label}")), legend);
        return history["reasons"].Texts is not { Length: > 0 } reasons ? panel
            : panel.Subheading($"Why evaluations failed ({Figures.Of(result["evaluations"]["failed"].Count)} in the whole run)")
                .Add(Markup.Join(reasons.Select(reason => Markup.Of($"<pre>{reason}</pre>"))));
    }

    private static Plot Objective(SavedResult result, List<(double Number, double Objective, double Miss)> steps, Axis across, double width, Legend legend)
    {
        var values = steps.ConvertAll(step => step.Objective);
        var floor = values.Max() / Math.Pow(10, MostDecades);
        var isWide = values.Min() >= 0 && values.Max() > WideSpan * values.Min();
        var plot = new Plot(width, 260, across, isWide ? Axis.Decades(values.Select(value => Math.Max(floor, value)), "objective") : Axis.Around(values, "objective"));
        List<(double X, double Y)> best = [];
        foreach (var step in steps.Where(step => step.Miss <= 1))
        {
            if (best.Count == 0 || result.Worse * (step.Objective - best[^1].Y) < 0)
            {
                best.AddRange([.. best.TakeLast(1).Select(last => (step.Number, last.Y)), (step.Number, plot.Y.Clamp(step.Objective))]);
            }
        }

        if (best.Count > 0)
        {
            plot.Line([.. best, (steps[^1].Number, best[^1].Y)], "allowance");
            legend.Line("allowance", "the best feasible design so far");
        }

        Dots(plot, steps.Select(step => (step.Number, step.Objective, step.Miss)), legend);
        return plot;
    }

    private static Plot Misses(List<(double Number, double Objective, double Miss)> steps, Axis across, double width, Legend legend)
    {
        var plot = new Plot(width, 260, across, Axis.Decades(steps.Select(step => Math.Max(1, step.Miss)).Append(1), "worst miss (tolerances)"));
        plot.Block(across.Low, across.High, plot.Y.Low, 1, "band");
        legend.Area("band", "within tolerance");
        Dots(plot, steps.Select(step => (step.Number, step.Miss, step.Miss)), legend);
        return plot;
    }

    private static void Dots(Plot plot, IEnumerable<(double X, double Y, double Miss)> steps, Legend legend)
    {
        foreach (var group in steps.GroupBy(step => step.Miss <= 1).OrderBy(group => group.Key))
        {
            plot.Dots(group.Select(step => (step.X, plot.Y.Clamp(step.Y))), group.Key ? "real" : "unmet");
            legend.Dot(group.Key ? "real" : "unmet", group.Key ? "a feasible design" : "one that breaks a constraint");
        }
    }
}
