using Leeway.Studies.Text;

namespace Leeway.Studies.Toml;

/// <summary>
/// A key and its value, with their places in the file. Headers, dotted keys and inline tables all give the same entries.
/// Each <c>As</c> method returns the value as one kind, or throws a <see cref="StudyException"/> that points at it.
/// </summary>
internal sealed class Entry(SourceText source, Entry? parent, string key, int keyOffset, int valueOffset, object? value)
{
    public SourceText Source => source;

    /// <summary>The last key of the path. An item of a list has its number, from 1.</summary>
    public string Key => key;

    public Entry? Parent => parent;

    public int KeyOffset => keyOffset;

    public int ValueOffset => valueOffset;

    /// <summary>A <see cref="Table"/>, a list of entries, a string, a double or a bool; null for a date or time.</summary>
    public object? Value => value;

    public int Depth { get; } = parent is null ? 0 : parent.Depth + 1;

    /// <summary>The whole path of keys, quoted for a message.</summary>
    public string Name => Excerpt.Quote(Path);

    private string Path => parent is { Depth: > 0 } ? $"{parent.Path}.{key}" : key;

    public StudyException Fault(string cause) => source.Fault(valueOffset, cause);

    public StudyException KeyFault(string cause) => source.Fault(keyOffset, cause);

    /// <summary>A table whose keys are the user's own names.</summary>
    public Table AsTable() => value as Table ?? throw Mismatch("a table");

    /// <summary>A table that may have only the keys given.</summary>
    public Table AsTable(params string[] known)
    {
        var table = AsTable();
        if (table.Entries.FirstOrDefault(entry => !known.Contains(entry.Key)) is { } unknown)
        {
            var within = parent is null ? "" : $" in {Name}";
            throw unknown.KeyFault($"unknown key {Excerpt.Quote(unknown.Key)}{within}{Choices.Hint(unknown.Key, known)}");
        }

        return table;
    }

    /// <summary>The entry under a key that this table must have.</summary>
    public Entry Required(string child, string example) =>
        AsTable()[child] ?? throw KeyFault($"{Name} has no '{child}'; add one, such as {child} = {example}");

    public IReadOnlyList<Entry> AsList() => value as List<Entry> ?? throw Mismatch("a list in square brackets");

    public string AsText() => value as string ?? throw Mismatch("text in quotes");

    public bool AsBoolean() => value as bool? ?? throw Mismatch("true or false, without quotes");

    /// <summary>A formula in quotes, or a bare number as the formula that gives it.</summary>
    public string AsFormula() => value switch
    {
        string formula => formula,
        double => NumberText.Exact(AsNumber()),
        _ => throw Mismatch("a formula in quotes"),
    };

    public double AsNumber() => AsNumberOrInfinity() is var number && double.IsFinite(number)
        ? number
        : throw Fault($"{Name} must be a finite number, not infinity");

    public double AsNumberOrInfinity() => value switch
    {
        double.NaN => throw Fault($"{Name} must be a number, not NaN"),
        double number => number,
        string text when NumberText.Parse(text) is not null => throw Fault($"{Name} must be a number; remove the quotes"),
        string text => throw Fault($"{Name} must be a number: {NumberText.Complaint(text)}"),
        _ => throw Mismatch("a number"),
    };

    /// <summary>The number before the sign in text such as "5%"; null if the value is no such text.</summary>
    public double? AsPercentage() => value is string text && text.TrimEnd() is [.. var amount, '%']
        ? NumberText.Parse(amount.Trim()) ?? throw Fault(NumberText.Complaint(amount))
        : null;

    /// <summary>A number, or a percentage in quotes as a share.</summary>
    public double AsShare() => AsPercentage() / 100 ?? AsNumber();

    /// <summary>A number or the number in a percentage, which is 0 or more.</summary>
    public double AsAmount() =>
        (AsPercentage() ?? AsNumber()) is >= 0 and var amount ? amount : throw Fault($"{Name} must be 0 or more");

    public double AsPositive() => AsNumber() is > 0 and var number ? number : throw Fault($"{Name} must be above 0");

    public int AsCount() => AsNumber() is >= 1 and <= int.MaxValue and var number && double.IsInteger(number)
        ? (int)number
        : throw Fault($"{Name} must be a whole number from 1 to {int.MaxValue}");

    public T AsChoice<T>(Vocabulary<T> words)
        where T : struct, Enum => words.Find(AsText()) ?? throw Fault(words.Complaint(AsText()));

    /// <summary>This entry and all within it, at the same places in the file but under another path of keys.</summary>
    public Entry CopyUnder(Entry other)
    {
        var copy = new Entry(
            source, other, key, keyOffset, valueOffset,
            value switch { Table => new Table(), List<Entry> => new List<Entry>(), _ => value });
        foreach (var inner in (value as Table)?.Entries ?? [])
        {
            copy.AsTable().Add(inner.CopyUnder(copy));
        }

        (copy.Value as List<Entry>)?.AddRange(AsList().Select(item => item.CopyUnder(copy)));
        return copy;
    }

    private StudyException Mismatch(string wanted)
    {
        var found = value switch
        {
            Table => "a table",
            List<Entry> => "a list",
            string => "text",
            double => "a number",
            bool => "true or false",
            _ => "a date or time",
        };
        return Fault($"{Name} must be {wanted}, not {found}");
    }
}
