using System.Text.RegularExpressions;

namespace Leeway.Aerospace.Propellers.Tables;

/// <summary>How a table is laid out: where its rows begin, what separates its cells, and which cell holds which column.</summary>
/// <param name="FirstRow">The index of the line after the headings.</param>
/// <param name="Separator">What separates the cells.</param>
/// <param name="Width">How many cells a row may have.</param>
/// <param name="Places">For each column, its cell and the factor for its values; null if the table lacks it.</param>
internal sealed partial record Layout(int FirstRow, char Separator, int Width, (int Cell, double Factor)?[] Places)
{
    /// <summary>More than any title block; it bounds the time spent on a file that is no table.</summary>
    private const int MostTitleLines = 200;

    /// <summary>A line of units may have a [1] or two. One with more digits is a damaged first row.</summary>
    private const int MostUnitDigits = 2;

    /// <summary>The comma comes late because it may be a decimal mark.</summary>
    private static readonly char[] Separators = ['\t', ';', '|', ',', Cell.Spaces];

    /// <summary>Finds the line that heads every required column. A table of bare numbers has them in their usual order.</summary>
    public static Layout Find(string[] lines, Column[] columns)
    {
        var required = columns.Where(column => column.Default is null).ToList();
        var candidates = (
            from index in Enumerable.Range(0, Math.Min(lines.Length, MostTitleLines))
            from separator in Separators
            let cells = Headings(lines[index], index + 1, separator)
            select (Index: index, Separator: separator, Cells: cells, Missing: required.FindAll(column => !Has(cells, column))))
            .ToList();
        var (first, _, nearest, missing) = candidates.MinBy(line => line.Missing.Count);
        if (missing.Count == 0)
        {
            // A title may mention the columns too. The headings are the last such line above the numbers, and seldom a comment.
            var best = candidates.Where(line => line.Index >= first)
                .TakeWhile(line => line.Index == first || IsComment(lines[line.Index]) || !IsNumbers(line.Cells, required.Count))
                .Where(line => line.Missing.Count == 0).MaxBy(line => (!IsComment(lines[line.Index]), line.Index));
            return Under(best.Cells, best.Index + 1, best.Separator, lines, columns);
        }

        var needs = "the table needs " + string.Join(", ", required.Select(column => column.Name));
        return missing.Count < required.Count
            ? throw nearest[0].Fault($"no column is headed '{missing[0].Name}'; {needs}")
            : Bare(lines, columns, required.Count) ?? throw new TableException(1, 1, $"found no line of headings; {needs}");
    }

    public static bool IsComment(string line) => Comment().IsMatch(line);

    /// <summary>A # at the start, unless it begins a spreadsheet's error such as #DIV/0!, which marks a damaged row.</summary>
    [GeneratedRegex("""^[\s"]*#(?![\p{Lu}/0¡]+[!?]|N/?[ADV]\b)""")]
    private static partial Regex Comment();

    private static bool IsNumbers(List<Cell> cells, int least) => cells.Count(cell => cell.Number is not null) >= least;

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
        var units = firstRow < lines.Length ? Cell.Split(lines[firstRow], firstRow + 1, separator) : [];
        var hasUnits = !IsNumbers(units, 1) && !units.Exists(cell => cell.Text.StartsWith('#'))
            && units.Sum(cell => cell.Text.Count(char.IsDigit)) <= MostUnitDigits;
        return new Layout(hasUnits ? firstRow + 1 : firstRow, separator, headings.Count,
            Array.ConvertAll(columns, column => Place(column, headings, hasUnits ? units : [])));
    }

    private static (int, double)? Place(Column column, List<Cell> headings, List<Cell> units)
    {
        var found = Enumerable.Range(0, headings.Count).Where(k => column.Factor(headings[k].Text) is not null).ToList();
        if (found.Count > 1)
        {
            throw headings[found[1]].Fault(
                $"{headings[found[0]].Quoted} and {headings[found[1]].Quoted} both give {column.Name}");
        }

        return found is [var at]
            && (column.Factor(headings[at].Text + units.ElementAtOrDefault(at).Text) ?? column.Factor(headings[at].Text))
                is { } factor
            ? (at, factor)
            : null;
    }

    private static bool IsContent(string line) => !string.IsNullOrWhiteSpace(line) && !IsComment(line);

    private static Layout? Bare(string[] lines, Column[] columns, int width)
    {
        var first = Array.FindIndex(lines, IsContent);
        return Separators
            .Where(separator => first >= 0 && Cell.Split(lines[first], first + 1, separator) is var cells
                && cells.Count == width && IsNumbers(cells, width))
            .Select(separator => new Layout(
                first, separator, width, [.. columns.Select((_, k) => k < width ? (k, 1.0) : ((int, double)?)null)]))
            .FirstOrDefault();
    }
}
