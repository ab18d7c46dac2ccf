using Leeway.Studies.Programs.Files;
using Leeway.Studies.Programs.Processes;
using Leeway.Studies.Toml;

namespace Leeway.Studies.Readers;

/// <summary>Reads the keys that say how a program shows that it has failed. Each takes one value or a list.</summary>
internal static class FailureReader
{
    public static int[] Statuses(Entry? entry) => entry is null ? [0] : [.. OneOrMore(entry).Select(Status).Distinct().Order()];

    public static double[] Values(Entry? entry) => entry is null ? [] : [.. OneOrMore(entry).Select(item => item.AsNumber())];

    public static FailureMarks Marks(Entry? entry) => entry?.Value is Table files
        ? new([], files.Entries.ToDictionary(FileName, Phrases))
        : new(entry is null ? [] : Phrases(entry), new Dictionary<string, string[]>());

    private static List<Entry> OneOrMore(Entry entry) => entry.Value switch
    {
        List<Entry> { Count: 0 } => throw entry.Fault($"{entry.Name} must have at least one item, or be left out"),
        List<Entry> items => items,
        _ => [entry],
    };

    private static int Status(Entry item) => item.AsNumber() switch
    {
        var number when number is < 0 or > int.MaxValue || !double.IsInteger(number) =>
            throw item.Fault("an exit status is a whole number, 0 or more"),
        var number when Transcript.IsInterruption((int)number) =>
            throw item.Fault("this status means that the program was ended from outside, so its outputs cannot be trusted"),
        var number => (int)number,
    };

    private static string FileName(Entry file) => file.Value is Table
        ? throw file.KeyFault("put a file's name in quotes if it has a dot, as in \"solver.log\" = \"DIVERGED\"")
        : FileProgramReader.Inside(file.Key, file);

    private static string[] Phrases(Entry entry) => [.. OneOrMore(entry).Select(item => string.IsNullOrWhiteSpace(item.AsText())
        ? throw item.Fault("blank text would mark every run as failed; give words that only a failed run prints")
        : item.AsText())];
}
