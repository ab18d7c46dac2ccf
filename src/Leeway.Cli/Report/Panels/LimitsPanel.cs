using Leeway.Cli.Report.Charts;
using Leeway.Cli.Summary;
using Leeway.Cli.Terminal;

namespace Leeway.Cli.Report.Panels;

/// <summary>Each constraint's margin, and the price of each limit that binds.</summary>
internal static class LimitsPanel
{
    private const int MostRows = 15;

    public static Panel? Of(ResultSummary summary)
    {
        var limits = summary.RankedLimits;
        if (limits.Count == 0 || summary.Result.Status == Status.Failed)
        {
            return null;
        }

        // A unit and a percentage cannot be compared, so each kind has its own scale.
        var hasPrices = limits.Exists(limit => limit.Worth != 0);
        var dearest = limits.GroupBy(limit => limit.IsByShare)
            .ToDictionary(kind => kind.Key, kind => kind.Max(limit => Math.Abs(limit.Worth)));
        string[] priced = hasPrices ? ["price#", "if the limit is 1% higher"] : [];
        string[] tightened = hasPrices && limits.Exists(limit => limit.Tightening is not null) ? ["the loss pays for"] : [];
        var onPrices = hasPrices
            ? " A price (the Lagrange multiplier, or shadow price) is the change of the best objective for each unit that the "
                + "limit is raised. It is a slope, and holds for small changes."
            : "";
        var onLoss = tightened.Length > 0 ? " The last column says how far the limit could be tightened within the loss." : "";
        return new Panel(hasPrices ? "Constraints and prices" : "Constraints")
            .Lead($"A margin is a share of the limit, or of the value if that is larger.{onPrices}{onLoss}")
            .Add(Table.Folded(["limit", "value#", "must be", "margin", .. priced, .. tightened], limits, Row, MostRows, "limit"));

        Markup[] Row(LimitSummary limit) =>
        [
            Table.Name(limit.Name), Table.Text(Figures.Of(limit.Value)),
            Markup.Of($"""<span class="gauge">{Page.Typeset(limit.Rule)}</span>"""), Margin(limit),
            Table.Text(limit.PriceInWords),
            limit.Worth == 0 ? new() : Bar.Labelled(
                Bar.Signed(limit.Worth / dearest[limit.IsByShare], limit.Worth * summary.Worse > 0 ? "worse" : "better"),
                Wording.Signed(limit.Worth), limit.IsByShare ? "" : "for 1 unit"),
            Tightening(limit.Tightening),
        ];
    }

    private static Markup Margin(LimitSummary limit)
    {
        var style = !limit.IsMet ? "worse" : limit.IsActive ? "box" : "neutral";
        var text = limit is { IsMet: true, IsActive: false, Limit: not 0 } ? Wording.Percent(limit.Margin) : limit.State;
        return double.IsFinite(limit.Slack) ? Bar.Labelled(Bar.Filled(limit.Margin, style), text) : new();
    }

    private static Markup Tightening(LimitChange? change)
    {
        var (move, remark) = change?.Verified is { } verified
            ? (verified.Value, verified.Limit == Limit.Loss ? "" : Wording.Until(verified))
            : (change?.Predicted, change is null ? "" : "predicted");
        return Markup.Of($"{(move is { } known ? Wording.Move(known) : "")} <small>{remark}</small>");
    }
}
