using Leeway.Cli.Report.Charts;
using Leeway.Cli.Report.Saved;
using Leeway.Cli.Terminal;

namespace Leeway.Cli.Report.Panels;

/// <summary>Each constraint's margin, and the price of each limit that binds.</summary>
internal static class LimitsPanel
{
    private const int MostRows = 15;

    public static Panel? Of(SavedResult result)
    {
        var limits = SavedLimit.All(result);
        if (limits.Count == 0 || result.Status == "failed")
        {
            return null;
        }

        // A unit and a percentage cannot be compared, so each kind has its own scale.
        var hasPrices = limits.Exists(limit => limit.Worth != 0);
        var dearest = limits.GroupBy(limit => limit.IsByShare)
            .ToDictionary(kind => kind.Key, kind => kind.Max(limit => Math.Abs(limit.Worth)));
        string[] priced = hasPrices ? ["price#", "if the limit is 1% higher"] : [];
        string[] tightened = hasPrices && limits.Exists(limit => limit.Tightening.Exists) ? ["the loss pays for"] : [];
        var onPrices = hasPrices
            ? " A price is the change of the best objective for each unit that the limit is raised. "
                + "It is a slope, and holds for small changes."
            : "";
        var onLoss = tightened.Length > 0 ? " The last column says how far the limit could be tightened within the loss." : "";
        return new Panel(hasPrices ? "Constraints and prices" : "Constraints")
            .Lead($"A margin is a share of the limit, or of the value if that is larger.{onPrices}{onLoss}")
            .Add(Table.Folded(["limit", "value#", "must be", "margin", .. priced, .. tightened], limits, Row, MostRows, "limit"));

        Markup[] Row(SavedLimit limit) =>
        [
            Table.Name(limit.Name), Table.Text(Figures.Of(limit.Value)),
            Markup.Of($"""<span class="gauge">{limit.Rule}</span>"""), Margin(limit),
            Table.Text(!limit.IsActive ? "" : limit.Price is null ? "unknown" : Figures.Of(limit.Price, Figures.Rough + 1)),
            limit.Worth == 0 ? new() : Bar.Labelled(
                Bar.Signed(limit.Worth / dearest[limit.IsByShare], limit.Worth * result.Worse > 0 ? "worse" : "better"),
                Wording.Signed(limit.Worth), limit.IsByShare ? "" : "for 1 unit"),
            Tightening(limit.Tightening),
        ];
    }

    private static Markup Margin(SavedLimit limit)
    {
        var (style, text) = limit switch
        {
            { IsMet: false } => ("worse", $"off by {Wording.Rough(-limit.Room)}"),
            { IsActive: true } => ("box", "binds"),
            _ => ("neutral", limit.Limit == 0 ? $"{Wording.Rough(limit.Room)} to spare" : Wording.Percent(limit.Margin)),
        };
        return double.IsFinite(limit.Room) ? Bar.Labelled(Bar.Filled(limit.Margin, style), text) : new();
    }

    private static Markup Tightening(Node change)
    {
        var (verified, limit) = (change["verified"], change["verified"]["limit"].Text);
        var (move, remark) = verified.Exists
            ? (verified["value"].Number, limit == "loss" ? "" : Wording.Until(limit))
            : (change["predicted"].Number, change["predicted"].Exists ? "predicted" : "");
        return Markup.Of($"{(move is null ? "" : Wording.Signed(move))} <small>{remark}</small>");
    }
}
