using Leeway.Cli.Summary;
using Leeway.Cli.Terminal;

namespace Leeway.Cli.Sections;

/// <summary>A fit's variables with their standard errors and profile intervals.</summary>
internal static class FitSection
{
    public static void Write(Screen screen, ResultSummary summary)
    {
        if (summary.Fit is not { } fit)
        {
            return;
        }

        screen.Heading("Fit");
        screen.Paragraph(fit.Quality);
        screen.BlankLine();
        screen.Table(
            Array.ConvertAll(fit.Header, heading => heading.TrimEnd('#')), [.. summary.Result.Variables.Keys], fit.Row,
            DesignSection.MostRows, "variable");
        if (fit.Result.Entries.Count > 1)
        {
            screen.BlankLine();
            screen.Table(
                ["measurements", "points", "root mean square residual"], fit.Result.Entries,
                entry => [entry.Key, Figures.Of(entry.Value.Points, digits: 10), Wording.Rough(entry.Value.RootMeanSquare)],
                DesignSection.MostRows, "set");
        }

        foreach (var remark in fit.Remarks.Take(DesignSection.MostRows))
        {
            screen.BlankLine();
            screen.Paragraph(remark);
        }
    }
}
