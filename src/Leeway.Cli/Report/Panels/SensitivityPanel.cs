using Leeway.Cli.Report.Charts;
using Leeway.Cli.Report.Saved;
using Leeway.Cli.Terminal;

namespace Leeway.Cli.Report.Panels;

/// <summary>How the optimum follows each parameter, in order of effect.</summary>
internal static class SensitivityPanel
{
    private const int MostRows = 15;

    /// <summary>Parameters in different units are compared by a change of this share.</summary>
    private const double SampleShare = 0.01;

    /// <summary>The variables that move most, as a share of their values, fill a cell at this many.</summary>
    private const int MostMovers = 2;

    public static Panel? Of(SavedResult result)
    {
        var effects = result["sensitivity"].Members.Where(pair => pair.Value["objective"].Exists)
            .Select(pair => new Effect(pair.Key, result["study"]["parameters"][pair.Key].Number, pair.Value))
            .OrderByDescending(effect => Math.Abs(effect.Change)).ToList();
        if (effects.Count == 0)
        {
            return null;
        }

        var largest = Math.Abs(effects[0].Change);
        string[] details = effects.Exists(effect => Validity(effect) != "") ? ["and the design moves", "holds about"]
            : effects.Exists(effect => effect.Found["variables"].Members.Count > 0) ? ["and the design moves"]
            : [];
        return new Panel("Sensitivity to the parameters")
            .Lead("How the best objective changes when one parameter rises and the design is optimised again, "
                + "the largest effect first. These are slopes, and hold while the same limits bind.")
            .Add(Table.Folded(
                ["parameter", "value#", "slope#", "if it is 1% higher", .. details], effects, Row, MostRows, "parameter"));

        Markup[] Row(Effect effect) =>
        [
            Table.Name(effect.Name), Table.Text(effect.Value is null ? "" : Figures.Of(effect.Value)),
            Table.Text(Figures.Of(effect.Found["objective"].Number, Figures.Rough + 1)),
            Bar.Labelled(
                Bar.Signed(effect.Change / largest, effect.Change * result.Worse > 0 ? "worse" : "better"),
                Wording.Signed(effect.Change), effect.Value is null or 0 ? "for 1 unit" : ""),
            Markup.Of($"<small>{Movers(result, effect)}</small>"), Markup.Of($"<small>{Validity(effect)}</small>"),
        ];
    }

    private static string Movers(SavedResult result, Effect effect)
    {
        var slopes = effect.Found["variables"].Members;
        var movers = slopes.Where(pair => pair.Value.Number is not (null or 0))
            .OrderByDescending(pair => Math.Abs(pair.Value.Number / result["variables"][pair.Key].Number ?? 0)).Take(MostMovers)
            .ToList();
        return movers.Count > 0
            ? string.Join(", ", movers.Select(pair => $"{pair.Key}\u00a0{Wording.Signed(pair.Value.Number * effect.Step)}"))
            : slopes.Count == 0 ? ""
            : slopes.Values.All(slope => slope.Exists) ? "not at all" : "not determined";
    }

    /// <summary>
    /// An end is a first-order estimate, which says nothing once it is further away than the parameter's own size.
    /// </summary>
    private static string Validity(Effect effect)
    {
        string[] ends = [.. End("down to", effect.Found["low"]), .. End("up to", effect.Found["high"])];
        return effect.Found["one_sided"].Flag ? "to one side only" : string.Join(", ", ends);

        string[] End(string word, Node change) =>
            change["value"].Number is { } end && (effect.Value is null or 0 || Math.Abs(end / effect.Value.Value - 1) <= 1)
                ? [$"{word} {Wording.Rough(end)}\u00a0({Wording.CauseOf(change["limit"].Text)})"]
                : [];
    }

    private sealed record Effect(string Name, double? Value, Node Found)
    {
        public double Step => Value is { } value and not 0 ? SampleShare * Math.Abs(value) : 1;

        public double Change => Step * (Found["objective"].Number ?? 0);
    }
}
