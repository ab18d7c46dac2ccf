using Leeway.Cli.Terminal;

namespace Leeway.Cli.Sections;

/// <summary>The joint moves that cost least, in words.</summary>
internal static class RidgesSection
{
    /// <summary>Ridges come least sensitive first, and the first few are the ones that a designer can use.</summary>
    private const int MostRidges = 3;

    /// <summary>A sentence with more names than this is no longer read.</summary>
    private const int MostNames = 5;

    /// <summary>A part of a step this much smaller than the largest is rounding error.</summary>
    private const double Negligible = 1e-6;

    public static void Write(Screen screen, Problem problem, Result result)
    {
        var ridges = result.Leeway.Ridges;
        if (ridges.Count == 0)
        {
            return;
        }

        var isBound = result.Constraints.Values.Any(constraint => constraint.Active);
        screen.Heading("Ridges: joint moves, the least sensitive first");
        if (isBound)
        {
            screen.Paragraph("They follow the binding constraints, and need a correction back onto any that curve.");
        }

        foreach (var (index, ridge) in ridges.Take(MostRidges).Index())
        {
            screen.Paragraph($"{Move(problem, result, ridge)} {Reach(ridge)}", label: $"{Figures.Of(index + 1)}. ");
        }

        screen.Omitted(ridges.Count - MostRidges, "ridge");
    }

    private static string Move(Problem problem, Result result, Ridge ridge)
    {
        var weights = ridge.Step.ToDictionary(part => part.Key, part => Weight(result, part.Key, part.Value));
        var largest = weights.Values.DefaultIfEmpty().Max();
        var moving = weights.Keys.Where(name => weights[name] >= Negligible * largest).ToList();
        var named = moving.OrderByDescending(name => weights[name]).Take(MostNames).ToHashSet();
        var parts = moving.Where(named.Contains).Select(name => Part(problem, name, ridge.Step[name])).ToList();
        if (moving.Count > MostNames)
        {
            parts.Add($"move {Figures.Count(moving.Count - MostNames, "other")}");
        }

        var sentence = parts.Count > 1 ? $"{string.Join(", ", parts[..^1])} and {parts[^1]}." : $"{string.Concat(parts)}.";
        return char.ToUpperInvariant(sentence[0]) + sentence[1..];
    }

    /// <summary>A change against the variable's own size, so that the choice of names does not depend on units.</summary>
    private static double Weight(Result result, string name, double change)
    {
        var size = Math.Abs(result.Variables[name]) + (result.Leeway.Alone.GetValueOrDefault(name)?.Predicted ?? 0);
        return change == 0 ? 0 : Math.Abs(change) / (size + Math.Abs(change));
    }

    private static string Part(Problem problem, string name, double change)
    {
        var amount = $"{Figures.Of(Math.Abs(change), Figures.Rough)} {DesignSection.UnitOf(problem, name)}".TrimEnd();
        return $"{(change < 0 ? "lower" : "raise")} {name} by {amount}";
    }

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
        { Value: null } => $"{move} as far as it was tried",
        { Value: < 2 } => $"{Figures.Of(100 * end.Value, Figures.Rough)}% of {move} (until {Cause(end)})",
        _ => $"{Figures.Of(end.Value, Figures.Rough)} times {move} (until {Cause(end)})",
    };

    private static string Cause(RangeEnd end) => end.Limit switch
    {
        Limit.Constraint => $"{end.Constraint} is at its limit",
        Limit.Bound => "a bound is reached",
        Limit.Failure => "the model fails",
        _ => "the loss is spent",
    };
}
