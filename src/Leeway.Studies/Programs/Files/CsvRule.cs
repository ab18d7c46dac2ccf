using Leeway.Studies.Text;
using Microsoft.VisualBasic.FileIO;
using static System.FormattableString;

namespace Leeway.Studies.Programs.Files;

/// <summary>A cell of a table. The header is the first line that has the column, and shows what separates the cells.</summary>
internal sealed record CsvRule(string Column, int Row) : OutputRule
{
    /// <summary>The comma comes late, as it may be part of a name or a number where one of the others separates.</summary>
    private static readonly string[] Separators = ["\t", ";", "|", ",", " "];

    protected override string Find(string text)
    {
        var lines = text.Split('\n');
        for (var at = 0; at < lines.Length; at++)
        {
            if (lines[at].Contains(Column, StringComparison.OrdinalIgnoreCase) && Header(lines[at]) is var (separator, names))
            {
                return Cell(string.Join('\n', lines.Skip(at + 1).Where(IsRow)), separator, names);
            }
        }

        throw new FormatException($"no line is a header with the column {Excerpt.Quote(Column)}");
    }

    /// <summary>Blank lines, rules of dashes and comments are not rows.</summary>
    private static bool IsRow(string line) => line.AsSpan().ContainsAnyExcept(" \t,;|-=\u001A") && !line.TrimStart().StartsWith('#');

    private static List<string[]> Rows(string text, string separator)
    {
        using var parser = new TextFieldParser(new StringReader(text)) { Delimiters = separator == " " ? [" ", "\t"] : [separator] };
        var rows = new List<string[]>();
        while (parser.ReadFields() is { } cells)
        {
            rows.Add(separator == " " ? [.. cells.Where(cell => cell.Length > 0)] : cells);
        }

        return rows;
    }

    private (string Separator, string[] Names)? Header(string line)
    {
        // With a single column no separator shows. The first is then taken, which leaves a decimal comma whole.
        foreach (var separator in Separators)
        {
            try
            {
                if (Rows(line.TrimStart('#', '%', ' '), separator) is [var names] && names.Any(IsColumn)
                    && (separator != " " || line.AsSpan().IndexOfAny(",;") < 0))
                {
                    return (separator, names);
                }
            }
            catch (MalformedLineException)
            {
                // Its quotes make no sense with this separator.
            }
        }

        return null;
    }

    private bool IsColumn(string name) => name.Equals(Column, StringComparison.OrdinalIgnoreCase);

    private string Cell(string body, string separator, string[] names)
    {
        var exact = names.Index().Where(name => name.Item == Column).ToList();
        if ((exact.Count > 0 ? exact : [.. names.Index().Where(name => IsColumn(name.Item))]) is not [var (column, _)])
        {
            throw new FormatException($"more than one column is named {Excerpt.Quote(Column)}");
        }

        try
        {
            // A row of another length was cut short, or split at its decimal commas: its cells are not under their names.
            var cells = Pick(Rows(body, separator).FindAll(row => !row.SequenceEqual(names)), Row, "row");
            var needed = Array.FindLastIndex(names, name => name.Length > 0) + 1;
            return cells.Length >= needed && cells.Skip(needed).All(cell => cell.Length == 0 || cells.Length == names.Length)
                ? cells[column]
                : throw new FormatException(Invariant($"row {Row} has {cells.Length} cells, but the header has {names.Length}"));
        }
        catch (MalformedLineException)
        {
            throw new FormatException("a row of the table has a quote that is not closed");
        }
    }
}
