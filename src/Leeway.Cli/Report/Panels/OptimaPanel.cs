using Leeway.Cli.Report.Saved;
using Leeway.Cli.Terminal;

namespace Leeway.Cli.Report.Panels;

/// <summary>The distinct optima that several starts led to.</summary>
internal static class OptimaPanel
{
    private const int MostRows = 10;

    public static Panel? Of(SavedResult result)
    {
        var (optima, shown) = (result["optima"].Items, result.Variables.Values.Take(Wording.MostNames).ToList());
        var cut = shown.Count < result.Variables.Count ? $" Only the first {Figures.Of(shown.Count)} variables are shown." : "";
        return optima.Count == 0 ? null : new Panel("Optima from several starts")
            .Lead($"The starts led to {Figures.Count(optima.Count, "distinct design")}. "
                + $"The rest of this page is about the first.{cut}")
            .Add(Table.Folded(
                ["objective#", "starts#", .. shown.Select(variable => $"{variable.Label}#")],
                optima,
                optimum =>
                [
                    Table.Text(optimum["objective"].Exists ? Figures.Of(optimum["objective"].Number) : ""),
                    Table.Text(Figures.Of(optimum["starts"].Number)),
                    .. shown.Select(variable => Table.Text(Figures.Of(optimum["variables"][variable.Name].Number))),
                ],
                MostRows,
                "design"));
    }
}
