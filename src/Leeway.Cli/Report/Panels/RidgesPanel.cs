using Leeway.Cli.Report.Charts;
using Leeway.Cli.Report.Saved;
using Leeway.Cli.Terminal;

namespace Leeway.Cli.Report.Panels;

/// <summary>The joint moves that cost least, and how much of each the real model allows.</summary>
internal static class RidgesPanel
{
    /// <summary>The first few are the ones that a designer can use.</summary>
    private const int MostRidges = 5;

    /// <summary>A part of a step this much smaller than the largest is rounding error.</summary>
    private const double Negligible = 1e-5;

    /// <summary>The bars reach this many steps.</summary>
    private const double FullBar = 1.5;

    public static Panel? Of(SavedResult result)
    {
        var ridges = result["leeway"]["ridges"].Items;
        var rest = ridges.Count > MostRidges ? $" These are the first {Figures.Of(MostRidges)} of {Figures.Of(ridges.Count)}." : "";
        var correction = result["constraints"].Members.Values.Any(constraint => constraint["active"].Flag)
            ? " They follow the binding constraints, with a correction back onto any that curve."
            : "";
        return ridges.Count == 0 || result.Variables.Count < 2 ? null : new Panel("Ridges")
            .Lead($"Joint moves, the least sensitive first.{correction} Each step is predicted to spend the loss, "
                + $"and the bars show how much of it the real model allows.{rest}")
            .Add(Table.Of(
                ["", "step", "allowed forwards", "allowed in reverse"],
                ridges.Take(MostRidges).Select((ridge, k) =>
                    (Markup[])[Table.Text(Figures.Of(k + 1)), Step(result, ridge), Reach(ridge, "forward"), Reach(ridge, "backward")])));
    }

    private static Markup Step(SavedResult result, Node ridge)
    {
        // A change is weighed against the variable's own size, so that the order does not depend on units.
        var parts = result.Variables.Values.Select(variable => (Variable: variable, Change: ridge["step"][variable.Name].Number ?? 0))
            .Where(part => part.Change != 0).Select(part => (part.Variable, part.Change, Weight: Math.Abs(part.Change)
                / (Math.Abs(part.Variable.Value) + (result["leeway"]["alone"][part.Variable.Name]["predicted"].Number ?? 0) + Math.Abs(part.Change))))
            .OrderByDescending(part => part.Weight).ToList();
        var moves = parts.Where(part => part.Weight >= Negligible * parts[0].Weight)
            .Select(part => $"{part.Variable.Name}\u00a0{Wording.Signed(part.Change)}\u00a0{part.Variable.Unit}".TrimEnd());
        return Markup.Of($"{Wording.List(moves)} <small>{(ridge["flat"].Flag ? "(flat: only a direction)" : "")}</small>");
    }

    private static Markup Reach(Node ridge, string way)
    {
        var limit = ridge[$"{way}_limit"].Text;
        var amount = ridge[way].Number switch { null => "", < 2 and var share => Wording.Percent(share), var times => $"{Wording.Rough(times)} times" };
        return limit is null ? Markup.Of($"<small>not checked</small>")
            : Bar.Labelled(Bar.Filled((ridge[way].Number ?? FullBar) / FullBar, "alone", width: 70), amount, Wording.Until(limit));
    }
}
