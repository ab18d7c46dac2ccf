using Leeway.Cli.Summary;
using Leeway.Cli.Terminal;

namespace Leeway.Cli.Report.Panels;

/// <summary>The distinct optima that several starts led to.</summary>
internal static class OptimaPanel
{
    private const int MostRows = 10;

    public static Panel? Of(ResultSummary summary)
    {
        var (optima, shown) = (summary.Result.Optima, summary.Variables.Values.Take(Wording.MostNames).ToList());
        var cut = shown.Count < summary.Variables.Count ? $" Only the first {Figures.Of(shown.Count)} variables are shown." : "";
        return optima.Count == 0 ? null : new Panel("Optima from several starts")
            .Lead($"{summary.Optima}. The rest of this page is about the first.{cut}")
            .Add(Table.Folded(
                ["objective#", "starts#", .. shown.Select(variable => $"{variable.Label}#")],
                optima,
                optimum =>
                [
                    Table.Text(Wording.IfAny(optimum.Objective)), Table.Text(Figures.Of(optimum.Starts)),
                    .. shown.Select(each => Table.Text(Figures.Of(optimum.Variables.GetValueOrDefault(each.Name, double.NaN)))),
                ],
                MostRows,
                "design"));
    }
}
