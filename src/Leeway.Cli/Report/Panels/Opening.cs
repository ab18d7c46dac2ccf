using Leeway.Cli.Report.Charts;
using Leeway.Cli.Summary;
using Leeway.Cli.Terminal;
using Leeway.Problems;

namespace Leeway.Cli.Report.Panels;

/// <summary>The verdict, the design in plain words, the main figures, and the notes that qualify them.</summary>
internal static class Opening
{
    /// <summary>Enough of a formula to recognise it.</summary>
    private const double FormulaWidth = 380;

    public static Markup Of(ResultSummary summary)
    {
        var (headline, tone) = summary.Headline;
        var design = summary.IsFeasible ? Markup.Of($"""<p class="summary">{DesignInWords.Of(summary)}</p>""") : null;
        var cost = Cost(summary.Result.Evaluations);
        return Markup.Of($"""
            <div class="verdict {Page.StyleOf(tone)}"><strong>{headline}</strong><p>{summary.Verdict}</p></div>
            {design}<dl class="facts">{Objective(summary)}{Loss(summary)}{Limits(summary)}{cost}</dl>
            <ul class="notes">{Markup.Join(summary.Notes.Select(note => Markup.Of($"<li>{note}</li>")))}</ul>
            """);
    }

    private static Markup? Objective(ResultSummary summary)
    {
        var sense = summary.Study.Goal switch { Goal.Maximize => ", maximised", Goal.Minimize => ", minimised", _ => "" };
        var formula = Canvas.Fit(summary.Study.Objective ?? "", FormulaWidth);
        return summary.Result.Objective is { } objective ? Fact($"Objective{sense}", Figures.Of(objective), formula) : null;
    }

    private static Markup? Loss(ResultSummary summary)
    {
        var detail = summary.Loss / Math.Abs(summary.Result.Objective ?? 0) is < 1 and var share
            ? $"{Wording.Percent(share)} of the objective"
            : "in the objective's units";
        return summary.Loss is null ? null : Fact("Loss allowed", Wording.Rough(summary.Loss), detail);
    }

    private static Markup? Limits(ResultSummary summary)
    {
        var (constraints, bounds) = (summary.Result.Constraints.Values.ToList(), summary.Result.Bounds.Count);
        if (constraints.Count + bounds == 0 || summary.Result.Status is Status.Failed or Status.Unbounded)
        {
            return null;
        }

        var count = constraints.Count(constraint => summary.IsFeasible ? constraint.Active : !constraint.Met);
        var total = $"of {Figures.Count(constraints.Count, "constraint")}";
        var others = constraints.Count > 0 ? $", and {Figures.Of(count)} {total}" : "";
        return summary.IsFeasible
            ? Fact("Limits that bind", Figures.Of(count + bounds), bounds == 0 ? total : Figures.Count(bounds, "bound") + others)
            : Fact("Constraints broken", Figures.Of(count), total);
    }

    private static Markup Cost(EvaluationCount evaluations)
    {
        var (search, analysis) = (evaluations.Search, evaluations.Analysis);
        var failed = evaluations.Failed is > 0 and var count ? $"; {Figures.Of(count)} failed" : "";
        var detail = $"{Figures.Of(search)} to search, {Figures.Of(analysis)} to analyse{failed}";
        return Fact("Evaluations", Figures.Of((double)search + analysis), detail);
    }

    private static Markup Fact(string name, string figure, string detail) =>
        Markup.Of($"<div><dt>{name}</dt><dd>{figure}<small>{detail}</small></dd></div>");
}
