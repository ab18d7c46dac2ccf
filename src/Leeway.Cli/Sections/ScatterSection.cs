using Leeway.Cli.Summary;
using Leeway.Cli.Terminal;

namespace Leeway.Cli.Sections;

/// <summary>The yield, each constraint's spread and chance of failure, and the price of each tolerance.</summary>
internal static class ScatterSection
{
    public static void Write(Screen screen, ResultSummary summary)
    {
        if (summary.Scatter is not { } scatter)
        {
            return;
        }

        screen.Heading("Under the scatter");
        screen.Paragraph(string.Join(' ', scatter.Sentences));
        if (scatter.Constraints is [_, ..] constraints)
        {
            screen.BlankLine();
            screen.Table(
                ["constraint", "must be", "from", "to", "fails", "allowed", "mostly from"], constraints,
                row =>
                [
                    row.Limit.Name, row.Limit.Rule, Figures.Of(row.Range.Low, digits: 5), Figures.Of(row.Range.High, digits: 5),
                    ScatterSummary.FailureOf(row.Range), ScatterSummary.AllowedOf(row.Range),
                    ScatterSummary.ContributorsOf(row.Range),
                ],
                DesignSection.MostRows, "constraint");
        }

        if (scatter.Prices is [_, ..] prices)
        {
            screen.BlankLine();
            screen.Table(
                ["tolerance", "the objective if it were halved"], prices, price => [price.Key, Wording.Signed(price.Value)],
                DesignSection.MostRows, "tolerance");
        }
    }
}
