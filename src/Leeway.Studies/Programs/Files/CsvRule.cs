using System.Buffers;
using Leeway.Studies.Text;
using static System.FormattableString;

namespace Leeway.Studies.Programs.Files;

/// <summary>
/// A cell of a table. The header is the line that has the column above numbers, and shows what separates the cells.
/// </summary>
internal sealed record CsvRule(string Column, int Row) : OutputRule
{
    /// <summary>The comma comes late, as it may be part of a name or a number where one of the others separates.</summary>
    private static readonly char[] Separators = ['\t', ';', '|', ',', ' '];

    private static readonly SearchValues<char> Ruling = SearchValues.Create(" \t,;|-=\u001A");

    protected override string Stated => FormattableString.Invariant($"column {Row} {Column}");

    protected override string Find(string text)
    {
        var tables = Tables(text);
        return (tables.Count > 1 ? tables.FindAll(HasNumbers) : tables) switch
        {
            [var table] => Cell(table),
            [] when tables.Count > 0 => Cell(tables[^1]),
            [] => throw new FormatException($"no line is a header with the column {Excerpt.Quote(Column)}"),
            _ => throw new FormatException($"more than one table has the column {Excerpt.Quote(Column)}; use a pattern"),
        };
    }

    /// <summary>Blank lines, rules of dashes and comments are not rows.</summary>
    private static bool IsRow(string line) =>
        line.AsSpan().ContainsAnyExcept(Ruling) && !Csv.IsComment(line);

    private static string[]? Cells(string line, char separator) => Csv.Row(line, separator, out _);

    /// <summary>
    /// Each line that names the column, with the lines under it. Some are only titles. A header that is repeated, as at the
    /// top of each page, continues its table.
    /// </summary>
    private List<Block> Tables(string text)
    {
        var tables = new List<Block>();
        foreach (var line in text.Split('\n'))
        {
            if (Header(line) is { } header && (tables.Count == 0 || !header.Names.Any(PrintedNumber.IsMeant)))
            {
                if (tables.Count == 0 || !tables[^1].Names.SequenceEqual(header.Names))
                {
                    tables.Add(header);
                }
            }
            else if (tables.Count > 0 && IsRow(line))
            {
                tables[^1].Lines.Add(line);
            }
        }

        return tables;
    }

    private Block? Header(string line)
    {
        // With a single column no separator shows. The first is then taken, which leaves a decimal comma whole.
        foreach (var separator in line.Contains(Column, StringComparison.OrdinalIgnoreCase) ? Separators : [])
        {
            if (Cells(line.TrimStart('#', '%', ' '), separator) is { } names && names.Any(IsColumn)
                && (separator != ' ' || line.AsSpan().IndexOfAny(",;") < 0))
            {
                return new(separator, names, []);
            }
        }

        return null;
    }

    private bool IsColumn(string name) => name.Equals(Column, StringComparison.OrdinalIgnoreCase);

    private bool HasNumbers(Block table) => table.Lines.Exists(line => Cells(line, table.Separator) is { } cells
        && cells.Length == table.Names.Length && PrintedNumber.IsMeant(cells[Array.FindIndex(table.Names, IsColumn)]));

    private string Cell(Block table)
    {
        var names = table.Names;
        var exact = names.Index().Where(name => name.Item == Column).ToList();
        if ((exact.Count > 0 ? exact : [.. names.Index().Where(name => IsColumn(name.Item))]) is not [var (column, _)])
        {
            throw new FormatException($"more than one column is named {Excerpt.Quote(Column)}");
        }

        // A row of another length was cut short, or split at its decimal commas: its cells are not under their names.
        var cells = Cells(Pick(table.Lines, Row, "row"), table.Separator)
            ?? throw new FormatException(Invariant($"row {Row} has a quote that is not closed"));
        var needed = Array.FindLastIndex(names, name => name.Length > 0) + 1;
        return cells.Length > column && cells.Length >= needed
            && cells.Skip(needed).All(cell => cell.Length == 0 || cells.Length == names.Length)
            ? cells[column]
            : throw new FormatException(Invariant($"row {Row} has {cells.Length} cells, but the header has {names.Length}"));
    }

    private sealed record Block(char Separator, string[] Names, List<string> Lines);
}
