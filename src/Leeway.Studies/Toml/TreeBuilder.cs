using System.Globalization;
using Leeway.Studies.Text;
using Tomlyn;
using Tomlyn.Parsing;
using Tomlyn.Syntax;

namespace Leeway.Studies.Toml;

/// <summary>
/// Turns TOML into a tree of entries. Repeated keys are caught here and not by Tomlyn's validator, so that the message
/// can name both places and the depth is limited before any work that grows with it.
/// </summary>
internal static class TreeBuilder
{
    /// <summary>Tomlyn's own limit on brackets, applied to dotted keys as well.</summary>
    public const int MostLevels = 64;

    private static string TooDeep => $"tables and lists are nested more than {MostLevels} deep, which is the limit";

    public static Entry Build(SourceText source)
    {
        var document = Parse(source);
        var root = new Entry(source, parent: null, "", 0, 0, new Table());
        AddAll(root, document.KeyValues);
        foreach (var section in document.Tables)
        {
            AddAll(Open(root, section), section.Items);
        }

        return root;
    }

    private static DocumentSyntax Parse(SourceText source)
    {
        SyntaxFaults.RefuseBinary(source);
        try
        {
            var document = SyntaxParser.Parse(source.Text, source.Path, validate: false);
            return document.HasErrors ? throw SyntaxFaults.Explain(source, document.Diagnostics) : document;
        }
        catch (TomlException error)
        {
            throw error.Message.Contains("depth", StringComparison.OrdinalIgnoreCase)
                ? source.Fault(FirstBracketTooDeep(source.Text), TooDeep)
                : source.Fault(error.Offset ?? 0, $"not valid TOML: {error.Message}");
        }
        catch (ArgumentOutOfRangeException) when (source.Text.LastIndexOf('\\') is >= 0 and var last)
        {
            // Tomlyn fails as it tries to quote the end of the file.
            throw source.Fault(last, "the file ends after this backslash, inside text that is not closed");
        }
    }

    /// <summary>Tomlyn gives no position for this fault. Brackets in strings are counted too, but those come in pairs.</summary>
    private static int FirstBracketTooDeep(string text)
    {
        for (int at = 0, depth = 0; at < text.Length; at++)
        {
            depth += text[at] is '[' or '{' ? 1 : text[at] is ']' or '}' ? -1 : 0;
            if (depth >= MostLevels)
            {
                return at;
            }
        }

        return 0;
    }

    private static void AddAll(Entry table, SyntaxList<KeyValueSyntax> pairs)
    {
        foreach (var pair in pairs)
        {
            Add(table, pair);
        }
    }

    private static void Add(Entry table, KeyValueSyntax? pair)
    {
        if (pair is not { Key: { } path, Value: { } value })
        {
            throw table.Source.Fault(pair?.Span.Offset ?? table.ValueOffset, "expected key = value");
        }

        var (owner, key) = Descend(table, path);
        if (owner.AsTable()[key.Text] is { } earlier)
        {
            throw Repeated(earlier, key);
        }

        owner.AsTable().Add(Convert(owner, key, value));
    }

    /// <summary>The table that a <c>[header]</c> or <c>[[header]]</c> opens.</summary>
    private static Entry Open(Entry root, TableSyntaxBase section)
    {
        var (owner, key) = Descend(root, section.Name ?? throw root.Source.Fault(section.Span.Offset, "expected a table's name"));
        if (section is TableArraySyntax)
        {
            var list = owner.AsTable()[key.Text] ?? Attach(owner, key, new List<Entry>());
            var items = list.Value as List<Entry> ?? throw Repeated(list, key);
            items.Add(Create(list, ItemKey(items, key.Offset), key.Offset, new Table()));
            return items[^1];
        }

        var entry = owner.AsTable()[key.Text] ?? Attach(owner, key, new Table());
        if (entry.Value is not Table { HasHeader: false, IsClosed: false } table)
        {
            throw Repeated(entry, key);
        }

        table.HasHeader = true;
        return entry;
    }

    /// <summary>Follows a dotted key to the table that holds its last part, making tables on the way.</summary>
    private static (Entry Owner, Key Last) Descend(Entry table, KeySyntax path)
    {
        var key = KeyOf(path.Key);
        foreach (var part in path.DotKeys)
        {
            var next = table.AsTable()[key.Text] ?? Attach(table, key, new Table());
            table = next.Value switch
            {
                Table { IsClosed: false } => next,
                List<Entry> and [.., { Value: Table { IsClosed: false } } latest] => latest,
                _ => throw Repeated(next, key),
            };
            key = KeyOf(part.Key);
        }

        return (table, key);
    }

    private static Entry Convert(Entry owner, Key key, ValueSyntax syntax)
    {
        var entry = Create(owner, key, syntax.Span.Offset, ValueOf(owner.Source, syntax));
        if (syntax is InlineTableSyntax inline)
        {
            foreach (var item in inline.Items)
            {
                Add(entry, item.KeyValue);
            }

            entry.AsTable().IsClosed = true;
        }
        else if (syntax is ArraySyntax array && entry.Value is List<Entry> items)
        {
            foreach (var value in array.Items.Select(item => item.Value).OfType<ValueSyntax>())
            {
                items.Add(Convert(entry, ItemKey(items, value.Span.Offset), value));
            }
        }

        return entry;
    }

    private static object? ValueOf(SourceText source, ValueSyntax syntax) => syntax switch
    {
        InlineTableSyntax => new Table(),
        ArraySyntax => new List<Entry>(),
        StringValueSyntax text => text.Value ?? "",
        IntegerValueSyntax whole => (double)whole.Value,
        FloatValueSyntax { Token.TokenKind: TokenKind.Float } number when double.IsInfinity(number.Value) =>
            throw source.Fault(syntax.Span.Offset, "this number is too large; the largest is about 1.8e308"),
        FloatValueSyntax number => number.Value,
        BooleanValueSyntax flag => flag.Value,
        _ => null,
    };

    private static Entry Attach(Entry owner, Key key, object container)
    {
        var entry = Create(owner, key, key.Offset, container);
        owner.AsTable().Add(entry);
        return entry;
    }

    private static Entry Create(Entry owner, Key key, int valueOffset, object? value) => owner.Depth < MostLevels
        ? new Entry(owner.Source, owner, key.Text, key.Offset, valueOffset, value)
        : throw owner.Source.Fault(key.Offset, TooDeep);

    private static Key KeyOf(BareKeyOrStringValueSyntax? syntax) =>
        new((syntax as BareKeySyntax)?.Key?.Text ?? (syntax as StringValueSyntax)?.Value ?? "", syntax?.Span.Offset ?? 0);

    private static Key ItemKey(List<Entry> items, int offset) =>
        new((items.Count + 1).ToString(CultureInfo.InvariantCulture), offset);

    private static StudyException Repeated(Entry earlier, Key again) => earlier.Source.Fault(
        again.Offset, $"{earlier.Name} is already given on line {earlier.Source.LineAt(earlier.KeyOffset)}; state it once");

    private readonly record struct Key(string Text, int Offset);
}
