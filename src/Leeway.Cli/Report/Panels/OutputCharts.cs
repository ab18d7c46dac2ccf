using Leeway.Cli.Report.Charts;
using Leeway.Problems;
using static System.FormattableString;

namespace Leeway.Cli.Report.Panels;

/// <summary>Each of the models' arrays of outputs against its index, with a curve for each load case.</summary>
internal static class OutputCharts
{
    /// <summary>Fewer elements are better read from the table, and more would outnumber the pixels.</summary>
    private const int FewestElements = 6, MostElements = 2000;

    private const int MostCharts = 6;

    /// <summary>The hues of the style sheet.</summary>
    private const int MostCurves = 8;

    public static Panel AddTo(Panel panel, IReadOnlyDictionary<string, double> outputs)
    {
        var arrays = outputs.Where(output => output.Key.Contains('.') && Names.AsElement(output.Key) is not null)
            .GroupBy(output => Names.AsElement(output.Key)!.Value.Array, output => output.Value)
            .Where(curve => curve.Count() is >= FewestElements and <= MostElements && curve.All(double.IsFinite))
            .GroupBy(curve => Names.WithoutIndices(curve.Key)).Take(MostCharts).ToList();
        foreach (var array in arrays)
        {
            var (curves, legend) = (array.Take(MostCurves).ToList(), new Legend());
            var across = new Axis(1, curves.Max(curve => curve.Count()), "element") { IsWhole = true };
            var plot = new Plot(Plot.WidthAmong(1), 220, across, Axis.Around(curves.SelectMany(curve => curve), array.Key));
            foreach (var (hue, curve) in curves.Index())
            {
                var style = Invariant($"trade hue-{hue}");
                plot.Line(curve.Select((value, k) => (k + 1.0, value)), style);
                legend.Line(style, curve.Key);
            }

            panel.Charts([plot.ToSvg($"The elements of {array.Key}")], legend);
            if (array.Count() > MostCurves)
            {
                panel.Lead(Invariant($"These are the first {MostCurves} of {array.Count()} cases."));
            }
        }

        return panel;
    }
}
