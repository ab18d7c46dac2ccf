using Leeway.Cli.Report.Charts;
using Leeway.Cli.Summary;
using Leeway.Cli.Terminal;
using Leeway.Results;

namespace Leeway.Cli.Report.Panels;

/// <summary>The designs that the search tried, in order, and those that failed.</summary>
internal sealed class HistoryPanel(ResultSummary summary)
{
    private const double Height = 260;

    /// <summary>Values that span more than this factor are drawn by decades.</summary>
    private const double WideSpan = 300;

    /// <summary>The chart reaches down to this share of its top, so that one value next to 0 does not squeeze the rest.</summary>
    private const double Deepest = 1e-16;

    private readonly Result result = summary.Result;
    private readonly List<HistoryEntry> steps = summary.Pictures.History.Steps;
    private readonly List<int> failed = summary.Pictures.History.Failed;
    private readonly Legend legend = new();

    private int Searched => result.Evaluations.Search;

    private bool HasManyStarts => result.Optima.Count > 0;

    public static Panel Of(ResultSummary summary) => new HistoryPanel(summary).Draw();

    private Panel Draw()
    {
        var last = failed.Concat(steps.Select(step => step.Evaluation)).Append(HasManyStarts ? 0 : Searched).Max();
        var across = Axis.Counting(last, HasManyStarts ? "design" : "evaluation");

        // One-shot evaluates whole designs only to check its answer, and has charts of its own.
        var isTelling = steps.Count > 1 && result.OneShot is null or { WasFinishedBySqp: true };
        var hasObjective = isTelling && steps.TrueForAll(step => double.IsFinite(step.Objective));
        var hasMisses = isTelling && steps.Exists(step => !IsFeasible(step));
        var width = Plot.WidthAmong(hasObjective && hasMisses ? 2 : 1);
        Plot?[] wanted = [hasObjective ? Objective(across, width) : null, hasMisses ? Misses(across, width) : null];
        var plots = wanted.OfType<Plot>().ToList();
        foreach (var plot in plots.Where(_ => failed.Count > 0))
        {
            plot.Crosses(failed.Select(number => ((double)number, plot.Y.High)), "failed");
            legend.Cross("failed", "failed");
        }

        var stages = summary.Stages.Select(cells => Array.ConvertAll(cells, Table.Text));
        var panel = new Panel("The search").Lead(summary.Effort + Remark(plots.Count > 0))
            .Add(summary.Stages.Count > 0 ? Table.Of(["method", "evaluations#", "objective reached#"], stages) : null)
            .Charts(plots.Select(plot => plot.ToSvg($"The search: {plot.Y.Label}")), legend);
        return summary.Pictures.History.Reasons is not { Count: > 0 } reasons ? panel
            : panel.Subheading($"Why evaluations failed ({Figures.Of(result.Evaluations.Failed)} in the whole run)")
                .Add(Markup.Join(reasons.Select(reason => Markup.Of($"<pre>{reason}</pre>"))));
    }

    private static bool IsFeasible(HistoryEntry step) => step.Miss <= 1;

    private string Remark(bool isDrawn) =>
        HasManyStarts ? " The evaluations are those from every start, and the rest is about the search that won."
        : isDrawn && steps.Count + failed.Count < Searched
            ? " Not all are drawn: some only measure slopes, and a long search is thinned."
        : "";

    private Plot Objective(Axis across, double width)
    {
        var values = steps.ConvertAll(step => step.Objective);
        var (least, most) = (values.Min(), values.Max());
        var up = least >= 0 && most > WideSpan * least
            ? Axis.Decades([Math.Max(least, Deepest * most), most], "objective")
            : Axis.Around(values, "objective");
        var (plot, best) = (new Plot(width, Height, across, up), new List<(double X, double Y)>());
        foreach (var step in steps.Where(IsFeasible))
        {
            if (best.Count == 0 || summary.Worse * (step.Objective - best[^1].Y) < 0)
            {
                best.Add((step.Evaluation, best.Count == 0 ? up.Clamp(step.Objective) : best[^1].Y));
                best.Add((step.Evaluation, up.Clamp(step.Objective)));
            }
        }

        if (best.Count > 0)
        {
            plot.Line([.. best, (steps[^1].Evaluation, best[^1].Y)], "allowance");
            legend.Line("allowance", "the best feasible design so far");
        }

        Dots(plot, step => step.Objective);
        return plot;
    }

    private Plot Misses(Axis across, double width)
    {
        var up = Axis.Decades([1, steps.Max(step => step.Miss)], "worst miss (tolerances)");
        var plot = new Plot(width, Height, across, up);
        plot.Block(across.Low, across.High, up.Low, 1, "band");
        legend.Area("band", "within tolerance");
        Dots(plot, step => step.Miss);
        return plot;
    }

    private void Dots(Plot plot, Func<HistoryEntry, double> height)
    {
        foreach (var group in steps.GroupBy(IsFeasible).OrderBy(group => group.Key))
        {
            var (style, meaning) = group.Key ? ("real", "a feasible design") : ("unmet", "one that breaks a constraint");
            plot.Dots(group.Select(step => ((double)step.Evaluation, plot.Y.Clamp(height(step)))), style);
            legend.Dot(style, meaning);
        }
    }
}
