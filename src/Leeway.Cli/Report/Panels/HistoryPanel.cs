using Leeway.Cli.Report.Charts;
using Leeway.Cli.Report.Saved;
using Leeway.Cli.Terminal;

namespace Leeway.Cli.Report.Panels;

/// <summary>The designs that the search tried, in order, and those that failed.</summary>
internal sealed class HistoryPanel
{
    private const double Height = 260;

    /// <summary>Values that span more than this factor are drawn by decades.</summary>
    private const double WideSpan = 300;

    /// <summary>The chart reaches down to this share of its top, so that one value next to 0 does not squeeze the rest.</summary>
    private const double Deepest = 1e-16;

    private readonly SavedResult result;
    private readonly Node history;
    private readonly List<Step> steps;
    private readonly double[] failed;
    private readonly Legend legend = new();

    private HistoryPanel(SavedResult result)
    {
        (this.result, history) = (result, result["pictures"]["history"]);
        var numbers = history["evaluation"].Numbers;
        var (objectives, misses) = (history["objective"].Exactly(numbers.Length), history["miss"].Exactly(numbers.Length));
        steps = [.. numbers.Select((number, k) => new Step(number, objectives[k], misses[k]))];
        failed = history["failed"].Numbers;
    }

    private int Searched => result["evaluations"]["search"].Count;

    private bool HasManyStarts => result["optima"].Exists;

    public static Panel Of(SavedResult result) => new HistoryPanel(result).Draw();

    private Panel Draw()
    {
        var last = steps.Select(step => step.Number).Concat(failed).Append(HasManyStarts ? 0 : Searched).Max();
        var across = Axis.Counting(last, HasManyStarts ? "design" : "evaluation");

        // One-shot evaluates whole designs only to check its answer, and has charts of its own.
        var isTelling = steps.Count > 1 && (!result["one_shot"].Exists || result["one_shot"]["finished_by_sqp"].Flag);
        var hasObjective = isTelling && steps.TrueForAll(step => double.IsFinite(step.Objective));
        var hasMisses = isTelling && steps.Exists(step => !step.IsFeasible);
        var width = Plot.WidthAmong(hasObjective && hasMisses ? 2 : 1);
        Plot?[] wanted = [hasObjective ? Objective(across, width) : null, hasMisses ? Misses(across, width) : null];
        var plots = wanted.OfType<Plot>().ToList();
        foreach (var plot in plots.Where(_ => failed.Length > 0))
        {
            plot.Crosses(failed.Select(number => (number, plot.Y.High)), "failed");
            legend.Cross("failed", "failed");
        }

        var panel = new Panel("The search").Lead(Effort(plots.Count > 0))
            .Charts(plots.Select(plot => plot.ToSvg($"The search: {plot.Y.Label}")), legend);
        return history["reasons"].Texts is not { Length: > 0 } reasons ? panel
            : panel.Subheading($"Why evaluations failed ({Figures.Of(result["evaluations"]["failed"].Count)} in the whole run)")
                .Add(Markup.Join(reasons.Select(reason => Markup.Of($"<pre>{reason}</pre>"))));
    }

    private string Effort(bool isDrawn)
    {
        var remark = HasManyStarts ? " The evaluations are those from every start, and the rest is about the search that won."
            : isDrawn && steps.Count + failed.Length < Searched
                ? " Not all are drawn: some only measure slopes, and a long search is thinned."
            : "";
        var iterations = Figures.Count(result["iterations"].Count, "iteration");
        return $"The method {result["method"].Text} took {iterations} and {Figures.Count(Searched, "evaluation")}.{remark}";
    }

    private Plot Objective(Axis across, double width)
    {
        var values = steps.ConvertAll(step => step.Objective);
        var (least, most) = (values.Min(), values.Max());
        var up = least >= 0 && most > WideSpan * least
            ? Axis.Decades([Math.Max(least, Deepest * most), most], "objective")
            : Axis.Around(values, "objective");
        var (plot, best) = (new Plot(width, Height, across, up), new List<(double X, double Y)>());
        foreach (var step in steps.Where(step => step.IsFeasible))
        {
            if (best.Count == 0 || result.Worse * (step.Objective - best[^1].Y) < 0)
            {
                best.Add((step.Number, best.Count == 0 ? up.Clamp(step.Objective) : best[^1].Y));
                best.Add((step.Number, up.Clamp(step.Objective)));
            }
        }

        if (best.Count > 0)
        {
            plot.Line([.. best, (steps[^1].Number, best[^1].Y)], "allowance");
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

    private void Dots(Plot plot, Func<Step, double> height)
    {
        foreach (var group in steps.GroupBy(step => step.IsFeasible).OrderBy(group => group.Key))
        {
            var (style, meaning) = group.Key ? ("real", "a feasible design") : ("unmet", "one that breaks a constraint");
            plot.Dots(group.Select(step => (step.Number, plot.Y.Clamp(height(step)))), style);
            legend.Dot(style, meaning);
        }
    }

    private sealed record Step(double Number, double Objective, double Miss)
    {
        public bool IsFeasible => Miss <= 1;
    }
}
