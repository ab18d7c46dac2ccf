using Leeway.Problems;
using Leeway.Studies.Sheets;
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
    /// <exception cref="StudyException">It holds no table, or a row does not fit the header.</exception>
    public static TableFile Read(byte[] bytes, string shown, IReadOnlyCollection<string>? sought, char decimalMark)
    {
        var text = TextFile.Decode(bytes);
        if (text.Contains('\0'))
        {
            throw new StudyException(shown, "this is not a text file; save the table as CSV");
        }

        try
        {
            var layout = Layout.Find(text, cells => sought is null ? Positions(cells) : Named(cells, sought))
                ?? Layout.Guess(text)
                ?? throw new StudyException(shown, "no line of headings stands above a row of numbers; give each column a name");
            List<string> notes = [];
            var table = TableParser.Parse(layout, shown, decimalMark, notes);
            return new(table, notes);
        }
        catch (SheetException fault)
        {
            throw new StudyException(shown, fault.Line, fault.Character, fault.Message);
        }
    }

    private static int Named(Cell[] cells, IReadOnlyCollection<string> sought)
    {
        var headings = cells.Where(cell => cell.Text.Any(char.IsLetter)).Select(cell => new Heading(cell.Text)).ToList();
        return sought.Count(name => headings.Exists(heading => heading.Fit(name) > 0));
    }

    /// <summary>A map has numbers along its top.</summary>
    private static int Positions(Cell[] cells) =>
        cells.Length > 2 && cells.Skip(1).All(cell => CellNumber.Of(cell.Text).IsNumber) ? cells.Length - 1 : 0;
}
