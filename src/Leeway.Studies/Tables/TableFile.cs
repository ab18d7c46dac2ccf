using Leeway.Problems;
using Leeway.Sheets;
using Leeway.Studies.Text;

namespace Leeway.Studies.Tables;

/// <summary>A table that was read from a file, and the notes on what had to be guessed or left out.</summary>
internal sealed record TableFile(DataTable Table, List<string> Notes)
{
    /// <summary>Room for two million rows of a dozen numbers.</summary>
    public const int MostMegabytes = 200;

    /// <param name="bytes">The file.</param>
    /// <param name="shown">Its name in messages.</param>
    /// <param name="sought">The columns that formulas seem to name, by which the header is known; null for a map.</param>
    /// <param name="decimalMark">The decimal mark, or 0 to tell it from the cells.</param>
    /// <param name="sheet">Which sheet of a workbook; null for the first that has those columns.</param>
    /// <exception cref="StudyException">It holds no table, or a row does not fit the header.</exception>
    public static TableFile Read(
        byte[] bytes, string shown, IReadOnlyCollection<string>? sought, char decimalMark, string? sheet = null)
    {
        if (Workbook.IsOne(bytes))
        {
            bool HasHeader(string text) => HeaderIn(text, sought, "\t") is { } layout
                && (sought is null || Named(layout.Header, sought) == sought.Count);
            var (cells, name) = Workbook.Read(bytes, shown, sheet, decimalMark, HasHeader);
            var read = Parse(cells, name is null ? shown : $"{shown}[{name}]", sought, '.', "\t");
            var note = $"Of the sheets in {shown}, {Excerpt.Quote(name ?? "")} was read. 'sheet' chooses another.";
            return sheet is null && name is not null ? read with { Notes = [note, .. read.Notes] } : read;
        }

        var saved = TextFile.Decode(bytes);
        return saved.Contains('\0') ? throw new StudyException(shown, "this is not a text file; save the table as CSV or .xlsx")
            : sheet is not null ? throw new StudyException(shown, "this is not a workbook; leave out 'sheet'")
            : Parse(saved, shown, sought, decimalMark, Layout.AllSeparators);
    }

    private static TableFile Parse(
        string text, string shown, IReadOnlyCollection<string>? sought, char decimalMark, string separators)
    {
        try
        {
            var layout = HeaderIn(text, sought, separators) ?? Layout.Guess(text, separators)
                ?? throw new StudyException(shown, "no line of headings stands above a row of numbers; give each column a name");

            // If a map's header is damaged, its first row would otherwise pass for one.
            if (sought is null && layout.Header.FirstOrDefault(cell => cell.Text.Length > 0) is { Line: > 1 } first
                && CellNumber.Of(first.Text).IsNumber
                && layout.Rows().FirstOrDefault()?.NumberCount == Numbered(layout.Header))
            {
                throw first.Fault("no header of a map stands above this row: it needs an empty or worded corner, then numbers");
            }

            List<string> notes = [];
            var table = TableParser.Parse(layout, shown, decimalMark, notes);
            return new(table, notes);
        }
        catch (SheetException fault)
        {
            throw new StudyException(shown, fault.Line, fault.Character, fault.Message);
        }
    }

    private static Layout? HeaderIn(string text, IReadOnlyCollection<string>? sought, string separators) =>
        Layout.Find(text, cells => sought is null ? Positions(cells) : Named(cells, sought), separators);

    private static int Numbered(Cell[] cells) => cells.Count(cell => CellNumber.Of(cell.Text).IsNumber);

    private static int Named(Cell[] cells, IReadOnlyCollection<string> sought)
    {
        var headings = cells.Where(cell => cell.Text.Any(char.IsLetter)).Select(cell => new Heading(cell.Text)).ToList();
        return sought.Count(name => headings.Exists(heading => heading.Fit(name) > 0));
    }

    /// <summary>A map has numbers along its top, after a corner. Such lines score alike, so the first is taken.</summary>
    private static int Positions(Cell[] cells) =>
        cells.SkipWhile(cell => !CellNumber.Of(cell.Text).IsNumber).ToList() is { Count: > 1 } numbers
        && numbers.TrueForAll(cell => CellNumber.Of(cell.Text).IsNumber)
        && cells.Take(cells.Length - numbers.Count - 1).All(cell => cell.Text.Length == 0)
            ? 2
            : 0;
}
