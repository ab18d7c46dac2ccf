using System.Buffers;
using System.Text.RegularExpressions;
using Leeway.Studies.Text;

namespace Leeway.Studies.Programs.Files;

/// <summary>A line that counts as a row of a table.</summary>
/// <param name="Line">Its text and place.</param>
/// <param name="Doubt">Why it may not be read, if it cannot be told from a line that is no row.</param>
/// <param name="IsTotal">Whether it seems to sum up the rows above it.</param>
internal readonly record struct TableRow(Csv.Line Line, string? Doubt, bool IsTotal);

/// <summary>
/// Sorts the lines under a header into rows, remarks and later tables. The first row with a number shows which columns hold
/// numbers. A line that could be either a row or something else is kept as a row with a doubt, and is never read.
/// </summary>
/// <param name="separator">What separates the cells.</param>
/// <param name="width">How many cells the header has.</param>
/// <param name="column">The one that will be read.</param>
internal sealed partial class TableRows(char separator, int width, int column)
{
    private static readonly SearchValues<char> Ruling = SearchValues.Create(" \t,;|-=+\u001A");

    private readonly List<TableRow> rows = [];
    private readonly HashSet<string> units = [];
    private bool[]? isNumeric;
    private int lead;
    private double? counter;
    private bool isRising = true, hasGaps, hasEnded;
    private string? doubt;

    /// <summary>A line above the first numbers that may head another table.</summary>
    private string? rival;
    private Interruption since;

    public IReadOnlyList<TableRow> Rows => rows;

    /// <summary>How many lines of remarks and later tables follow the last row.</summary>
    public int Trailing { get; private set; }

    /// <summary>Why the last row may not be the end of the program's work.</summary>
    public string? Unfinished { get; private set; }

    /// <summary>The header again, as at the top of each page, continues the table.</summary>
    public void RepeatHeader()
    {
        (since, hasEnded, doubt) = (new() { IsNewPage = true }, false, null);
        Unfinished = rows.Count > 0 ? "the header is printed again with no row under it" : null;
    }

    public void Add(Csv.Line line)
    {
        if (!line.Text.AsSpan().ContainsAnyExcept(Ruling))
        {
            since.HasGap = true;
            since.HasBlank |= string.IsNullOrWhiteSpace(line.Text);
        }
        else if (Csv.IsComment(line.Text))
        {
            since.HasCommentedHeading |= Cells(line.Text.TrimStart('#', ' ')) is { } words && IsHeading(words);
        }
        else if (hasEnded || (since.IsNewPage && units.Contains(line.Text)))
        {
            Trailing++;
        }
        else if (Cells(line.Text) is not { } cells)
        {
            Keep(line, []);
        }
        else if (isNumeric is null)
        {
            Begin(line, cells);
        }
        else
        {
            Sort(line, cells, isNumeric);
        }
    }

    private static bool IsNumber(string? cell) => cell is not null && (PrintedNumber.IsMeant(cell) || Numeral().IsMatch(cell));

    private static bool IsWord(string cell) => !IsNumber(cell) && cell.Any(char.IsLetter);

    /// <summary>A number with a unit, a date or a time.</summary>
    [GeneratedRegex(@"^[-+\u2212]?[.,]?\d\S*$")]
    private static partial Regex Numeral();

    [GeneratedRegex(
        @"^\W*(?:elapsed|cpu|wall|done|finished|completed?|converged|execution|(?:total|run)[ _]?time)\b|^[\p{L} ]+[:=](?:\s|$)",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Closing();

    [GeneratedRegex(
        @"^(?:(?:grand |sub-?)?totals?|sum|mean|average|avg)\W*$", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Total();

    private string[]? Cells(string line) => Csv.Row(line, separator, out _);

    private bool IsHeading(string[] cells) => Array.FindLastIndex(cells, cell => cell.Length > 0) + 1 == width
        && cells.Any(IsWord) && !cells.Any(IsNumber);

    /// <summary>Lines above the first numbers, such as units, count as rows. A table may also have no rows at all.</summary>
    private void Begin(Csv.Line line, string[] cells)
    {
        if (cells.Length < Math.Max(width, column + 1) || !(IsNumber(cells[column]) || cells.Any(PrintedNumber.IsMeant)))
        {
            units.Add(line.Text);
            if (since.HasBlank && IsHeading(cells) && !line.Text.AsSpan().ContainsAny('(', '['))
            {
                rival = line.Text.Trim();
            }

            Keep(line, cells);
            return;
        }

        isNumeric = [.. cells.Select((cell, index) => index == column || IsNumber(cell))];
        lead = Math.Max(0, Array.FindIndex(cells, cell => cell.Length > 0));

        // Where every line is followed by a blank one, a blank line is no sign of another table.
        doubt = rival is null || since.HasBlank ? null : $"it follows {Excerpt.Quote(rival)}";
        var closes = separator == ' ' && Closing().IsMatch(line.Text) && cells.Skip(1).Any(IsWord);
        Keep(line, cells, closes ? "it seems to be a closing line" : null);
    }

    private void Sort(Csv.Line line, string[] cells, bool[] numeric)
    {
        var misfits = Enumerable.Range(0, Math.Min(cells.Length, numeric.Length))
            .Count(other => other != column && other != lead && numeric[other] && IsWord(cells[other]));
        var (isFull, first) = (cells.Length == numeric.Length, cells.ElementAtOrDefault(lead));
        var isCounted = numeric[lead] && lead != column;
        var hasValue = isFull && IsNumber(cells[column]);
        var isClosing = Closing().IsMatch(line.Text) && !Closing().IsMatch(rows[^1].Line.Text);
        var isSetApart = (since.HasGap && !hasGaps && width > 1) || since.Remark is not null || (!isFull && numeric[lead]);
        if (!isFull && cells.Length == since.HeadingWidth && cells.Any(IsNumber) && since.HasGap)
        {
            (hasEnded, Trailing) = (true, Trailing + 1);
        }
        else if (numeric[lead] ? first is not null && !IsWord(first) : hasValue && misfits == 0 && !isClosing)
        {
            Resume(line, cells, isSound: misfits == 0 || separator != ' ', numeric[lead]);
        }
        else if (isClosing || (isCounted ? !hasValue || misfits > 0 : !hasValue && isSetApart))
        {
            Remark(line, cells);
        }
        else
        {
            // A total, a row whose value is a word, or the header of a table that follows at once.
            Keep(line, cells, hasValue ? "it does not look like the rows above it" : null);
            doubt ??= IsHeading(cells) && !Alarm.IsIn(line.Text) ? $"it follows {Excerpt.Quote(line.Text.Trim())}" : null;
        }
    }

    private void Remark(Csv.Line line, string[] cells)
    {
        (since.Remark, since.HasHeading) = (line.Text.Trim(), since.HasHeading || IsHeading(cells));
        since.HeadingWidth = cells.Any(IsNumber) ? 0 : cells.Length;
        Trailing++;
        if (Alarm.IsIn(line.Text))
        {
            Unfinished ??= $"the table is followed by {Excerpt.Quote(line.Text.Trim())}";
        }
    }

    /// <summary>Decides whether a line with the shape of a row belongs to this table, from what came just before it.</summary>
    private void Resume(Csv.Line line, string[] cells, bool isSound, bool leadsWithNumber)
    {
        var countsOn = isRising && Count(cells) > counter;
        var isHeaded = since.HasHeading || since.HasCommentedHeading;
        if (since.IsNewPage || (countsOn && !since.HasHeading))
        {
            Keep(line, cells, isSound ? null : "it has a word where the rows above it have a number");
        }
        else if ((since.HasHeading && separator != ' ') || (isHeaded && since.HasGap && !countsOn))
        {
            (hasEnded, Trailing) = (true, Trailing + 1);
        }
        else
        {
            var isSetApart = since.HasGap && !hasGaps && !leadsWithNumber;
            doubt ??= since.Remark is { } remark ? $"it follows {Excerpt.Quote(remark)}"
                : since.HasCommentedHeading && isRising && leadsWithNumber ? "it follows a comment that may be a header"
                : isSetApart && rows.Count > 1 ? "it is set apart from the rows above it" : null;
            Keep(line, cells, isSound ? null : "it has a word where the rows above it have a number");
        }
    }

    private double? Count(string[] cells) =>
        cells.ElementAtOrDefault(lead) is { } cell ? PrintedNumber.Parse(cell.Replace(',', '.')) : null;

    private void Keep(Csv.Line line, string[] cells, string? ownDoubt = null)
    {
        var isUnlabelled = isNumeric is not null && lead != column && cells.ElementAtOrDefault(lead) is "";
        rows.Add(new(line, ownDoubt ?? doubt, rows.Count > 0 && (isUnlabelled || cells.Any(Total().IsMatch))));
        if (isNumeric is not null && Count(cells) is { } count)
        {
            (isRising, counter) = (isRising && !(count < counter), count);
        }

        hasGaps |= since.HasGap && rows.Count > 1;
        (since, Trailing, Unfinished) = (default, 0, null);
    }

    /// <summary>What has come since the last row.</summary>
    private record struct Interruption(
        bool IsNewPage, bool HasGap, bool HasBlank, bool HasHeading, bool HasCommentedHeading, int HeadingWidth, string? Remark);
}
