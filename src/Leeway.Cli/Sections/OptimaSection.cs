using Leeway.Cli.Summary;
using Leeway.Cli.Terminal;

namespace Leeway.Cli.Sections;

/// <summary>The distinct optima that several starts led to.</summary>
internal static class OptimaSection
{
    private const int MostRows = 8;

    /// <summary>Enough to tell the optima apart on one line.</summary>
    private const int MostVariables = 5;

    public static void Write(Screen screen, ResultSummary summary)
    {
        if (summary.Result.Optima.Count == 1)
        {
            screen.Paragraph($"{summary.Optima}.");
        }
        else if (summary.Result.Optima is [_, ..] optima)
        {
            screen.Heading(summary.Optima);
            screen.Table(
                ["objective", "starts", "design"], optima,
                optimum => [Wording.IfAny(optimum.Objective), Figures.Of(optimum.Starts), Design(optimum)], MostRows, "design");
        }
    }

    private static string Design(LocalOptimum optimum) =>
        string.Join(", ", optimum.Variables.Take(MostVariables)
            .Select(pair => $"{pair.Key} = {Figures.Of(pair.Value, Figures.Rough + 1)}"))
        + (optimum.Variables.Count > MostVariables ? ", ..." : "");
}
