namespace Leeway.Problems;

/// <summary>What stands at the head of a table's column, such as "Flow rate (m³/h)", and the names that it answers to.</summary>
internal sealed class Heading
{
    /// <summary>What may stand between a name and a unit that is not in brackets.</summary>
    private static readonly string[] UnitMarks = [",", " / ", " in "];

    public Heading(string text)
    {
        (Text, Name) = (text, AsName(text));
        if (text.AsSpan().IndexOfAny('(', '[') is > 0 and var open && text[^1] is ')' or ']')
        {
            (Name, Unit) = (AsName(text[..open]), text[(open + 1)..^1].Trim());
        }
        else if (UnitMarks.Select(mark => text.Split(mark, StringSplitOptions.TrimEntries))
            .FirstOrDefault(parts => parts is [_, var last] && !last.Contains(' ')) is [var name, var unit])
        {
            (Name, Unit) = (AsName(name), unit);
        }
    }

    public string Text { get; }

    /// <summary>The heading without its unit, with _ between its words: "Flow_rate".</summary>
    public string Name { get; }

    public string? Unit { get; }

    /// <summary>
    /// How well a name in a formula fits: 3 exactly, 2 but for case and _, 1 if it takes in the unit too, and 0 not at all.
    /// </summary>
    public int Fit(string name) =>
        name == Name || name == Text ? 3 : Alike(name, Name) ? 2 : Unit is not null && Alike(name, AsName(Text)) ? 1 : 0;

    private static string AsName(string text) => string.Join('_', Names.WordsIn(text));

    private static bool Alike(string first, string second) =>
        first.Replace("_", "").Equals(second.Replace("_", ""), StringComparison.OrdinalIgnoreCase);
}
