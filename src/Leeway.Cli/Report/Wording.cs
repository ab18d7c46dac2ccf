using Leeway.Cli.Terminal;

namespace Leeway.Cli.Report;

/// <summary>Phrases that recur on the page.</summary>
internal static class Wording
{
    /// <summary>A sentence with more names than this is no longer read.</summary>
    public const int MostNames = 6;

    /// <summary>"a, b and c", or "a, b and 7 more".</summary>
    public static string List(IEnumerable<string> items)
    {
        var all = items.ToList();
        List<string> shown = all.Count > MostNames
            ? [.. all[..(MostNames - 1)], $"{Figures.Of(all.Count - MostNames + 1)} more"]
            : all;
        return shown.Count > 1 ? $"{string.Join(", ", shown[..^1])} and {shown[^1]}" : string.Concat(shown);
    }

    /// <summary>What ends a range, in words.</summary>
    public static string CauseOf(string? limit) => limit switch
    {
        null => "",
        "loss" => "the loss",
        "bound" => "a bound",
        "failure" => "model failure",
        "none" => "no limit found",
        "unknown" => "may go further",
        _ => limit[(limit.IndexOf(':') + 1)..],
    };

    /// <summary>The same after a distance.</summary>
    public static string Until(string? limit) => (limit is null or "none" or "unknown" ? "" : "to ") + CauseOf(limit);

    public static string Rough(double? value) => Figures.Of(value, Figures.Rough);

    public static string Signed(double? value) => (value > 0 ? "+" : "") + Rough(value);

    public static string Percent(double share) => $"{Figures.Of(100 * share, Math.Abs(share) < 1 ? 2 : Figures.Rough)}%";
}
