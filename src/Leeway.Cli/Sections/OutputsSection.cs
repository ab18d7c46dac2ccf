using Leeway.Cli.Terminal;

namespace Leeway.Cli.Sections;

/// <summary>Definitions and model outputs at the design.</summary>
internal static class OutputsSection
{
    private const int MostRows = 10;

    public static void Write(Screen screen, IReadOnlyDictionary<string, double> outputs, int most = MostRows)
    {
        if (outputs.Count == 0)
        {
            return;
        }

        screen.Heading("Outputs");
        var (arrays, others) = ArraySummary.Split(outputs);
        screen.Table(["name", "value"], others, pair => [pair.Key, Figures.Of(pair.Value)], most, "output");
        ArraySummary.Write(screen, arrays, others.Count > 0, _ => "");
    }
}
