using System.Text.RegularExpressions;
using static System.FormattableString;

namespace Leeway.Sheets;

/// <summary>
/// How a table is laid out in a text: what separates its cells, what heads its columns, and where its rows are. A title may
/// stand above the header and a line of units below it. Studies' tables, experiments' sheets and propellers' tables share this.
/// </summary>
internal sealed partial class Layout
{
    /// <summary>More than any title block; it bounds the time spent on a file that is no table.</summary>
    public const int MostTitleLines = 500;

    /// <summary>Room for hundreds of columns. An open quote above the rows is followed no further.</summary>
    private const int LongestHeader = 1 << 16;

    /// <summary>The comma comes late because it may be a decimal mark.</summary>
    public const string AllSeparators = "\t;|, ";

    private readonly string text;
    private readonly (int Start, int Line) body;

    private Layout(string text, Row header, bool isBare = false)
    {
        (this.text, Separator, Count, HasComment) = (text, header.Separator, header.Count, header.IsComment);
        Header = HeadingsOf(header);
        body = isBare ? (header.Start, header.Line) : After(header);
        if (!isBare && Content(body) is { } below && IsUnits(below))
        {
            (Units, body) = (below.Cells(), After(below));
        }
    }

    public char Separator { get; }

    /// <summary>The headings, less any empty ones at the end.</summary>
    public Cell[] Header { get; }

    /// <summary>How many cells the header has, counting empty ones.</summary>
    public int Count { get; }

    /// <summary>The line of units; empty if there is none.</summary>
    public Cell[] Units { get; } = [];

    private bool HasComment { get; }

    /// <summary>
    /// The layout under the line that heads the most of the columns that are sought; null if none heads any. A title may
    /// mention them too, so the header is the last such line above the numbers, and seldom a comment.
    /// </summary>
    /// <param name="text">With "\n" for every line end.</param>
    /// <param name="count">How many of those columns some headings give.</param>
    /// <param name="separators">Those to try, the likeliest first.</param>
    public static Layout? Find(string text, Func<Cell[], int> count, string separators = AllSeparators)
    {
        var lines = Lines(text, separators).Select(row => (Row: row, Score: (count(HeadingsOf(row)), row.NumberCount == 0)))
            .ToList();
        if (lines.Count == 0 || lines.MaxBy(line => line.Score) is not (var first, ( > 0 and var most, _) score))
        {
            return null;
        }

        return lines.Where(line => line.Row.Line >= first.Line)
            .TakeWhile(line => line.Row.Line == first.Line || line.Row.IsComment || line.Row.NumberCount < most)
            .Where(line => line.Score == score).Select(line => new Layout(text, line.Row))
            .MaxBy(layout => (!layout.HasComment, layout.Header[0].Line, layout.NumbersBelow() > 0, layout.Header.Length > 1));
    }

    /// <summary>With no name known: the layout under the words that head the most numbers; null if none do.</summary>
    public static Layout? Guess(string text, string separators) => Lines(text, separators)
        .Where(row => row.NumberCount == 0 && !row.IsBlank)
        .Select(row => new Layout(text, row)).Where(layout => layout.NumbersBelow() > 0)
        .MaxBy(layout => (layout.NumbersBelow(), !layout.HasComment, layout.Header.Count(cell => cell.Text.Length > 0)));

    /// <summary>The layout of so many columns of numbers with no header; null if the text does not begin that way.</summary>
    public static Layout? Bare(string text, int width) => Lines(text, AllSeparators)
        .Where(row => !row.IsBlank && !row.IsComment).Take(AllSeparators.Length)
        .Where(row => row.Width == width && row.NumberCount == width).Select(row => new Layout(text, row, isBare: true))
        .FirstOrDefault();

    /// <summary>
    /// Each row in turn, as one object that moves on. Empty rows and rules are left out, and so are headings that come again
    /// where tables have been joined. Comments are left in, since a row's label may begin with # too.
    /// </summary>
    /// <exception cref="SheetException">A quotation mark is not closed.</exception>
    public IEnumerable<Row> Rows()
    {
        var hasWords = !Array.TrueForAll(Header, cell => CellNumber.Of(cell.Text).IsNumber);
        var row = At(body);
        for (var more = true; more; more = row.Next())
        {
            if (row.IsUnclosed && !row.IsComment)
            {
                throw new SheetException(row.Line, 1, "a quotation mark is not closed");
            }

            if (!row.IsBlank && !(hasWords && Repeats(row, Header)) && !Repeats(row, Units))
            {
                yield return row;
            }
        }
    }

    /// <summary>A row of its own, at a place that <see cref="Rows"/> came to.</summary>
    public Row At((int Start, int Line) place, int longest = int.MaxValue) =>
        new Row(text, Separator).MoveTo(place.Start, place.Line, longest);

    /// <summary>Why a row's cells cannot be matched to the columns; null if they can. A comment may follow them.</summary>
    public SheetException? Misfit(Row row)
    {
        var (width, columns) = (row.Width, Separator == Row.Spaces ? Header.Length : Math.Max(Header.Length, Count));
        if (width > Header.Length && !row[Header.Length].StartsWith('#') && (width > columns || Separator == ','))
        {
            var advice = Separator == ',' ? "; with decimal commas, separate the cells by semicolons" : "";
            return row.CellAt(Header.Length).Fault(Invariant($"this row has {width} cells for {Header.Length} columns{advice}"));
        }

        // Between spaces an empty cell leaves no trace, and its neighbours would move into the wrong columns.
        return Separator == Row.Spaces && width < columns ? Shortfall(row) : null;
    }

    public SheetException Shortfall(Row row) =>
        row.CellAt(row.Width - 1).Fault(Invariant($"this row has cells for only {row.Width} of {Header.Length} columns"));

    /// <summary>Whether a cell says that its value is missing, as a spreadsheet's error, NaN or n/a does.</summary>
    public static bool IsMissing(ReadOnlySpan<char> cell) => Missing().IsMatch(cell);

    /// <summary>The first lines of the text, each split at each separator. A title's quote may never be closed.</summary>
    private static IEnumerable<Row> Lines(string text, string separators)
    {
        for (var (start, line) = (0, 1); start < text.Length && line <= MostTitleLines; line++)
        {
            var end = text.IndexOf('\n', start) is >= 0 and var found ? found : text.Length;
            foreach (var separator in end - start <= LongestHeader ? separators : "")
            {
                yield return new Row(text, separator).MoveTo(start, line, LongestHeader);
            }

            start = end + 1;
        }
    }

    /// <summary>Between spaces, a unit in brackets belongs to the heading before it, and a leading # heads nothing.</summary>
    private static Cell[] HeadingsOf(Row row)
    {
        List<Cell> cells = [];
        foreach (var cell in row.Cells())
        {
            if (row.Separator == Row.Spaces && cells.Count > 0 && cell.Text is ['(' or '[', ..])
            {
                cells[^1] = cells[^1] with { Text = cells[^1].Text + cell.Text };
            }
            else if (row.Separator != Row.Spaces || cells.Count > 0 || cell.Text != "#")
            {
                cells.Add(cell);
            }
        }

        return [.. cells];
    }

    /// <summary>A unit may have digits, as m3/h, 1/min and [1] do. A cell that begins as a number is a damaged one.</summary>
    private static bool IsUnits(Row row) =>
        !row.IsUnclosed && Array.TrueForAll(row.Cells(), cell => !BeginsAsNumber().IsMatch(cell.Text) && !IsMissing(cell.Text));

    private static bool Repeats(Row row, Cell[] cells)
    {
        for (var column = 0; column < cells.Length; column++)
        {
            if (!row[column].SequenceEqual(cells[column].Text))
            {
                return false;
            }
        }

        return cells.Length > 0;
    }

    [GeneratedRegex(@"^['\p{Sc}]?[-+\u2212\u2013]?[.,]?\d(?!/)|\d[.,]\d|\d{3}")]
    private static partial Regex BeginsAsNumber();

    [GeneratedRegex(@"^(?:#.+|[-+]?(?:nan|inf|infinity)|n/a|na|null|none)$", RegexOptions.IgnoreCase)]
    private static partial Regex Missing();

    private (int Start, int Line) After(Row row) => (Math.Min(row.End + 1, text.Length), row.Line + row.Text.Count('\n') + 1);

    /// <summary>The first row from a place on that is neither blank nor a comment; null if there is none near.</summary>
    private Row? Content((int Start, int Line) from)
    {
        var row = At(from, LongestHeader);
        while (row.IsBlank || row.IsComment)
        {
            if (row.Line > from.Line + MostTitleLines || !row.Next(LongestHeader))
            {
                return null;
            }
        }

        return row;
    }

    /// <summary>How many numbers the first row has, or 0 if it does not fit the header.</summary>
    private int NumbersBelow() => Content(body) is { } row && Misfit(row) is null ? row.NumberCount : 0;
}
