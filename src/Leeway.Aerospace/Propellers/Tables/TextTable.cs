using Leeway.Aerospace.Propellers.Elements;
using Leeway.Sheets;
using static System.FormattableString;

namespace Leeway.Aerospace.Propellers.Tables;

/// <summary>A row's values in the order of the columns asked for, and the cell of the first.</summary>
internal sealed record TableRow(double[] Values, Cell Key);

/// <summary>Reads known columns from a <see cref="Layout"/>. Whatever could be a row of data is read or refused.</summary>
internal static class TextTable
{
    /// <summary>Far beyond any real table, and small enough to refuse other files at once.</summary>
    private const int MostLines = 100_000, LongestLine = 4000;

    /// <summary>The rows, sorted by the first column. Required columns come before the others.</summary>
    public static List<TableRow> Read(string text, params Column[] columns)
    {
        ArgumentNullException.ThrowIfNull(text);
        text = text.TrimStart('\uFEFF').Replace("\r\n", "\n").Replace('\r', '\n');
        var lineCount = CheckLines(text);
        try
        {
            var (layout, places) = Find(text, columns);
            return Sorted(Rows(layout, places, columns), columns[0], lineCount);
        }
        catch (SheetException fault)
        {
            throw new TableException(fault.Line, fault.Character, fault.Message);
        }
    }

    public static TableException Refusal(this Cell cell, string cause) => new(cell.Line, cell.Character, cause);

    private static int CheckLines(string text)
    {
        var lines = text.Split('\n', MostLines + 1);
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
            : lines.Length;
    }

    /// <summary>
    /// The layout, and for each column its cell and the factor for its values. A table of bare numbers has the required columns
    /// in their usual order.
    /// </summary>
    private static (Layout Layout, (int Cell, double Factor)?[] Places) Find(string text, Column[] columns)
    {
        static bool Has(Cell[] headings, Column column) => Array.Exists(headings, cell => column.Factor(cell.Text) is not null);
        var required = Array.FindAll(columns, column => column.Default is null);
        var needs = "the table needs " + string.Join(", ", required.Select(column => column.Name));
        if (Layout.Find(text, headings => required.Count(column => Has(headings, column))) is not { } layout)
        {
            return (
                Layout.Bare(text, required.Length) ?? throw new TableException(1, 1, $"found no line of headings; {needs}"),
                [.. columns.Select((_, k) => k < required.Length ? (k, 1.0) : ((int, double)?)null)]);
        }

        return Array.Find(required, column => !Has(layout.Header, column)) is { } missing
            ? throw layout.Header[0].Refusal($"no column is headed '{missing.Name}'; {needs}")
            : (layout, Array.ConvertAll(columns, column => Place(column, layout)));
    }

    private static (int, double)? Place(Column column, Layout layout)
    {
        var headings = layout.Header;
        var found = Enumerable.Range(0, headings.Length).Where(k => column.Factor(headings[k].Text) is not null).ToList();
        if (found is [var first, var second, ..])
        {
            throw headings[second].Refusal($"{headings[first].Quoted} and {headings[second].Quoted} both give {column.Name}");
        }

        return found is [var at]
            && (column.Factor(headings[at].Text + layout.Units.ElementAtOrDefault(at).Text) ?? column.Factor(headings[at].Text))
                is { } factor
            ? (at, factor)
            : null;
    }

    private static List<TableRow> Rows(Layout layout, (int Cell, double Factor)?[] places, Column[] columns)
    {
        var (rows, note) = (new List<TableRow>(), (Cell?)null);
        foreach (var row in layout.Rows().Where(row => !row.IsComment && !IsHeadings(row, places, columns)))
        {
            // Words with no number in any column that is read may stand below the table.
            if (Array.Find(row.Cells(), cell => cell.Text.Length > 0) is var first && char.IsLetter(first.Text[0])
                && !places.Any(place => place is var (at, _) && CellNumber.Of(row[at]).IsNumber))
            {
                note ??= first;
                continue;
            }

            if (note is { } stray)
            {
                throw Stray(stray);
            }

            var isShort = places.Any(place => place?.Cell >= row.Width);
            if ((layout.Misfit(row) ?? (isShort ? layout.Shortfall(row) : null)) is { } fault)
            {
                throw fault;
            }

            var values = columns.Zip(places, (column, place) =>
                place is var (at, factor) ? column.Read(row.CellAt(at), factor) : column.Default.GetValueOrDefault());
            rows.Add(new([.. values], row.CellAt(places[0].GetValueOrDefault().Cell)));
        }

        return rows.Count == 0 && note is { } only ? throw Stray(only) : rows;
    }

    private static TableException Stray(Cell cell) =>
        cell.Refusal($"{cell.Quoted} is not a row of numbers; separate them as the headings are, or begin a comment with #");

    /// <summary>Headings come again where tables have been joined, perhaps spelled another way.</summary>
    private static bool IsHeadings(Row row, (int Cell, double Factor)?[] places, Column[] columns) => places.Index().All(place =>
        place.Item is not var (at, factor) || columns[place.Index].Factor(row[at].ToString()) == factor);

    private static List<TableRow> Sorted(List<TableRow> rows, Column key, int lastLine)
    {
        var sorted = new List<TableRow>();
        foreach (var row in rows.OrderBy(row => row.Values[0]))
        {
            if (sorted.Count == 0 || sorted[^1].Values[0] != row.Values[0])
            {
                sorted.Add(row);
            }
            else if (!sorted[^1].Values.SequenceEqual(row.Values))
            {
                var earlier = sorted[^1].Key.Line;
                throw row.Key.Refusal(Invariant($"{key.Name} {row.Key.Quoted} is on line {earlier} too, with other values"));
            }
        }

        return sorted.Count >= Curve.FewestPoints
            ? sorted
            : throw new TableException(
                lastLine, 1, Invariant($"the table needs {Curve.FewestPoints} rows or more, and has {sorted.Count}"));
    }
}
