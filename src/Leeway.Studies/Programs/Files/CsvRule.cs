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

    protected override string Stated => FormattableString.Invariant($"column {Row} {Column}");

    protected override Finding Find(string text)
    {
        var (table, column, sorted) = Sort(text);
        var chosen = Pick(sorted.Rows, Row, "row");
        CheckEnd(sorted);
        return Value(chosen, table, column, Row);
    }

    /// <summary>A whole column leaves out a line of units above its rows, and totals under them.</summary>
    protected override IReadOnlyList<Finding> FindList(string text, int size)
    {
        var (table, column, sorted) = Sort(text);
        bool IsUnits(TableRow row) => Cells(row.Line.Text, table.Separator)?.Any(PrintedNumber.IsMeant) is false
            && !Alarm.IsIn(row.Line.Text);
        var rows = Row == All
            ? [.. sorted.Rows.SkipWhile(IsUnits).Reverse().SkipWhile(row => row.IsTotal).Reverse()]
            : sorted.Rows;
        CheckEnd(sorted);
        return [.. Take(rows, Row, size, "rows").Select((row, k) => Value(row, table, column, (Row == All ? 1 : Row) + k))];
    }

    private static string[]? Cells(string line, char separator) => Csv.Row(line, separator, out _);

    /// <summary>A separator at the end of the header begins no column.</summary>
    private static int Width(string[] names) => Array.FindLastIndex(names, name => name.Length > 0) + 1;

    private static string Cell(string line, Block table, int column, int position)
    {
        // A row of another length was cut short, or split at its decimal commas: its cells are not under their names.
        var cells = Cells(line, table.Separator)
            ?? throw new FormatException(Invariant($"row {position} has a quote that is not closed"));
        var (count, needed) = (table.Names.Length, Width(table.Names));
        return cells.Length > column && cells.Length >= needed
            && cells.Skip(needed).All(cell => cell.Length == 0 || cells.Length == count)
            ? cells[column]
            : throw new FormatException(
                Invariant($"row {position} has {cells.Length} cells, but the header has {count}: {Excerpt.Quote(line.Trim())}"));
    }

    private (Block Table, int Column, TableRows Sorted) Sort(string text)
    {
        var lines = Csv.Lines(text);
        var table = Choose(Tables(lines));
        var column = ColumnIn(table.Names);
        var sorted = new TableRows(table.Separator, Width(table.Names), column);
        foreach (var line in lines.Skip(table.Start + 1))
        {
            if (Header(line.Text)?.Names.SequenceEqual(table.Names) is true)
            {
                sorted.RepeatHeader();
            }
            else
            {
                sorted.Add(line);
            }
        }

        return (table, column, sorted);
    }

    private Finding Value(TableRow row, Block table, int column, int position)
    {
        var (chosen, doubt, isTotal) = row;
        doubt ??= isTotal && Row <= All ? "it seems to be a total" : null;
        var cell = Cell(chosen.Text, table, column, position);
        return doubt is null ? new(cell, chosen.Offset) : throw new FormatException(
            $"{Excerpt.Quote(chosen.Text.Trim())} may be no row of the table, as {doubt}; name another 'row', or use a pattern");
    }

    /// <summary>Rows can be counted back only from an end that is beyond doubt.</summary>
    private void CheckEnd(TableRows sorted)
    {
        if (Row <= All && sorted.Unfinished is { } cause)
        {
            throw new FormatException(cause);
        }

        if (Row < -1 && sorted.Trailing > 0 && sorted.Trailing < -Row)
        {
            throw new FormatException(Invariant(
                $"other lines follow the table, and row {Row} may be meant to count them; -1 is its last row, or count from 1"));
        }
    }

    /// <summary>Each line that names the column, with the lines under it. Some are only titles or remarks.</summary>
    private List<Block> Tables(List<Csv.Line> lines)
    {
        var tables = new List<Block>();
        foreach (var (index, (line, _)) in lines.Index())
        {
            if (Header(line) is { } header && (tables.Count == 0 || !header.Names.Any(PrintedNumber.IsMeant)))
            {
                if (tables.Count == 0 || !tables[^1].Names.SequenceEqual(header.Names))
                {
                    tables.Add(header with { Start = index });
                }
            }
            else if (tables.Count > 0 && !Csv.IsComment(line))
            {
                tables[^1].Lines.Add(line);
            }
        }

        return tables;
    }

    /// <summary>A later table counts even if its column has only words, since those may be the final answer.</summary>
    private Block Choose(List<Block> tables)
    {
        if (tables.Find(HasNumbers) is not { } first)
        {
            return tables.LastOrDefault()
                ?? throw new FormatException($"no line is a header with the column {Excerpt.Quote(Column)}");
        }

        bool IsRival(Block table) => table.Start > first.Start && !table.Names.SequenceEqual(first.Names) && (HasNumbers(table)
            || (table.Lines is [var line, ..] && Cells(line, table.Separator) is { } cells
                && cells.Length == table.Names.Length && cells.Any(PrintedNumber.IsMeant)));
        return tables.Exists(IsRival)
            ? throw new FormatException($"more than one table has the column {Excerpt.Quote(Column)}; use a pattern")
            : first;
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

    private int ColumnIn(string[] names)
    {
        var exact = names.Index().Where(name => name.Item == Column).ToList();
        return (exact.Count > 0 ? exact : [.. names.Index().Where(name => IsColumn(name.Item))]) is [var (column, _)]
            ? column
            : throw new FormatException($"more than one column is named {Excerpt.Quote(Column)}");
    }

    private sealed record Block(char Separator, string[] Names, List<string> Lines, int Start = 0);
}
