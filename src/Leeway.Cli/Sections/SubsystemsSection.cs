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

        var ranked =
            found.Subsystems.OrderByDescending(pair => pair.Key == found.Limiting).ThenByDescending(pair => pair.Value.Price);
        screen.Heading(found.Limiting is { } path ? $"Subsystems: {path} limits the design most" : "Subsystems");
        screen.Table(
            ["subsystem", "1% is worth", "held by", "asks for"], ranked.Take(MostRows).Select(pair => Row(pair.Key, pair.Value)));
        screen.Omitted(found.Subsystems.Count - MostRows, "subsystem");
    }

    private static string[] Row(string path, SubsystemResult subsystem) =>
    [
        path,
        subsystem.Price > 0 ? Figures.Of(subsystem.Price / 100, Figures.Rough) : "",
        Few([.. subsystem.Binding.Select(
            name => name.StartsWith(path + ".", StringComparison.Ordinal) ? name[(path.Length + 1)..] : name)]),
        Few([.. subsystem.Asks.Select(ask => $"{(ask.Value > 0 ? "more" : "less")} {ask.Key}")]),
    ];

    private static string Few(string[] names) =>
        string.Join(", ", names.Take(MostNames)) + (names.Length > MostNames ? ", ..." : "");
}
