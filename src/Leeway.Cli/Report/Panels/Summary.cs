using Leeway.Cli.Report.Saved;
using Leeway.Cli.Terminal;

namespace Leeway.Cli.Report.Panels;

/// <summary>A feasible design in plain words: its values, what holds it back, and where it is most free.</summary>
internal static class Summary
{
    public static string Of(SavedResult result) => $"{Design(result)} {Holding(result)} {Freedom(result)}";

    private static string Design(SavedResult result)
    {
        var count = result.Variables.Count;
        var values = result.Variables.Values.Select(each => $"{each.Name} = {each.WithUnit(each.Value)}");
        var design = count is > 0 and <= Wording.MostNames ? Wording.List(values) : Figures.Count(count, "variable");
        return $"The design has {design}.";
    }

    private static string Holding(SavedResult result) =>
        SavedLimit.All(result).FindAll(limit => limit.Worth != 0) is { Count: > 0 } priced
            ? $"It is held back by {Wording.List(priced.Select(limit => limit.Name))}."
            : "";

    /// <summary>Where equalities leave no room alone, the readjusted ranges speak. Without a loss, no range says much.</summary>
    private static string? Freedom(SavedResult result) => result.Loss is null && result.Objective is not null ? null
        : Widest(result, variable => variable.Alone, result.HasMixture ? " when it moves alone" : " with the others held")
            ?? Widest(result, variable => variable.Readjusted, " if the others are readjusted");

    private static string? Widest(SavedResult result, Func<SavedVariable, Stretch?> rangeOf, string condition)
    {
        var freest = result.Variables.Values.Where(HasRoom).MaxBy(variable => rangeOf(variable)?.Width / variable.Size);
        if (freest is null || rangeOf(freest) is not { } range)
        {
            return null;
        }

        var cost = result.Loss is { } loss ? $"For a loss of {Wording.Rough(loss)}" : "Within the constraints";
        var span = $"from {freest.Show(range.Low.Value)} to {freest.WithUnit(range.High.Value)}"
            + (result.Variables.Count > 1 ? condition : "");
        return range.IsPredicted
            ? $"{cost}, {freest.Name} is predicted to range {span}; this was not checked on the real model."
            : $"{cost}, {freest.Name} can be anywhere {span}.";

        bool HasRoom(SavedVariable variable) => rangeOf(variable) is { Width: > 0 and < double.PositiveInfinity } own
            && variable.Show(own.Low.Value) != variable.Show(own.High.Value);
    }
}
