using Leeway.Cli.Terminal;
using Leeway.Studies;

namespace Leeway.Cli.Summary;

/// <summary>Phrases that recur on the screen and in reports.</summary>
internal static class Wording
{
    /// <summary>A sentence with more names than this is no longer read.</summary>
    public const int MostNames = 6;

    /// <summary>The warning beside ranges that were found without a loss.</summary>
    public const string NotJudged =
        "The objective was not judged, and may be far worse at these ends: give the loss in its units.";

    /// <summary>Prices and sensitivities are slopes, so they are put into words for a change of this share.</summary>
    private const double SampleShare = 0.01;

    /// <summary>"a, b and c", or "a, b and 7 more".</summary>
    public static string List(IEnumerable<string> items)
    {
        var all = items.ToList();
        List<string> shown = all.Count > MostNames
            ? [.. all[..(MostNames - 1)], $"{Figures.Of(all.Count - MostNames + 1)} more"]
            : all;
        return shown.Count > 1 ? $"{string.Join(", ", shown[..^1])} and {shown[^1]}" : string.Concat(shown);
    }

    /// <summary>What ends a range.</summary>
    public static string CauseOf(RangeEnd? end) => end?.Limit switch
    {
        null => "not checked",
        Limit.Loss => "the loss",
        Limit.Bound => "its bound",
        Limit.Constraint => end.Constraint ?? "",
        Limit.Failure => "model failure",
        Limit.Unknown => "may go further",
        _ => "no limit found",
    };

    /// <summary>Whether a range is known to stop at this end.</summary>
    public static bool IsFirm(RangeEnd? end) => end?.Limit is not (null or Limit.None or Limit.Unknown);

    /// <summary>What ends a move of a limit or along a ridge, after its distance.</summary>
    public static string Until(RangeEnd end) =>
        end.Limit == Limit.Bound ? "to a bound" : (IsFirm(end) ? "to " : "") + CauseOf(end);

    public static string Bound(string variable, BoundSide side) => $"{variable} ({Words.Of(side)})";

    /// <summary>A change of a limit, as "up by 3".</summary>
    public static string Move(double change, int digits = Figures.Rough, string hedge = "") =>
        change == 0 ? "not at all" : $"{(change > 0 ? "up" : "down")} by {hedge}{Figures.Of(Math.Abs(change), digits)}";

    public static string Runaway(int sign) =>
        sign > 0 ? "rises without limit, and has no max" : "falls without limit, and has no min";

    /// <summary>A percentage of a value that is 0 or negative would mislead, so such a value is changed by a unit.</summary>
    public static bool IsByShare(double value) => value > 0;

    public static double SampleChange(double value) => IsByShare(value) ? SampleShare * value : 1;

    public static string IfAny(double? value) => value is null ? "" : Figures.Of(value);

    public static string Rough(double? value) => Figures.Of(value, Figures.Rough);

    public static string Signed(double? value, int digits = Figures.Rough) => (value > 0 ? "+" : "") + Figures.Of(value, digits);

    public static string Percent(double share) => $"{Figures.Of(100 * share, Math.Abs(share) < 1 ? 2 : Figures.Rough)}%";
}
