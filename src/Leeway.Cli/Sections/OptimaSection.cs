using Leeway.Cli.Terminal;

namespace Leeway.Cli.Sections;

/// <summary>The distinct optima that several starts led to.</summary>
internal static class OptimaSection
{
    private const int MostRows = 8;

    /// <summary>Enough to tell the optima apart on one line.</summary>
    private const int MostVariables = 5;

    public static void Write(Screen screen, Result result)
    {
        if (result.Optima.Count == 0)
        {
            return;
        }

        var starts = Figures.Count(result.Optima.Sum(optimum => optimum.Starts), "start");
        if (result.Optima.Count == 1)
        {
            screen.Paragraph($"One optimum was found, from {starts}.");
            return;
        }

        screen.Heading(FormattableString.Invariant($"{result.Optima.Count} distinct optima were found, from {starts}"));
        screen.Table(
            ["objective", "starts", "design"],
            result.Optima.Take(MostRows).Select(optimum => new[]
            {
                optimum.Objective is null ? "" : Figures.Of(optimum.Objective), Figures.Of(optimum.Starts), Design(optimum),
            }));
        screen.Omitted(result.Optima.Count - MostRows, "design");
    }

    private static string Design(LocalOptimum optimum) =>
        string.Join(", ", optimum.Variables.Take(MostVariables)
            .Select(pair => $"{pair.Key} = {Figures.Of(pair.Value, Figures.Rough + 1)}"))
        + (optimum.Variables.Count > MostVariables ? ", ..." : "");
}
