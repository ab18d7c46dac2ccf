using Leeway.Cli.Summary;
using Leeway.Cli.Terminal;

namespace Leeway.Cli.Sections;

/// <summary>Why a study has no optimum: the limits that conflict, or the variables that run away.</summary>
internal static class ConflictSection
{
    private const int MostRows = 15;

    public static void Write(Screen screen, ResultSummary summary)
    {
        if (summary.Result.Conflict is { } conflict)
        {
            Write(screen, new ConflictSummary(summary, conflict));
        }

        if (summary.Result.Runaways is { Count: > 0 } runaways)
        {
            screen.Heading("What runs away", Tone.Bad);
            screen.Table(["variable", ""], runaways, pair => [pair.Key, Wording.Runaway(pair.Value)], MostRows, "variable");
        }
    }

    private static void Write(Screen screen, ConflictSummary conflict)
    {
        screen.Heading(conflict.Finding, Tone.Bad);
        if (conflict.Remedy != "")
        {
            screen.Paragraph(conflict.Remedy);
        }

        screen.Table(
            ["limit", "stands at", "would have to go"], conflict.Limits, each => [each.Limit.Name, each.Limit.Rule, each.Move],
            MostRows, "limit");
    }
}
