using Leeway.Cli.Report.Charts;
using Leeway.Cli.Summary;
using Leeway.Cli.Terminal;

namespace Leeway.Cli.Report.Panels;

/// <summary>How the optimum follows each parameter, in order of effect.</summary>
internal static class SensitivityPanel
{
    private const int MostRows = 15;

    public static Panel? Of(ResultSummary summary)
    {
        var effects = ParameterEffect.All(summary).OrderByDescending(effect => Math.Abs(effect.Worth)).ToList();
        if (effects.Count == 0)
        {
            return null;
        }

        var largest = Math.Abs(effects[0].Worth);
        string[] details = effects.Exists(effect => Validity(effect) != "") ? ["variables that move most", "holds about"]
            : effects.Exists(effect => effect.Sensitivity.Variables.Count > 0) ? ["variables that move most"]
            : [];
        return new Panel("Sensitivity to the parameters")
            .Lead("How the best objective changes when one parameter rises and the design is optimised again, "
                + "the largest effect first. These are slopes, and hold while the same limits bind.")
            .Add(Table.Folded(
                ["parameter", "value#", "slope#", "if it is 1% higher", .. details], effects, Row, MostRows, "parameter"));

        Markup[] Row(ParameterEffect effect) =>
        [
            Table.Name(effect.Name), Table.Text(double.IsNaN(effect.Value) ? "" : Figures.Of(effect.Value)),
            Table.Text(Figures.Of(effect.Slope, Figures.Rough + 1)),
            Bar.Labelled(
                Bar.Signed(effect.Worth / largest, effect.Worth * summary.Worse > 0 ? "worse" : "better"),
                Wording.Signed(effect.Worth), Wording.IsByShare(effect.Value) ? "" : "for 1 unit"),
            Markup.Of($"<small>{Movers(effect)}</small>"), Markup.Of($"<small>{Validity(effect)}</small>"),
        ];

        string Movers(ParameterEffect effect) => effect.Movers(
            summary.Result, (name, slope) => $"{name}\u00a0{Wording.Signed(slope * Wording.SampleChange(effect.Value))}");
    }

    private static string Validity(ParameterEffect effect)
    {
        string?[] ends = [effect.DownTo?.Insert(0, "down to "), effect.UpTo?.Insert(0, "up to ")];
        return effect.Sensitivity.OneSided ? "to one side only" : string.Join("; ", ends.OfType<string>());
    }
}
