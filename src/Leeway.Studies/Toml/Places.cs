using System.Globalization;
using Leeway.Problems;

namespace Leeway.Studies.Toml;

/// <summary>Finds the line and column of a fault that the library reports by its path of keys.</summary>
internal static class Places
{
    /// <summary>The fault at the deepest entry on its path that the file has.</summary>
    public static StudyException Locate(Entry root, ProblemException fault)
    {
        var entry = root;
        foreach (var key in fault.Place.Keys)
        {
            entry = Child(entry, key) is { } child ? child : entry;
        }

        var cause = fault.Place.Subsystem is [_, ..] path ? $"in subsystem {path}: {fault.Cause}" : fault.Cause;
        if (fault.Place.Offset is { } index && FormulaOf(entry) is { } formula)
        {
            return root.Source.Fault(OffsetInString(root.Source.Text, formula.ValueOffset, index), cause);
        }

        return entry.KeyFault(cause);
    }

    private static Entry? Child(Entry entry, string key) => entry.Value switch
    {
        Table table => table[key] ?? table[Names.WithoutIndices(key)],
        List<Entry> items => items.Find(item => item.Key == key),
        _ => null,
    };

    /// <summary>The library does not know whether a formula was written bare or in a table with its settings.</summary>
    private static Entry? FormulaOf(Entry entry) =>
        (Child(entry, "rule") ?? Child(entry, "formula") ?? entry) is { Value: string } formula ? formula : null;

    /// <summary>Where a character of a string's value stands in the file, given the offset of the opening quote.</summary>
    private static int OffsetInString(string text, int opening, int index)
    {
        var quote = text[opening];
        var isMultiline = text.AsSpan(opening).StartsWith([quote, quote, quote]);
        var at = opening + (isMultiline ? 3 : 1);
        at += isMultiline && text[at] == '\n' ? 1 : 0;
        while (at < text.Length)
        {
            var (written, meant) = quote == '"' && text[at] == '\\' ? Escape(text.AsSpan(at)) : (1, 1);
            if (meant > index)
            {
                break;
            }

            (at, index) = (at + written, index - meant);
        }

        return at;
    }

    /// <summary>An escape's length in the file, and how many UTF-16 characters it stands for.</summary>
    private static (int Written, int Meant) Escape(ReadOnlySpan<char> text) => text[1] switch
    {
        ' ' or '\t' or '\n' => (text.Length - text[1..].TrimStart(" \t\n").Length, 0),
        'x' => (4, 1),
        'u' => (6, 1),
        'U' => (10, int.Parse(text[2..10], NumberStyles.HexNumber, CultureInfo.InvariantCulture) > char.MaxValue ? 2 : 1),
        _ => (2, 1),
    };
}
