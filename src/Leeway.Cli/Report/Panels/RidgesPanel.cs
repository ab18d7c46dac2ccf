using Leeway.Cli.Report.Charts;
using Leeway.Cli.Summary;
using Leeway.Cli.Terminal;

namespace Leeway.Cli.Report.Panels;

/// <summary>The joint moves that cost least, and how much of each the real model allows.</summary>
internal static class RidgesPanel
{
    /// <summary>The first few are the ones that a designer can use.</summary>
    private const int MostRidges = 5;

    /// <summary>The bars reach this many steps.</summary>
    private const double FullBar = 1.5;

    public static Panel? Of(ResultSummary summary)
    {
        var ridges = summary.Leeway.Ridges;
        var rest = ridges.Count > MostRidges
            ? $" These are the first {Figures.Of(MostRidges)} of {Figures.Of(ridges.Count)}."
            : "";
        var correction = summary.HasActiveConstraint ? $" {RidgeSummary.Correction}" : "";
        return ridges.Count == 0 || summary.Variables.Count < 2 ? null : new Panel("Ridges")
            .Lead($"Joint moves, the least sensitive first.{correction} Each step is predicted to spend the loss, "
                + $"and the bars show how much of it the real model allows.{rest}")
            .Add(Table.Of(["", "step", "allowed forwards", "allowed in reverse"], ridges.Take(MostRidges).Select(Row)));

        Markup[] Row(Ridge ridge, int k) =>
            [Table.Text(Figures.Of(k + 1)), Step(summary, ridge), Reach(ridge.Forward), Reach(ridge.Backward)];
    }

    private static Markup Step(ResultSummary summary, Ridge ridge)
    {
        var moves = RidgeSummary.Moves(summary.Result, ridge).OrderByDescending(move => move.Weight)
            .Select(move => $"{move.Name}\u00a0{Wording.Signed(move.Change)}\u00a0{summary.UnitOf(move.Name)}".TrimEnd());
        return Markup.Of($"{Wording.List(moves)} <small>{(ridge.Flat ? "(flat: only a direction)" : "")}</small>");
    }

    private static Markup Reach(RangeEnd? end) => end is null ? Markup.Of($"<small>{Wording.CauseOf(end)}</small>")
        : Bar.Labelled(
            Bar.Filled((end.Value ?? FullBar) / FullBar, "alone", width: 70),
            end.Value is { } times ? RidgeSummary.Amount(times) : "", Wording.Until(end));
}
