using Leeway.Cli.Summary;
using Leeway.Cli.Terminal;

namespace Leeway.Cli.Sections;

/// <summary>How far each binding limit can be tightened before the loss is spent.</summary>
internal static class TighteningSection
{
    /// <summary>As many as the list of prices shows.</summary>
    private const int MostRows = 15;

    public static void Write(Screen screen, ResultSummary summary)
    {
        var limits = summary.Limits.FindAll(limit => limit.Tightening is not null);
        if (limits.Count == 0)
        {
            return;
        }

        var isVerified = limits.Exists(limit => limit.Tightening?.Verified is not null);
        var shown = ArraySummary.Thin(limits, limit => limit.Name, MostRows);
        screen.Heading("How far each limit could be tightened within the loss");
        screen.Table(
            ["limit", "by its price", "on the real model", "limited by"],
            shown.Select(limit => Row(limit.Name, limit.Tightening!, isVerified)));
        screen.Omitted(limits.Count - shown.Count, "binding limit");
    }

    private static string[] Row(string name, LimitChange change, bool isVerified)
    {
        var end = isVerified ? DesignSection.End(change.Verified, Figures.Rough) : ["", ""];
        return
        [
            name,
            change.Predicted is { } predicted ? Wording.Move(predicted) : "no price",
            change.Verified?.Value is { } verified ? Wording.Move(verified) : end[0],
            end[1],
        ];
    }
}
