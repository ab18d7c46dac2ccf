using System.Globalization;
using System.IO.Compression;
using System.Text;
using System.Xml;
using Leeway.Problems;
using Leeway.Sheets;
using Leeway.Studies.Text;
using static System.FormattableString;

namespace Leeway.Studies.Tables;

/// <summary>
/// Gives a sheet of an .xlsx workbook (ECMA-376) as text with a line for each row and tabs between the cells, so that it is read
/// as any other table is. A cell gives its stored value at full precision, whatever its format shows.
/// </summary>
internal sealed class Workbook(ZipArchive archive, string shown, char decimalMark)
{
    /// <summary>A part of the file, when unpacked. A million rows of a dozen numbers take half as much.</summary>
    private const long MostPartBytes = 1L << 30;

    private const int MostCharacters = TableFile.MostMegabytes << 20, MostRows = 1 << 20, MostColumns = 1 << 14;

    private const string Relationships = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
    private const string StrictRelationships = "http://purl.oclc.org/ooxml/officeDocument/relationships";

    /// <summary>Each may have to be read in the search for a table.</summary>
    private const int MostSheets = 50;

    private readonly List<string> strings = [];

    /// <summary>The decimal marks of the sheet's numbers that were typed as text and leave no doubt.</summary>
    private readonly HashSet<char> marks = [];
    private char mark;
    private bool hasDoubts;

    public static bool IsOne(ReadOnlySpan<byte> bytes) => bytes.StartsWith("PK\u0003\u0004"u8);

    /// <param name="bytes">The file.</param>
    /// <param name="shown">Its name in messages.</param>
    /// <param name="sheet">Null for the first that is not hidden and suits, or else the first that is not hidden.</param>
    /// <param name="decimalMark">That of numbers which were typed as text, or 0 if it is not known.</param>
    /// <param name="suits">Tests a sheet's text; null if any will do.</param>
    /// <returns>The text, and the sheet's name if there are others.</returns>
    /// <exception cref="StudyException">It is no workbook, or has no such sheet.</exception>
    public static (string Text, string? Sheet) Read(
        byte[] bytes, string shown, string? sheet, char decimalMark, Func<string, bool>? suits = null)
    {
        try
        {
            using var archive = new ZipArchive(new MemoryStream(bytes));
            return new Workbook(archive, shown, decimalMark).Read(sheet, suits);
        }
        catch (Exception error) when (error is InvalidDataException or XmlException or IOException)
        {
            throw new StudyException(shown, "this is not a sound .xlsx workbook; save it again as .xlsx or as CSV");
        }
    }

    private static IEnumerable<XmlReader> Elements(XmlReader reader)
    {
        while (reader.Read())
        {
            if (reader.NodeType == XmlNodeType.Element)
            {
                yield return reader;
            }
        }
    }

    /// <summary>The value within the present element, without the phonetic hints of Japanese text; or else its formula.</summary>
    private static (string Text, bool IsFormula) Content(XmlReader reader)
    {
        var (depth, element, value, formula, isHint) = (reader.Depth, "", "", "", false);
        for (var isOpen = !reader.IsEmptyElement; isOpen && reader.Read() && reader.Depth > depth;)
        {
            if (reader.NodeType is XmlNodeType.Element or XmlNodeType.EndElement)
            {
                element = reader.NodeType == XmlNodeType.Element && !reader.IsEmptyElement ? reader.LocalName : "";
                isHint = reader.LocalName == "rPh" ? element != "" : isHint;
            }
            else if (element == "f")
            {
                formula = "=" + reader.Value;
            }
            else if (element is "v" or "t" && !isHint)
            {
                value += value.Length <= short.MaxValue ? reader.Value : "";
            }
        }

        return value == "" && formula != "" ? (formula, true) : (value, false);
    }

    /// <summary>28 for AB7.</summary>
    private static int ColumnOf(string address) =>
        address.TakeWhile(char.IsAsciiLetterUpper).Aggregate(0, (column, letter) => (26 * column) + letter - 'A' + 1);

    private static int Number(string? text, int least, int most) =>
        int.TryParse(text, CultureInfo.InvariantCulture, out var number) && number >= least && number <= most
            ? number
            : throw new InvalidDataException();

    private (string Text, string? Sheet) Read(string? wanted, Func<string, bool>? suits)
    {
        var main = Targets("").FirstOrDefault(link => link.Kind == "officeDocument").Path ?? throw new InvalidDataException();
        var links = Targets(main);
        using var book = Open(main);
        var sheets = (
            from element in Elements(book)
            where element.LocalName == "sheet"
            let id = element["id", Relationships] ?? element["id", StrictRelationships]
            let link = links.Find(link => link.Id == id)
            where link.Kind == "worksheet"
            select (Name: element["name"] ?? "", link.Path, IsShown: element["state"] is null or "visible")).ToList();
        var found = sheets.FindIndex(sheet => wanted?.Equals(sheet.Name, StringComparison.OrdinalIgnoreCase) ?? sheet.IsShown);
        if (found < 0)
        {
            var names = sheets.ConvertAll(sheet => sheet.Name);
            throw wanted is null ? new InvalidDataException() : new StudyException(
                shown, $"there is no sheet {Excerpt.Quote(wanted)}; " + (Spelling.Nearest(wanted, names) is { } near
                    ? $"did you mean {Excerpt.Quote(near)}?"
                    : $"the sheets are {string.Join(", ", names.Select(name => Excerpt.Quote(name)))}"));
        }

        if (links.Find(link => link.Kind == "sharedStrings").Path is { } shared)
        {
            using var reader = Open(shared);
            strings.AddRange(Elements(reader).Where(element => element.LocalName == "si").Select(item => Content(item).Text));
        }

        var choices = sheets.Where(sheet => wanted is null && suits is not null && sheet.IsShown).Take(MostSheets).ToList();
        foreach (var sheet in choices.Count > 1 ? choices : [])
        {
            if (TextOf(sheet.Path) is var text && suits!(text))
            {
                return (text, sheet.Name);
            }
        }

        return (TextOf(sheets[found].Path), sheets.Count > 1 ? sheets[found].Name : null);
    }

    /// <summary>The parts that a part refers to.</summary>
    private List<(string Id, string Kind, string Path)> Targets(string part)
    {
        var folder = part[..(part.LastIndexOf('/') + 1)];
        using var reader = Open($"{folder}_rels/{part[folder.Length..]}.rels");
        return [.. Elements(reader).Where(element => element.LocalName == "Relationship").Select(link => (
            link["Id"] ?? "", (link["Type"] ?? "").Split('/')[^1],
            link["Target"] is ['/', .. var whole] ? whole : folder + link["Target"]))];
    }

    private XmlReader Open(string part)
    {
        var entry = archive.Entries.FirstOrDefault(
            entry => entry.FullName.Replace('\\', '/').Equals(part, StringComparison.OrdinalIgnoreCase));
        return entry?.Length > MostPartBytes
            ? throw TooLarge()
            : XmlReader.Create((entry ?? throw new InvalidDataException()).Open(), new() { CloseInput = true });
    }

    private StudyException TooLarge() =>
        new(shown, Invariant($"the sheet is too large: the limits are {TableFile.MostMegabytes} MB as text, and 1 GB unpacked"));

    /// <summary>A sheet is read again if some of its typed numbers turn out to settle the mark of others.</summary>
    private string TextOf(string sheet)
    {
        marks.Clear();
        (mark, hasDoubts) = (decimalMark, false);
        var text = Cells(sheet);
        if (!hasDoubts || marks.Count == 0)
        {
            return text;
        }

        mark = marks.Count == 1 ? marks.Single() : default;
        return Cells(sheet);
    }

    private string Cells(string sheet)
    {
        using var reader = Open(sheet);
        var (text, line, row, tabs, column) = (new StringBuilder(), 1, 0, 0, 0);
        foreach (var element in Elements(reader))
        {
            if (element.LocalName == "row")
            {
                (row, column) = (element["r"] is { } number ? Number(number, row + 1, MostRows) : row + 1, 0);
            }
            else if (element.LocalName == "c" && row > 0)
            {
                var place = element["r"] is { } address ? ColumnOf(address) : column + 1;
                column = place > column && place <= MostColumns ? place : throw new InvalidDataException();
                if (CellText(element) is { Length: > 0 } cell)
                {
                    text.Append('\n', row - line).Append('\t', column - 1 - (row > line ? 0 : tabs)).Append(cell);
                    (line, tabs) = text.Length <= MostCharacters ? (row, column - 1) : throw TooLarge();
                }
            }
        }

        return text.ToString();
    }

    private string CellText(XmlReader cell)
    {
        var (kind, (value, isFormula)) = (cell["t"], Content(cell));
        return kind switch
        {
            // A formula whose value is empty text is an empty cell. Any other without a value was never calculated.
            _ when isFormula => kind == "str" ? "" : Quoted(value),
            null or "n" => NumberText.Parse(value) is { } number ? NumberText.Exact(number) : Quoted(value),
            "b" => value == "1" ? "TRUE" : "FALSE",
            "s" when value != "" => Typed(strings[Number(value, 0, strings.Count - 1)]),
            _ => Typed(value),
        };
    }

    /// <summary>Numbers that were typed as text are written as the others are, or else marked so that none is guessed.</summary>
    private string Typed(string text)
    {
        var number = CellNumber.Of(text.Trim(), mark);
        hasDoubts |= number.IsAmbiguous;
        if (number is { IsAmbiguous: false, Mark: not default(char) })
        {
            marks.Add(number.Mark);
        }

        return number.IsAmbiguous && (number.Mark == ',' || marks.Count > 1) ? text.Trim() + " as text"
            : number.Mark != default && mark == ',' ? NumberText.Exact(number.Value)
            : Quoted(text);
    }

    private static string Quoted(string text) =>
        text.Replace("_x000D_", "").ReplaceLineEndings(" ").Replace('\t', ' ') is var line && line.Contains('"')
            ? $"\"{line.Replace("\"", "\"\"")}\""
            : line;
}
