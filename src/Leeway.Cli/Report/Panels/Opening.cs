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
        var (limits, (headline, tone)) = (SavedLimit.All(result), Headline(result));
        var summary = result.IsFeasible ? Markup.Of($"""<p class="summary">{Design(result)} {Holding(limits)} {Freedom(result)}</p>""") : null;
        var notes = Markup.Join(result["leeway"]["notes"].Texts.Concat(result["notes"].Texts).Select(note => Markup.Of($"<li>{note}</li>")));
        return Markup.Of($"""
            <div class="verdict {tone}"><strong>{headline}</strong><p>{result["message"].Text} {Ending(result)}</p></div>
            {summary}<dl class="facts">{Markup.Join(Facts(result, limits))}</dl>
            {(notes.IsEmpty ? null : Markup.Of($"<ul class=\"notes\">{notes}</ul>"))}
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

    private static string Extreme(SavedResult result) => !result["study"].Exists ? "optimum" : result.IsMaximum ? "maximum" : "minimum";

    private static string Ending(SavedResult result) => (result.Status, result["stop"].Text) switch
    {
        ("optimal", "budget") => "The budget ran out before the run was complete.",
        ("optimal", "cancelled") => "The run was interrupted before it was complete.",
        _ => "",
    };

    private static string Design(SavedResult result) => result.Variables.Count switch
    {
        0 => "",
        <= Wording.MostNames => $"The design has {Wording.List(result.Variables.Values.Select(each => $"{each.Name} = {each.WithUnit(each.Value)}"))}.",
        var count => $"The design has {Figures.Count(count, "variable")}.",
    };

    private static string Holding(List<SavedLimit> limits) => limits.FindAll(limit => limit.Worth != 0) is { Count: > 0 } priced
        ? $"It is held back by {Wording.List(priced.Select(limit => limit.Name))}."
        : "";

    /// <summary>The variable with most room alone or, where equalities leave none, with the others readjusted.</summary>
    private static string Freedom(SavedResult result)
    {
        return Widest(variable => variable.Alone, result.HasMixture ? "when it moves alone" : "with the others held") ?? Widest(variable => variable.Readjusted, "if the others are readjusted") ?? "";

        string? Widest(Func<SavedVariable, Stretch?> rangeOf, string condition)
        {
            var free = result.Variables.Values.Where(variable => rangeOf(variable) is { Width: > 0 and < double.PositiveInfinity } range
                && variable.Show(range.Low.Value) != variable.Show(range.High.Value));
            if (free.MaxBy(each => rangeOf(each)!.Width / each.Size)
                is not { } freest || rangeOf(freest) is not { } widest || (result.Loss is null && result.Objective is not null))
            {
                return null;
            }

            var (cost, span) = (result.Loss is { } loss ? $"For a loss of {Wording.Rough(loss)}, " : "Within the constraints, ",
                $"from {freest.Show(widest.Low.Value)} to {freest.WithUnit(widest.High.Value)}{(result.Variables.Count > 1 ? $" {condition}" : "")}");
            return widest.IsPredicted
                ? $"{cost}{freest.Name} is predicted to range {span}; this was not checked on the real model."
                : $"{cost}{freest.Name} can be anywhere {span}.";
        }
    }

    private static IEnumerable<Markup> Facts(SavedResult result, List<SavedLimit> limits)
    {
        if (result.Objective is { } objective)
        {
            var goal = result["study"]["goal"].Text switch { "maximize" => "Objective, maximised", "minimize" => "Objective, minimised", _ => "Objective" };
            yield return Fact(goal, Figures.Of(objective), Charts.Canvas.Fit(result["study"]["objective"].Text ?? "", FormulaWidth));
        }

        if (result.Loss is { } loss)
        {
            var share = loss / Math.Abs(result.Objective ?? 0);
            yield return Fact("Loss allowed", Wording.Rough(loss), share < 1 ? $"{Wording.Percent(share)} of the objective" : "in the objective's units");
        }

        if (limits.Count > 0 && result.Status != "failed")
        {
            var (constraints, bounds) = (result["constraints"].Members.Values, result["bounds"].Members.Count);
            var count = constraints.Count(constraint => result.IsFeasible ? constraint["active"].Flag : !constraint["met"].Flag);
            var total = $"of {Figures.Count(constraints.Count, "constraint")}";
            yield return !result.IsFeasible ? Fact("Constraints broken", Figures.Of(count), total)
                : bounds == 0 ? Fact("Limits that bind", Figures.Of(count), total)
                : Fact("Limits that bind", Figures.Of(count + bounds), Wording.List(
                    [Figures.Count(bounds, "bound"), .. constraints.Count > 0 ? [$"{Figures.Of(count)} {total}"] : (string[])[]]));
        }

        var (search, analysis, failed) = (result["evaluations"]["search"].Count, result["evaluations"]["analysis"].Count, result["evaluations"]["failed"].Count);
        yield return Fact(
            "Evaluations", Figures.Of((double)search + analysis),
            $"{Figures.Of(search)} to search, {Figures.Of(analysis)} to analyse{(failed > 0 ? $"; {Figures.Of(failed)} failed" : "")}");
    }

    private static Markup Fact(string name, string figure, string detail) => Markup.Of($"<div><dt>{name}</dt><dd>{figure}<small>{detail}</small></dd></div>");
}
