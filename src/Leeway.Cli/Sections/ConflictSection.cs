using Leeway.Cli.Terminal;
using Leeway.Studies;

namespace Leeway.Cli.Sections;

/// <summary>Why a study has no optimum: the limits that conflict, or the variables that run away.</summary>
internal static class ConflictSection
{
    private const int MostRows = 15;

    public static void Write(Screen screen, Problem problem, Result result)
    {
        if (result.Conflict is { } conflict)
        {
            Write(screen, problem, conflict);
        }

        if (result.Runaways.Count > 0)
        {
            screen.Heading("What runs away", Tone.Bad);
            screen.Table(
                ["variable", ""],
                result.Runaways.Take(MostRows).Select(pair => new[]
                {
                    pair.Key, pair.Value > 0 ? "rises without limit, and has no max" : "falls without limit, and has no min",
                }));
            screen.Omitted(result.Runaways.Count - MostRows, "variable");
        }
    }

    private static void Write(Screen screen, Problem problem, Conflict conflict)
    {
        string[][] rows =
        [
            .. conflict.Constraints.Select(pair => new[] { pair.Key, "", InWords(pair.Value, "") }),
            .. conflict.Bounds.Select(pair => new[]
            {
                $"{pair.Key} ({Words.Of(pair.Value.Side)})",
                $"{Figures.Of(pair.Value.Value)} {DesignSection.UnitOf(problem, pair.Key)}".TrimEnd(),
                InWords(pair.Value.Give, "about "),
            }),
        ];
        screen.Heading(conflict.Verified ? "These limits cannot all hold" : "These limits seem to conflict", Tone.Bad);
        if (conflict.Verified && conflict.Constraints.Values.Any(give => give is not null))
        {
            screen.Paragraph("Moving any one of them this far ends this conflict. There may be others."
                + (conflict.Bounds.Values.Any(bound => bound.Give is not null)
                    ? " A bound's figure is a first-order estimate."
                    : ""));
        }

        screen.Table(["limit", "stands at", "would have to go"], rows.Take(MostRows));
        screen.Omitted(rows.Length - MostRows, "limit");
    }

    private static string InWords(double? give, string hedge) => give is { } change
        ? $"{(change > 0 ? "up" : "down")} by {hedge}{Figures.Of(Math.Abs(change), Figures.Rough + 1)}"
        : "";
}
