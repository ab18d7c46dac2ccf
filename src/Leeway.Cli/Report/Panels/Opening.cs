using Leeway.Cli.Report.Charts;
using Leeway.Cli.Report.Saved;
using Leeway.Cli.Terminal;

namespace Leeway.Cli.Report.Panels;

/// <summary>The verdict, the design in plain words, the main figures, and the notes that qualify them.</summary>
internal static class Opening
{
    /// <summary>Enough of a formula to recognise it.</summary>
    private const double FormulaWidth = 380;

    public static Markup Of(SavedResult result)
    {
        var (headline, tone) = Headline(result);
        var summary = result.IsFeasible ? Markup.Of($"""<p class="summary">{Summary.Of(result)}</p>""") : null;
        string[] notes = [.. result["leeway"]["notes"].Texts, .. result["notes"].Texts];
        return Markup.Of($"""
            <div class="verdict {tone}"><strong>{headline}</strong><p>{result["message"].Text} {Ending(result)}</p></div>
            {summary}<dl class="facts">{Objective(result)}{Loss(result)}{Limits(result)}{Cost(result["evaluations"])}</dl>
            <ul class="notes">{Markup.Join(notes.Select(note => Markup.Of($"<li>{note}</li>")))}</ul>
            """);
    }

    private static (string Text, string Tone) Headline(SavedResult result) => result.Status switch
    {
        "optimal" => ($"Optimal: a local {Extreme(result)} of {Figures.Of(result.Objective)}", ""),
        "feasible" when result.Objective is null => ("Feasible: every constraint is met", ""),
        "feasible" => ("Feasible, but not shown to be optimal", "doubtful"),
        "infeasible" => ("Infeasible: no design that meets every constraint was found", "wrong"),
        "unbounded" => ("Unbounded: a bound or a constraint is probably missing", "wrong"),
        _ => ("Failed: no design could be evaluated", "wrong"),
    };

    private static string Extreme(SavedResult result) =>
        !result["study"].Exists ? "optimum" : result.IsMaximum ? "maximum" : "minimum";

    private static string Ending(SavedResult result) => (result.Status, result["stop"].Text) switch
    {
        ("optimal", "budget") => "The budget ran out before the run was complete.",
        ("optimal", "cancelled") => "The run was interrupted before it was complete.",
        _ => "",
    };

    private static Markup? Objective(SavedResult result)
    {
        var sense = result["study"]["goal"].Text switch { "maximize" => ", maximised", "minimize" => ", minimised", _ => "" };
        var formula = Canvas.Fit(result["study"]["objective"].Text ?? "", FormulaWidth);
        return result.Objective is null ? null : Fact($"Objective{sense}", Figures.Of(result.Objective), formula);
    }

    private static Markup? Loss(SavedResult result)
    {
        var detail = result.Loss / Math.Abs(result.Objective ?? 0) is < 1 and var share
            ? $"{Wording.Percent(share)} of the objective"
            : "in the objective's units";
        return result.Loss is null ? null : Fact("Loss allowed", Wording.Rough(result.Loss), detail);
    }

    private static Markup? Limits(SavedResult result)
    {
        var (constraints, bounds) = (result["constraints"].Members.Values, result["bounds"].Members.Count);
        if (constraints.Count + bounds == 0 || result.Status is "failed" or "unbounded")
        {
            return null;
        }

        var count = constraints.Count(constraint => result.IsFeasible ? constraint["active"].Flag : !constraint["met"].Flag);
        var total = $"of {Figures.Count(constraints.Count, "constraint")}";
        var others = constraints.Count > 0 ? $", and {Figures.Of(count)} {total}" : "";
        return result.IsFeasible
            ? Fact("Limits that bind", Figures.Of(count + bounds), bounds == 0 ? total : Figures.Count(bounds, "bound") + others)
            : Fact("Constraints broken", Figures.Of(count), total);
    }

    private static Markup Cost(Node evaluations)
    {
        var (search, analysis) = (evaluations["search"].Count, evaluations["analysis"].Count);
        var failed = evaluations["failed"].Count is > 0 and var count ? $"; {Figures.Of(count)} failed" : "";
        var detail = $"{Figures.Of(search)} to search, {Figures.Of(analysis)} to analyse{failed}";
        return Fact("Evaluations", Figures.Of((double)search + analysis), detail);
    }

    private static Markup Fact(string name, string figure, string detail) =>
        Markup.Of($"<div><dt>{name}</dt><dd>{figure}<small>{detail}</small></dd></div>");
}
