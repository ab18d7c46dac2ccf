namespace Leeway.Aerospace.Propellers.Tables;

/// <summary>How a table is laid out: where its rows begin, what separates its cells, and which cell holds which column.</summary>
/// <param name="FirstRow">The index of the line after the headings.</param>
/// <param name="Separator">What separates the cells.</param>
/// <param name="Width">How many cells a row may have.</param>
/// <param name="Places">For each column, its cell and the factor for its values; null if the table lacks it.</param>
internal sealed record Layout(int FirstRow, char Separator, int Width, (int Cell, double Factor)?[] Places)
{
    /// <summary>More than any title block; it bounds the time spent on a file that is no table.</summary>
    private const int MostTitleLines = 200;

    /// <summary>The comma comes late because it may be a decimal mark.</summary>
    private static readonly char[] Separators = ['\t', ';', '|', ',', Cell.Spaces];

    /// <summary>Finds the first line that heads every required column. A table of bare numbers has them in their usual order.</summary>
    public static Layout Find(string[] lines, Column[] columns)
    {
        var required = columns.Where(column => column.Default is null).ToList();
        var candidates =
            from index in Enumerable.Range(0, Math.Min(lines.Length, MostTitleLines))
            from separator in Separators
            let cells = Headings(lines[index], index + 1, separator)
            select (Index: index, Separator: separator, Cells: cells, Missing: required.FindAll(column => !Has(cells, column)));
        var (best, bestSeparator, headings, missing) = candidates.MinBy(candidate => candidate.Missing.Count);
        if (missing.Count == 0)
        {
            return Under(headings, best + 1, bestSeparator, lines, columns);
        }

        var names = string.Join(", ", required.Select(column => column.Name));
        return missing.Count < required.Count
            ? throw headings[0].Fault($"no column is headed '{missing[0].Name}'; the table needs {names}")
            : Bare(lines, columns, required.Count) ?? throw new TableException(1, 1, $"found no line of headings; the table needs {names}");
    }

    public static bool IsComment(string line) => line.AsSpan().TrimStart().TrimStart('"') is ['#', ..];

    private static bool Has(List<Cell> headings, Column column) => headings.Exists(cell => column.Factor(cell.Text) is not null);

    /// <summary>Between spaces, a unit in brackets belongs to the heading before it, and a leading # heads nothing.</summary>
    private static List<Cell> Headings(string line, int number, char separator)
    {
        var cells = Cell.Split(line, number, separator);
        for (var k = cells.Count - 1; k >= 0 && separator == Cell.Spaces; k--)
        {
            if (k > 0 && cells[k].Text is ['(' or '[', ..])
            {
                cells[k - 1] = cells[k - 1] with { Text = cells[k - 1].Text + cells[k].Text };
                cells.RemoveAt(k);
            }
            else if (k == 0 && cells[k].Text == "#")
            {
                cells.RemoveAt(k);
            }
        }

        return cells;
    }

    private static Layout Under(List<Cell> headings, int firstRow, char separator, string[] lines, Column[] columns)
    {
        // A comment may list the columns too; then the real headings follow it.
        if (IsComment(lines[firstRow - 1]) && Array.FindIndex(lines, firstRow, IsContent) is >= 0 and var next
            && Separators.Any(other => Has(Headings(lines[next], next + 1, other), columns[0])))
        {
            return Find([.. lines.Select((line, index) => index < next ? "" : line)], columns);
        }

        var units = firstRow < lines.Length ? Cell.Split(lines[firstRow], firstRow + 1, separator) : [];
        var hasUnits = units.TrueForAll(cell => cell.Number is null) && !(firstRow < lines.Length && IsComment(lines[firstRow]));
        return new Layout(hasUnits ? firstRow + 1 : firstRow, separator, headings.Count,
            Array.ConvertAll(columns, column => Place(column, headings, hasUnits ? units : [])));
    }

    private static (int, double)? Place(Column column, List<Cell> headings, List<Cell> units)
    {
        var found = Enumerable.Range(0, headings.Count).Where(k => column.Factor(headings[k].Text) is not null).ToList();
        if (found.Count > 1)
        {
            throw headings[found[1]].Fault($"{headings[found[0]].Quoted} and {headings[found[1]].Quoted} both give {column.Name}");
        }

        return found is [var at]
            && (column.Factor(headings[at].Text + units.ElementAtOrDefault(at).Text) ?? column.Factor(headings[at].Text)) is { } factor
            ? (at, factor)
            : null;
    }

    private static bool IsContent(string line) => !string.IsNullOrWhiteSpace(line) && !IsComment(line);

    private static Layout? Bare(string[] lines, Column[] columns, int width)
    {
        var first = Array.FindIndex(lines, IsContent);
        return Separators
            .Where(separator => first >= 0 && Cell.Split(lines[first], first + 1, separator) is var cells
                && cells.Count == width && cells.TrueForAll(cell => cell.Number is not null))
            .Select(separator => new Layout(
                first, separator, width, [.. columns.Select((_, k) => k < width ? (k, 1.0) : ((int, double)?)null)]))
            .FirstOrDefault();
    }
}
