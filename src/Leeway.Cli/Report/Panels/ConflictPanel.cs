using Leeway.Cli.Report.Charts;
using Leeway.Cli.Report.Saved;
using Leeway.Cli.Terminal;

namespace Leeway.Cli.Report.Panels;

/// <summary>Why a study has no optimum: the limits that conflict, or the variables that run away.</summary>
internal static class ConflictPanel
{
    private const int MostRows = 15;

    public static Panel? Of(SavedResult result) =>
        result["conflict"].Items.Count > 0 ? Conflict(result) : result["runaways"].Members.Count > 0 ? Runaways(result) : null;

    private static Panel Conflict(SavedResult result)
    {
        var limits = SavedLimit.All(result).DistinctBy(limit => limit.Name).ToDictionary(limit => limit.Name);
        List<Party> parties =
        [
            .. result["conflict"].Texts.Select(name => limits.GetValueOrDefault(name) is var limit && limit is not null
                ? new Party(name, limit.Rule, limit.Limit, result["conflict_give"][name].Number, "")
                : throw result["conflict"].Damage("names a constraint that the result does not have")),
            .. result["conflict_bounds"].Members.Select(pair => new Party(
                $"{pair.Key} ({pair.Value["side"].Text})",
                $"{Sign(pair.Value["side"].Text)} {Figures.Of(pair.Value["value"].Number)}",
                pair.Value["value"].Number ?? 0, pair.Value["give"].Number, "about ")),
        ];
        var (isVerified, largest) = (result["conflict_verified"].Flag, parties.Max(party => Math.Abs(party.Share)));
        var remedy = isVerified && parties.Exists(party => party.Give is not null)
            ? " Moving any one of them as far as shown ends this conflict, though there may be others."
            : "";
        var candidate = isVerified ? "These limits cannot all hold" : "These limits seem to conflict";
        string[] headings = ["limit", "stands at", "would have to go", "to#", "as a share of the limit"];
        return new Panel("The conflict")
            .Lead($"{candidate}. Like an optimum, that is a local finding.{remedy}")
            .Add(Table.Folded(headings, parties, Row, MostRows, "limit"));

        Markup[] Row(Party party) =>
        [
            Table.Name(party.Name), Table.Text(party.Rule),
            Table.Text(party.Give is { } give
                ? $"{(give > 0 ? "up" : "down")} by {party.Hedge}{Figures.Of(Math.Abs(give), Figures.Rough + 1)}"
                : "not known"),
            Table.Text(party.Give is null ? "" : Figures.Of(party.Limit + party.Give)),
            party.Share == 0 ? new() : Bar.Labelled(Bar.Signed(party.Share / largest, "worse"), Wording.Percent(party.Share)),
        ];
    }

    private static string Sign(string? side) => side switch { "min" => "≥", "max" => "≤", _ => "=" };

    private static Panel Runaways(SavedResult result)
    {
        return new Panel("What runs away")
            .Add(Table.Folded(["variable", ""], result["runaways"].Members, Row, MostRows, "variable"));

        static Markup[] Row(KeyValuePair<string, Node> pair) =>
        [
            Table.Name(pair.Key),
            Table.Text(pair.Value.Number > 0 ? "rises without limit, and has no max" : "falls without limit, and has no min"),
        ];
    }

    private sealed record Party(string Name, string Rule, double Limit, double? Give, string Hedge)
    {
        public double Share => Limit == 0 ? 0 : (Give ?? 0) / Math.Abs(Limit);
    }
}
