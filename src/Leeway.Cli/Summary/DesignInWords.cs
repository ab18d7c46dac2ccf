using Leeway.Cli.Terminal;

namespace Leeway.Cli.Summary;

/// <summary>A feasible design in plain words: its values, what holds it back, and where it is most free.</summary>
internal static class DesignInWords
{
    public static string Of(ResultSummary summary) => $"{Design(summary)} {BindingLimits(summary)} {MostRoom(summary)}";

    private static string Design(ResultSummary summary)
    {
        var values = summary.Listed.Variables.Select(each => $"{each.Name} = {each.Chosen} {each.Unit}".TrimEnd())
            .Concat(summary.Listed.Continuous.Select(pair => $"{pair.Key} = {summary.Variables[pair.Key].WithUnit(pair.Value)}"));
        var count = summary.Listed.Variables.Count + summary.Listed.Continuous.Count;
        var design = count is > 0 and <= Wording.MostNames ? Wording.List(values) : Figures.Count(count, "variable");
        return $"The design has {design}.";
    }

    private static string BindingLimits(ResultSummary summary) =>
        summary.RankedLimits.FindAll(limit => limit.Worth != 0) is { Count: > 0 } priced
            ? $"It is held back by {Wording.List(priced.Select(limit => limit.Name))}."
            : "";

    /// <summary>
    /// The widest range alone or, where equalities leave none, the widest readjusted one. Null if the objective was not judged,
    /// or if the variables are a fit's estimates.
    /// </summary>
    private static string? MostRoom(ResultSummary summary) =>
        (summary.Loss is null && summary.Result.Objective is not null) || summary.Result.Fit?.Confidence is not null ? null
        : Widest(summary, variable => variable.Alone, Alone(summary))
            ?? Widest(summary, variable => variable.Readjusted, " if the others are readjusted");

    private static string Alone(ResultSummary summary) =>
        summary.Study.Mixtures.Count > 0 ? " when it moves alone" : " with the others held";

    private static string? Widest(ResultSummary summary, Func<VariableSummary, Interval?> rangeOf, string condition)
    {
        var freest = summary.Variables.Values.Where(HasRoom).MaxBy(variable => rangeOf(variable)?.Width / variable.Size);
        if (freest is null || rangeOf(freest) is not { } range)
        {
            return null;
        }

        var cost = summary.Loss is { } loss ? $"For a loss of {Wording.Rough(loss)}" : "Within the constraints";
        var span = $"from {freest.Show(range.Low.Value)} to {freest.WithUnit(range.High.Value)}"
            + (summary.Variables.Count > 1 ? condition : "");
        return range.IsPredicted
            ? $"{cost}, {freest.Name} is predicted to range {span}; this was not checked on the real model."
            : $"{cost}, {freest.Name} can be anywhere {span}.";

        bool HasRoom(VariableSummary variable) => rangeOf(variable) is { Width: > 0 and < double.PositiveInfinity } own
            && variable.Show(own.Low.Value) != variable.Show(own.High.Value);
    }
}
