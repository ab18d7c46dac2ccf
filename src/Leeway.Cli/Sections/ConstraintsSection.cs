using Leeway.Cli.Terminal;

namespace Leeway.Cli.Sections;

/// <summary>Constraints against their limits, the broken ones first.</summary>
internal static class ConstraintsSection
{
    private const int MostRows = 10;

    public static void Write(Screen screen, IEnumerable<KeyValuePair<string, ConstraintResult>> constraints)
    {
        var byState = constraints.ToLookup(pair => pair.Value.Met);
        WriteGroup(screen, "Constraints that are broken", Tone.Bad, [.. byState[false]]);
        var state = byState[true].Any(pair => pair.Value.Active) ? "that are met" : "with room to spare";
        WriteGroup(screen, $"Constraints {state}", Tone.Plain, [.. byState[true]]);
    }

    private static void WriteGroup(Screen screen, string heading, Tone tone, List<KeyValuePair<string, ConstraintResult>> group)
    {
        if (group.Count == 0)
        {
            return;
        }

        // A list that must be cut keeps those that are nearest to their limits, or furthest past them.
        var shown = ArraySummary.Thin(
            group.Count > MostRows ? [.. group.OrderBy(pair => Room(pair.Value) / Size(pair.Value))] : group,
            pair => pair.Key,
            MostRows);
        screen.Heading(heading, tone);
        screen.Table(["constraint", "value", "must be", ""], shown.Select(pair => Row(pair.Key, pair.Value)));
        screen.Omitted(group.Count - shown.Count, "constraint");
    }

    private static string[] Row(string name, ConstraintResult constraint) =>
        [name, Figures.Of(constraint.Value), Rule(constraint), Margin(constraint)];

    private static string Rule(ConstraintResult constraint) => (constraint.Min, constraint.Max) switch
    {
        ({ } min, { } max) => min == max ? $"== {Figures.Of(min)}" : $"{Figures.Of(min)} to {Figures.Of(max)}",
        ({ } min, null) => $">= {Figures.Of(min)}",
        (null, var max) => $"<= {Figures.Of(max)}",
    };

    private static double Room(ConstraintResult constraint) => Math.Min(
        constraint.Value - constraint.Min ?? double.PositiveInfinity,
        constraint.Max - constraint.Value ?? double.PositiveInfinity);

    private static double Size(ConstraintResult constraint) => Math.Max(1, Math.Abs(constraint.Max ?? constraint.Min ?? 0));

    private static string Margin(ConstraintResult constraint)
    {
        var room = Room(constraint);
        return constraint switch
        {
            _ when !double.IsFinite(room) => "",
            { Met: false } => $"off by {Figures.Of(-room, Figures.Rough)}",
            { Active: true } => "at its limit",
            _ => $"{Figures.Of(room, Figures.Rough)} to spare",
        };
    }
}
