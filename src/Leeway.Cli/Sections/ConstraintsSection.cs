using Leeway.Cli.Summary;
using Leeway.Cli.Terminal;

namespace Leeway.Cli.Sections;

/// <summary>Constraints against their limits, the broken ones first.</summary>
internal static class ConstraintsSection
{
    private const int MostRows = 10;

    public static void Write(Screen screen, IEnumerable<LimitSummary> constraints)
    {
        var byState = constraints.ToLookup(limit => limit.IsMet);
        WriteGroup(screen, "Constraints that are broken", Tone.Bad, [.. byState[false]]);
        var state = byState[true].Any(limit => limit.IsActive) ? "that are met" : "with room to spare";
        WriteGroup(screen, $"Constraints {state}", Tone.Plain, [.. byState[true]]);
    }

    private static void WriteGroup(Screen screen, string heading, Tone tone, List<LimitSummary> group)
    {
        if (group.Count == 0)
        {
            return;
        }

        // A list that must be cut keeps those that are nearest to their limits, or furthest past them.
        var shown = ArraySummary.Thin(
            group.Count > MostRows ? [.. group.OrderBy(limit => limit.Slack / Size(limit))] : group,
            limit => limit.Name, MostRows);
        screen.Heading(heading, tone);
        screen.Table(
            ["constraint", "value", "must be", ""],
            shown.Select(limit => new[] { limit.Name, Figures.Of(limit.Value), limit.Rule, limit.State }));
        screen.Omitted(group.Count - shown.Count, "constraint");
    }

    private static double Size(LimitSummary limit) => Math.Max(1, Math.Abs(double.IsFinite(limit.Max) ? limit.Max : limit.Min));
}
