using Leeway.Cli.Summary;
using Leeway.Cli.Terminal;

namespace Leeway.Cli.Sections;

/// <summary>How far each variable can go when the others make up for it.</summary>
internal static class ReadjustedSection
{
    public static void Write(Screen screen, ResultSummary summary)
    {
        var (ranges, values) = (summary.Leeway.Readjusted, summary.Result.Variables);

        // An end on the bound where a variable already rests is known without any search.
        var isVerified = ranges.Values.Any(range => range is { Low: not null, High: not null });
        if (values.Count < 2 || summary.Result.Fit?.Confidence is not null
            || !(isVerified || ranges.Values.Any(range => range.Predicted > 0)))
        {
            return;
        }

        var shown = ArraySummary.Thin(ranges, pair => pair.Key, DesignSection.MostRows);
        screen.Heading("If the others are readjusted");
        screen.Paragraph(isVerified
            ? "Each variable can go this far if the others are re-optimised. --json gives the design at each end."
            : "A quadratic model predicts this, while the same limits bind. It was not checked on the real model.");
        screen.BlankLine();
        screen.Table(["variable", "unit", .. DesignSection.RangeHeader], shown.Select(pair => Row(pair.Key, pair.Value)));
        screen.Omitted(ranges.Count - shown.Count, "variable");

        string[] Row(string name, VariableRange range) =>
            [name, summary.UnitOf(name), .. DesignSection.RangeCells(range, values[name], isVerified)];
    }
}
