using Leeway.Cli.Summary;
using Leeway.Cli.Terminal;

namespace Leeway.Cli.Sections;

/// <summary>How the best objective and the best design follow each parameter, and how far that holds.</summary>
internal static class SensitivitySection
{
    private const int MostRows = 12;

    private const string NoChange = "no change in sight";

    public static void Write(Screen screen, ResultSummary summary)
    {
        var effects = ParameterEffect.All(summary);
        if (effects.Count == 0)
        {
            return;
        }

        // A list that must be cut keeps the parameters that matter most.
        effects = effects.Count > MostRows ? [.. effects.OrderByDescending(effect => Math.Abs(effect.Worth))] : effects;
        screen.Heading("How the optimum moves for each unit that a parameter rises");
        screen.Table(["parameter", "value", "objective", "variables that move most"], effects, Row, MostRows, "parameter");
        if (effects.Take(MostRows).Where(effect => (effect.DownTo ?? effect.UpTo) is not null).ToList() is { Count: > 0 } limited)
        {
            screen.BlankLine();
            screen.Paragraph("These slopes hold while the same limits bind. To first order, that is:");
            screen.Table(
                ["parameter", "down to", "up to"],
                limited.Select(effect => new[] { effect.Name, effect.DownTo ?? NoChange, effect.UpTo ?? NoChange }));
        }

        string[] Row(ParameterEffect effect) =>
        [
            effect.Name, Figures.Of(effect.Value), Wording.Signed(effect.Slope, Figures.Rough + 1),
            effect.Movers(summary.Result, (name, slope) => $"{name} {Wording.Signed(slope, Figures.Rough + 1)}"),
        ];
    }
}
