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
        var rest = ridges.Count > MostRidges
            ? $" These are the first {Figures.Of(MostRidges)} of {Figures.Of(ridges.Count)}."
            : "";
        var correction = result["constraints"].Members.Values.Any(constraint => constraint["active"].Flag)
            ? " They follow the binding constraints, with a correction back onto any that curve."
            : "";
        return ridges.Count == 0 || result.Variables.Count < 2 ? null : new Panel("Ridges")
            .Lead($"Joint moves, the least sensitive first.{correction} Each step is predicted to spend the loss, "
                + $"and the bars show how much of it the real model allows.{rest}")
            .Add(Table.Of(["", "step", "allowed forwards", "allowed in reverse"], ridges.Take(MostRidges).Select(Row)));

        Markup[] Row(Node ridge, int k) =>
            [Table.Text(Figures.Of(k + 1)), Step(result, ridge), Reach(ridge, "forward"), Reach(ridge, "backward")];
    }

    private static Markup Step(SavedResult result, Node ridge)
    {
        var parts = result.Variables.Values.Select(Part).Where(part => part.Change != 0)
            .OrderByDescending(part => part.Weight).ToList();
        var moves = parts.Where(part => part.Weight >= Negligible * parts[0].Weight)
            .Select(part => $"{part.Variable.Name}\u00a0{Wording.Signed(part.Change)}\u00a0{part.Variable.Unit}".TrimEnd());
        return Markup.Of($"{Wording.List(moves)} <small>{(ridge["flat"].Flag ? "(flat: only a direction)" : "")}</small>");

        // A change is weighed against the variable's own size, so that the order does not depend on units.
        (SavedVariable Variable, double Change, double Weight) Part(SavedVariable variable)
        {
            var change = ridge["step"][variable.Name].Number ?? 0;
            var size = Math.Abs(variable.Value) + (variable.Reach ?? 0);
            return (variable, change, Math.Abs(change) / (size + Math.Abs(change)));
        }
    }

    private static Markup Reach(Node ridge, string way)
    {
        var limit = ridge[$"{way}_limit"].Text;
        var amount = ridge[way].Number is not { } times ? "" : times < 2
            ? Wording.Percent(times)
            : $"{Wording.Rough(times)} times";
        return limit is null ? Markup.Of($"<small>not checked</small>")
            : Bar.Labelled(
                Bar.Filled((ridge[way].Number ?? FullBar) / FullBar, "alone", width: 70), amount, Wording.Until(limit));
    }
}
