using Leeway.Cli.Summary;
using Leeway.Cli.Terminal;

namespace Leeway.Cli.Sections;

/// <summary>The first round of the method "variable-metric", which is the penalty method as Logan ran it.</summary>
internal static class PenaltySection
{
    private const int MostRows = 10;

    public static void Write(Screen screen, Result result)
    {
        if (result.PenaltyRounds is not [var first, ..]
            || first.Constraints.Where(pair => pair.Value.Epsilon != 0).ToList() is not { Count: > 0 } terms)
        {
            return;
        }

        screen.Heading($"The penalties in the first of {Figures.Count(result.PenaltyRounds.Count, "round")}");
        screen.Table(["constraint", "factor P", "epsilon", "price by 2 P epsilon"], terms, Row, MostRows, "constraint");
    }

    private static string[] Row(KeyValuePair<string, PenaltyTerm> pair) =>
    [
        pair.Key, Wording.Rough(pair.Value.Factor), Wording.Rough(pair.Value.Epsilon),
        pair.Value.Price is null ? "" : Figures.Of(pair.Value.Price, Figures.Rough + 1),
    ];
}
