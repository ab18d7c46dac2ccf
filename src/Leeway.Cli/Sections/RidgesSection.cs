using Leeway.Cli.Summary;
using Leeway.Cli.Terminal;

namespace Leeway.Cli.Sections;

/// <summary>The joint moves that cost least, in words.</summary>
internal static class RidgesSection
{
    /// <summary>Ridges come least sensitive first, and the first few are the ones that a designer can use.</summary>
    private const int MostRidges = 3;

    /// <summary>A sentence with more names than this is no longer read.</summary>
    private const int MostNames = 5;

    public static void Write(Screen screen, ResultSummary summary)
    {
        var ridges = summary.Leeway.Ridges;
        if (ridges.Count == 0)
        {
            return;
        }

        screen.Heading("Ridges: joint moves, the least sensitive first");
        if (summary.HasActiveConstraint)
        {
            screen.Paragraph(RidgeSummary.Correction);
        }

        foreach (var (index, ridge) in ridges.Take(MostRidges).Index())
        {
            screen.Paragraph($"{Move(summary, ridge)} {Reach(ridge)}", label: $"{Figures.Of(index + 1)}. ");
        }

        screen.Omitted(ridges.Count - MostRidges, "ridge");
    }

    private static string Move(ResultSummary summary, Ridge ridge)
    {
        var moving = RidgeSummary.Moves(summary.Result, ridge);
        var named = moving.OrderByDescending(move => move.Weight).Take(MostNames).ToHashSet();
        var parts = moving.Where(named.Contains).Select(move => Part(move.Name, move.Change, summary.UnitOf(move.Name))).ToList();
        if (moving.Count > MostNames)
        {
            parts.Add($"move {Figures.Count(moving.Count - MostNames, "other")}");
        }

        var sentence = $"{Wording.List(parts)}.";
        return char.ToUpperInvariant(sentence[0]) + sentence[1..];
    }

    private static string Part(string name, double change, string unit) =>
        $"{(change < 0 ? "lower" : "raise")} {name} by {Wording.Rough(Math.Abs(change))} {unit}".TrimEnd();

    private static string Reach(Ridge ridge)
    {
        var flat = ridge.Flat ? "The objective has no curvature this way. " : "";
        if (ridge is { Forward: null, Backward: null })
        {
            return $"{(ridge.Flat ? flat : "This is predicted to spend the loss. ")}It was not checked on the real model.";
        }

        return $"{flat}The real model allows {Extent(ridge.Forward, "this move")}, and {Extent(ridge.Backward, "its reverse")}.";
    }

    private static string Extent(RangeEnd? end, string move) => end switch
    {
        null => $"an unknown amount of {move}",
        { Value: { } times } => $"{RidgeSummary.Amount(times)} {(times < 2 ? "of " : "")}{move} ({Cause(end)})",
        _ => $"{move} as far as it was tried",
    };

    private static string Cause(RangeEnd end) => end.Limit switch
    {
        Limit.Constraint => $"until {end.Constraint} is at its limit",
        Limit.Bound => "until a bound is reached",
        Limit.Failure => "until the model fails",
        Limit.Unknown => Wording.CauseOf(end),
        _ => "until the loss is spent",
    };
}
