using Leeway.Cli.Summary;
using Leeway.Cli.Terminal;

namespace Leeway.Cli.Sections;

/// <summary>After a multilevel search: which subsystems limit the design, and what each asks of those above it.</summary>
internal static class SubsystemsSection
{
    /// <summary>As many as the list of prices shows.</summary>
    private const int MostRows = 15;

    /// <summary>More names than this in a cell would not fit a line.</summary>
    private const int MostNames = 3;

    public static void Write(Screen screen, Result result)
    {
        if (result.Multilevel is not { Subsystems.Count: > 0 } found)
        {
            return;
        }

        var ranked = found.Subsystems.Select(pair => new SubsystemSummary(pair.Key, pair.Value))
            .OrderByDescending(each => each.Path == found.Limiting).ThenByDescending(each => each.Found.Price).ToList();
        screen.Heading(found.Limiting is { } path ? $"Subsystems: {path} limits the design most" : "Subsystems");
        screen.Table(
            ["subsystem", "1% is worth", "held by", "asks for"], ranked,
            each => [each.Path, each.Worth, Few([.. each.Binding]), Few([.. each.Asks])], MostRows, "subsystem");
    }

    private static string Few(string[] names) =>
        string.Join(", ", names.Take(MostNames)) + (names.Length > MostNames ? ", ..." : "");
}
