using Leeway.Aerospace.Propellers.Elements;
using static System.FormattableString;

namespace Leeway.Aerospace.Propellers.Tables;

/// <summary>A row's values in the order of the columns asked for, and the cell of the first.</summary>
internal sealed record Row(double[] Values, Cell Key);

/// <summary>
/// Reads a table of numbers as people and programs save it. Whatever could be a row of data is read or refused.
/// </summary>
internal static class TextTable
{
    /// <summary>Far beyond any real table, and small enough to refuse other files at once.</summary>
    private const int MostLines = 100_000, LongestLine = 4000;

    /// <summary>The rows, sorted by the first column. Required columns come before the others.</summary>
    public static List<Row> Read(string text, params Column[] columns)
    {
        var lines = Lines(text);
        var layout = Layout.Find(lines, columns);
        var (rows, note) = (new List<Row>(), (Cell?)null);
        for (var index = layout.FirstRow; index < lines.Length; index++)
        {
            var cells = Cell.Split(lines[index], index + 1, layout.Separator);
            if (Layout.IsComment(lines[index]) || !lines[index].Any(char.IsLetterOrDigit) || IsHeadings(cells, layout, columns))
            {
                continue;
            }

            if (IsNote(cells, layout))
            {
                note ??= cells.Find(cell => cell.Text.Length > 0);
                continue;
            }

            rows.Add(note is { } stray ? throw Stray(stray) : Parse(cells, layout, columns));
        }

        return rows.Count == 0 && note is { } only ? throw Stray(only) : Sorted(rows, columns[0], lines.Length);
    }

    private static string[] Lines(string text)
    {
        ArgumentNullException.ThrowIfNull(text);
        var lines = text.TrimStart('\uFEFF').TrimEnd('\u001A').Replace("\r\n", "\n").Split(['\n', '\r'], MostLines + 1);
        if (lines.Length > MostLines)
        {
            throw new TableException(MostLines + 1, 1, Invariant($"a table may have at most {MostLines} lines"));
        }

        if (Array.FindIndex(lines, line => line.Contains('\0')) is >= 0 and var binary)
        {
            throw new TableException(binary + 1, 1, "this is not a text file; save the table as CSV");
        }

        return Array.FindIndex(lines, line => line.Length > LongestLine) is >= 0 and var index
            ? throw new TableException(index + 1, LongestLine + 1, Invariant($"a line may have at most {LongestLine} characters"))
            : lines;
    }

    private static TableException Stray(Cell cell) =>
        cell.Fault($"{cell.Quoted} is not a row of numbers; separate them as the headings are, or begin a comment with #");

    /// <summary>Headings come again where tables have been joined.</summary>
    private static bool IsHeadings(List<Cell> cells, Layout layout, Column[] columns) => layout.Places.Index().All(place =>
        place.Item is not var (at, factor) || (at < cells.Count && columns[place.Index].Factor(cells[at].Text) == factor));

    /// <summary>Words with no number in any column that is read, which may stand below the table.</summary>
    private static bool IsNote(List<Cell> cells, Layout layout) =>
        cells.Find(cell => cell.Text.Length > 0).Text is [var first, ..] && char.IsLetter(first)
        && !layout.Places.Any(place => place is var (at, _) && at < cells.Count && cells[at].Number is not null);

    private static Row Parse(List<Cell> cells, Layout layout, Column[] columns)
    {
        if (cells.Count > layout.Width && !cells[layout.Width].Text.StartsWith('#'))
        {
            var advice = layout.Separator == ',' ? "; with decimal commas, separate the cells by semicolons" : "";
            throw cells[layout.Width].Fault(Invariant($"this row has {cells.Count} cells for {layout.Width} columns{advice}"));
        }

        // Between spaces an empty cell leaves no trace, and its neighbours would move into the wrong columns.
        var needed = layout.Separator == Cell.Spaces ? layout.Width : layout.Places.Max(place => place?.Cell + 1 ?? 0);
        if (cells.Count < needed)
        {
            throw cells[^1].Fault(Invariant($"this row has cells for only {cells.Count} of {layout.Width} columns"));
        }

        var values = columns.Zip(layout.Places, (column, place) =>
            place is var (at, factor) ? column.Read(cells[at], factor) : column.Default.GetValueOrDefault());
        return new Row([.. values], cells[layout.Places[0].GetValueOrDefault().Cell]);
    }

    private static List<Row> Sorted(List<Row> rows, Column key, int lastLine)
    {
        var sorted = new List<Row>();
        foreach (var row in rows.OrderBy(row => row.Values[0]))
        {
            if (sorted.Count == 0 || sorted[^1].Values[0] != row.Values[0])
            {
                sorted.Add(row);
            }
            else if (!sorted[^1].Values.SequenceEqual(row.Values))
            {
                var earlier = sorted[^1].Key.Line;
                throw row.Key.Fault(Invariant($"{key.Name} {row.Key.Quoted} is on line {earlier} too, with other values"));
            }
        }

        return sorted.Count >= Curve.FewestPoints
            ? sorted
            : throw new TableException(
                lastLine, 1, Invariant($"the table needs {Curve.FewestPoints} rows or more, and has {sorted.Count}"));
    }
}
