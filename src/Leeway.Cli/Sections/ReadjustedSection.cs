using Leeway.Cli.Terminal;

namespace Leeway.Cli.Sections;

/// <summary>How far each variable can go when the others make up for it.</summary>
internal static class ReadjustedSection
{
    public static void Write(Screen screen, Problem problem, Result result)
    {
        var ranges = result.Leeway.Readjusted;

        // An end on the bound where a variable already rests is known without any search.
        var isVerified = ranges.Values.Any(range => range is { Low: not null, High: not null });
        if (result.Variables.Count < 2 || !(isVerified || ranges.Values.Any(range => range.Predicted > 0)))
        {
            return;
        }

        var shown = ArraySummary.Thin(ranges, pair => pair.Key, DesignSection.MostRows);
        screen.Heading("If the others are readjusted");
        screen.Paragraph(isVerified
            ? "Each variable can go this far if the others are re-optimised. --json gives the design at each end."
            : "A quadratic model predicts this, while the same limits bind. It was not checked on the real model.");
        screen.BlankLine();
        screen.Table(
            ["variable", "unit", "predicted", "from", "limited by", "to", "limited by"],
            shown.Select(pair => Row(pair.Key, pair.Value)));
        screen.Omitted(ranges.Count - shown.Count, "variable");

        string[] Row(string name, VariableRange range)
        {
            var digits = DesignSection.DigitsToTellApart(result.Variables[name], range.High?.Value - range.Low?.Value);
            var predicted = range.Predicted is { } reach ? $"+/- {Figures.Of(reach, Figures.Rough)}" : "no limit";
            string[] rest = isVerified
                ? ["", .. DesignSection.End(range.Low, digits), .. DesignSection.End(range.High, digits)]
                : [predicted, "", "", "", ""];
            return [name, DesignSection.UnitOf(problem, name), .. rest];
        }
    }
}
