using Leeway.Cli.Report.Charts;
using Leeway.Cli.Summary;

namespace Leeway.Cli.Report.Panels;

/// <summary>Why a study has no optimum: the limits that conflict, or the variables that run away.</summary>
internal static class ConflictPanel
{
    private const int MostRows = 15;

    public static Panel? Of(ResultSummary summary) => summary.Result switch
    {
        { Conflict: { Constraints.Count: > 0 } conflict } => Conflict(new(summary, conflict)),
        { Runaways: { Count: > 0 } runaways } => new Panel("What runs away").Add(Table.Folded(
            ["variable", ""], runaways.ToList(), pair => [Table.Name(pair.Key), Table.Text(Wording.Runaway(pair.Value))],
            MostRows, "variable")),
        _ => null,
    };

    private static Panel Conflict(ConflictSummary conflict)
    {
        var largest = conflict.Limits.Max(each => Math.Abs(each.Share));
        string[] headings = ["limit", "stands at", "would have to go", "to#", "as a share of the limit"];
        return new Panel("The conflict")
            .Lead($"{conflict.Finding}. Like an optimum, that is a local finding. {conflict.Remedy}".TrimEnd())
            .Add(Table.Folded(headings, conflict.Limits, Row, MostRows, "limit"));

        Markup[] Row(ConflictingLimit each) =>
        [
            Table.Name(each.Limit.Name), Table.Text(Page.Typeset(each.Limit.Rule)), Table.Text(each.Move),
            Table.Text(Wording.IfAny(each.Limit.Limit + each.Give)),
            each.Share == 0 ? new() : Bar.Labelled(Bar.Signed(each.Share / largest, "worse"), Wording.Percent(each.Share)),
        ];
    }
}
