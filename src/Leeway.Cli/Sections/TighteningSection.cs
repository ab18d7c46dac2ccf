using Leeway.Cli.Terminal;

namespace Leeway.Cli.Sections;

/// <summary>How far each binding limit can be tightened before the loss is spent.</summary>
internal static class TighteningSection
{
    /// <summary>As many as the list of prices shows.</summary>
    private const int MostRows = 15;

    public static void Write(Screen screen, Result result)
    {
        var tightening = result.Leeway.Tightening;
        var limits = tightening.Constraints.Select(pair => (Name: pair.Key, Change: pair.Value))
            .Concat(tightening.Bounds.Select(pair => (Name: $"{pair.Key} ({SideOf(pair.Key)})", Change: pair.Value)))
            .Where(limit => limit.Change is not { Predicted: null, Verified: null }).ToList();
        if (limits.Count == 0)
        {
            return;
        }

        var isVerified = limits.Exists(limit => limit.Change.Verified is not null);
        var shown = ArraySummary.Thin(limits, limit => limit.Name, MostRows);
        screen.Heading("How far each limit could be tightened within the loss");
        screen.Table(
            ["limit", "by its price", "on the real model", "limited by"],
            shown.Select(limit => Row(limit.Name, limit.Change, isVerified)));
        screen.Omitted(limits.Count - shown.Count, "binding limit");

        string SideOf(string name) => result.Bounds.GetValueOrDefault(name)?.Side == BoundSide.Max ? "max" : "min";
    }

    private static string[] Row(string name, LimitChange change, bool isVerified)
    {
        var end = isVerified ? DesignSection.End(change.Verified, Figures.Rough) : ["", ""];
        return
        [
            name,
            change.Predicted is { } predicted ? InWords(predicted) : "no price",
            change.Verified?.Value is { } verified ? InWords(verified) : end[0],
            end[1],
        ];
    }

    private static string InWords(double change) =>
        change == 0 ? "not at all" : $"{(change > 0 ? "up" : "down")} by {Figures.Of(Math.Abs(change), Figures.Rough)}";
}
