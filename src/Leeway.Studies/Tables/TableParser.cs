using System.Text.RegularExpressions;
using Leeway.Problems;
using Leeway.Sheets;
using Leeway.Studies.Text;
using static System.FormattableString;

namespace Leeway.Studies.Tables;

/// <summary>
/// Turns the rows of a <see cref="Layout"/> into columns of numbers. It settles which mark is the decimal one, and which lines
/// at the foot are notes or totals. The text is kept, so that any cell can be quoted later.
/// </summary>
internal sealed partial class TableParser
{
    /// <summary>At 8 bytes each, they fill 400 MB.</summary>
    public const int MostCells = 50_000_000;

    private readonly Layout layout;
    private readonly string shown;
    private readonly List<(int Start, int Line)> places = [];
    private readonly List<double>[] numbers;

    /// <summary>The cells whose mark may group thousands, by that mark.</summary>
    private readonly Dictionary<char, List<(int Row, int Column)>> ambiguous = new() { ['.'] = [], [','] = [] };

    /// <summary>The rows that begin with #, and the first fault in each row that may yet prove to be a note.</summary>
    private readonly List<int> hashed = [];
    private readonly List<(int Row, SheetException Fault)> misfits = [];

    /// <summary>For each column, whether a cell leaves no doubt that the decimal mark is a point, or a comma.</summary>
    private readonly bool[] hasPoints, hasCommas;
    private readonly char decimalMark;

    private TableParser(Layout layout, string shown, char decimalMark)
    {
        (this.layout, this.shown, this.decimalMark) = (layout, shown, decimalMark);
        numbers = Array.ConvertAll(layout.Header, _ => new List<double>());
        (hasPoints, hasCommas) = (new bool[numbers.Length], new bool[numbers.Length]);
    }

    /// <param name="layout">Where the rows are.</param>
    /// <param name="shown">The file, as messages name it.</param>
    /// <param name="decimalMark">The decimal mark, or 0 to tell it from the cells.</param>
    /// <param name="notes">Receives a note for each line with numbers that is left out.</param>
    /// <exception cref="SheetException">A row does not fit the header, or there are none or too many.</exception>
    public static DataTable Parse(Layout layout, string shown, char decimalMark, List<string> notes)
    {
        var parser = new TableParser(layout, shown, decimalMark);
        foreach (var row in layout.Rows())
        {
            parser.Add(row);
        }

        parser.SettleMarks();
        parser.DropOthers(notes);

        // A table need not begin in the first column. The one before a map's numbered columns is its side, even if empty.
        var all = Enumerable.Range(0, layout.Header.Length).Select(parser.Column).ToList();
        var columns = all.SkipWhile((column, k) => k + 1 < all.Count && all[k + 1].Position is null
            && column.Heading.Text.Length == 0 && column.Numbers.Index().All(cell => column.TextAt(cell.Index).Length == 0));
        return parser.places.Count > 0
            ? new([.. columns])
            : throw layout.Header[0].Fault("there are no rows below this header");
    }

    [GeneratedRegex(@"^(?:(?:grand |sub)?totals?|sum|summe|gesamt|somme|mean|average|mittelwert)\b", RegexOptions.IgnoreCase)]
    private static partial Regex Total();

    [GeneratedRegex(@"^#\d")]
    private static partial Regex NumberedLabel();

    private static bool BeginsAsWords(Row row) =>
        row.Cells().First(cell => cell.Text.Length > 0).Text is [var first, ..] text && !Layout.IsMissing(text)
        && !CellNumber.Of(text).IsNumber && (char.IsLetter(first) || first is '*' or '(' or '©');

    private void Add(Row row)
    {
        if (row.IsComment)
        {
            if (!NumberedLabel().IsMatch(row[0]) || row.NumberCount == 0 || layout.Misfit(row) is not null)
            {
                return;
            }

            hashed.Add(places.Count);
        }
        else if (layout.Misfit(row) is { } fault)
        {
            misfits.Add((places.Count, BeginsAsWords(row) && misfits.Count < Layout.MostTitleLines ? fault : throw fault));
        }

        if (places.Count == Catalogue.MostItems || (long)places.Count * numbers.Length >= MostCells)
        {
            throw row.CellAt(0).Fault(
                Invariant($"the table is too large: the limits are {Catalogue.MostItems:N0} rows and {MostCells:N0} cells"));
        }

        for (var column = 0; column < numbers.Length; column++)
        {
            var (value, mark, isAmbiguous) = CellNumber.Of(row[column], decimalMark);
            numbers[column].Add(value);
            if (isAmbiguous)
            {
                ambiguous[mark].Add((places.Count, column));
            }
            else if (mark != default)
            {
                (mark == '.' ? hasPoints : hasCommas)[column] = true;
            }
        }

        places.Add((row.Start, row.Line));
    }

    /// <summary>
    /// Reads 1.234 and 1,234 as the other cells of the column suggest, or else as those of the table do. Failing both, a point
    /// is a decimal mark unless semicolons separate the cells. What is still in doubt is no number.
    /// </summary>
    private void SettleMarks()
    {
        static char Only(bool point, bool comma) => point == comma ? default : point ? '.' : ',';
        var (anyPoint, anyComma, reader) = (hasPoints.Contains(true), hasCommas.Contains(true), layout.At(default));
        foreach (var (written, cells) in ambiguous)
        {
            var usual = anyPoint || anyComma ? Only(anyPoint, anyComma)
                : (written, layout.Separator) is ('.', not ';') or (',', ';') ? written
                : default;
            foreach (var (row, column) in cells)
            {
                var mark = hasPoints[column] || hasCommas[column] ? Only(hasPoints[column], hasCommas[column]) : usual;
                if (mark != written)
                {
                    var text = reader.MoveTo(places[row].Start, places[row].Line)[column];
                    numbers[column][row] = mark == default ? double.NaN : CellNumber.Of(text, mark).Value;
                }
            }
        }
    }

    /// <summary>Drops notes and totals at the foot, and rows that are commented out of a column of numbers.</summary>
    private void DropOthers(List<string> notes)
    {
        var (hasLabels, count) = (numbers[0].TrueForAll(double.IsNaN), places.Count);
        for (; count > 0 && layout.At(places[count - 1]) is var row && BeginsAsWords(row); count--)
        {
            var isFootnote = row.NumberCount == 0 && (row.Width == 1 || !hasLabels || layout.Misfit(row) is not null);
            if (!isFootnote && !Total().IsMatch(row.Text.TrimStart("\"" + Layout.AllSeparators)))
            {
                break;
            }

            if (!isFootnote)
            {
                notes.Add(Invariant($"Row {row.Line} of {shown} seems to be a total, and is left out of the table."));
            }
        }

        if (misfits is [var (first, fault), ..] && first < count)
        {
            throw fault;
        }

        var dropped = Enumerable.Range(count, places.Count - count).Concat(hasLabels ? [] : hashed).ToHashSet();
        void Drop<T>(List<T> list)
        {
            var row = 0;
            list.RemoveAll(_ => dropped.Contains(row++));
        }

        if (dropped.Count > 0)
        {
            Drop(places);
            Array.ForEach(numbers, Drop);
        }
    }

    private DataColumn Column(int column)
    {
        var (heading, (source, rows, file)) = (layout.Header[column], (layout, places, shown));
        string TextAt(int row) => source.At(rows[row])[column].ToString();
        var named = heading.Text.Length > 0 ? $" ({Excerpt.Quote(heading.Text)})" : "";
        var mark = decimalMark != default ? decimalMark : hasCommas.Contains(true) ? ',' : '.';
        var data = new DataColumn(
            new(heading.Text), [.. numbers[column]], TextAt,
            row => Invariant($"{file}, row {rows[row].Line}, column {column + 1}{named}"), row => Complaint(TextAt(row)))
        {
            Position = CellNumber.Of(heading.Text, mark) is { IsNumber: true, Value: var position } ? position : null,
        };
        numbers[column] = [];
        return data;
    }

    private static string Complaint(string cell) => cell.Length == 0 ? "the cell is empty"
        : CellNumber.Of(cell).IsAmbiguous
            ? $"the mark in '{cell}' may group thousands; state the table's decimal mark, "
                + "as in { file = \"data.csv\", decimal = \",\" }"
        : cell[0] == '=' ? $"the formula {Excerpt.Quote(cell)} has no value; let a spreadsheet calculate and save it"
        : cell.Split(' ') is [var number, _] && CellNumber.Of(number).IsNumber
            ? $"{Excerpt.Quote(cell)} is not a number; a unit belongs in the header"
        : $"{Excerpt.Quote(cell)} is not a number";
}
