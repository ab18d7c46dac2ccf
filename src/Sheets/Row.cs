using System.Text.RegularExpressions;

namespace Leeway.Sheets;

/// <summary>
/// One row of a text at a time, split into cells. Moving to another row makes no object, so a million are read quickly.
/// </summary>
/// <param name="text">With "\n" for every line end.</param>
/// <param name="separator">What stands between the cells.</param>
internal sealed partial class Row(string text, char separator)
{
    /// <summary>Stands for any run of white space as a separator.</summary>
    public const char Spaces = ' ';

    private readonly List<(int Start, int End)> cells = [];

    public char Separator => separator;

    /// <summary>Where it begins in the text.</summary>
    public int Start { get; private set; }

    /// <summary>Where its line end is.</summary>
    public int End { get; private set; }

    /// <summary>The line on which it begins, from 1.</summary>
    public int Line { get; private set; }

    /// <summary>Whether a quotation mark was left open, in which case the row ends with its first line.</summary>
    public bool IsUnclosed { get; private set; }

    /// <summary>How many cells it has, counting empty ones.</summary>
    public int Count => cells.Count;

    /// <summary>The same, less any empty ones at its end.</summary>
    public int Width
    {
        get
        {
            var width = cells.Count;
            while (width > 0 && this[width - 1].IsEmpty)
            {
                width--;
            }

            return width;
        }
    }

    public ReadOnlySpan<char> Text => text.AsSpan(Start..End);

    /// <summary>Whether it has neither letters nor digits, like an empty row or a rule of dashes.</summary>
    public bool IsBlank
    {
        get
        {
            foreach (var letter in Text)
            {
                if (char.IsLetterOrDigit(letter))
                {
                    return false;
                }
            }

            return true;
        }
    }

    /// <summary>Whether it begins with #, and not as a spreadsheet's #N/A or #DIV/0! does, in any language.</summary>
    public bool IsComment => Text.TrimStart(" \t\"") is ['#', ..] rest && !SpreadsheetError().IsMatch(rest);

    public int NumberCount => Enumerable.Range(0, Count).Count(column => CellNumber.Of(this[column]).IsNumber);

    /// <summary>A cell without its quotes and padding; empty beyond the last.</summary>
    public ReadOnlySpan<char> this[int column]
    {
        get
        {
            var cell = column < cells.Count ? Trim(text.AsSpan(cells[column].Start..cells[column].End)) : [];
            cell = cell is ['=', '"', .., '"'] ? cell[1..] : cell;
            return cell is not ['"', .. var inner, '"'] ? cell
                : inner.Contains('"') ? Trim(inner).ToString().Replace("\"\"", "\"")
                : Trim(inner);
        }
    }

    public Cell CellAt(int column) =>
        new(this[column].ToString(), Line, (column < cells.Count ? cells[column].Start : End) - Start + 1);

    /// <summary>The cells up to the <see cref="Width"/>.</summary>
    public Cell[] Cells() => [.. Enumerable.Range(0, Width).Select(CellAt)];

    /// <summary>Moves to the row that follows. Returns false at the end of the text.</summary>
    public bool Next(int longest = int.MaxValue)
    {
        if (End + 1 >= text.Length)
        {
            return false;
        }

        MoveTo(End + 1, Line + Text.Count('\n') + 1, longest);
        return true;
    }

    /// <summary>Moves to the row that begins somewhere. A line break within quotes is part of its cell.</summary>
    /// <param name="start">Where in the text.</param>
    /// <param name="line">On which line that is.</param>
    /// <param name="longest">How far an open quote is followed.</param>
    public Row MoveTo(int start, int line, int longest = int.MaxValue)
    {
        (Start, Line, IsUnclosed) = (start, line, false);
        cells.Clear();
        for (var at = start; ; at++)
        {
            while (at < text.Length && text[at] != '\n' && IsPadding(text[at]) && (text[at] != separator || separator == Spaces))
            {
                at++;
            }

            var first = at;
            if (at < text.Length && text[at] == '"' && !IsUnclosed)
            {
                var close = ClosingQuote(at, (int)Math.Min(text.Length, (long)start + longest));
                (at, IsUnclosed) = (Math.Max(at, close), close < 0);
            }

            while (at < text.Length && text[at] != separator && text[at] != '\n' && !(separator == Spaces && IsPadding(text[at])))
            {
                at++;
            }

            if (at > first || separator != Spaces)
            {
                cells.Add((first, at));
            }

            if (at == text.Length || text[at] == '\n')
            {
                End = at;
                return this;
            }
        }
    }

    /// <summary>White space, the invisible marks that come with pasted text, and the mark that ends a file of DOS.</summary>
    private static bool IsPadding(char letter) => letter is <= ' ' or > '~'
        && (char.IsWhiteSpace(letter) || letter is '\u200B' or '\u200E' or '\u200F' or '\u2060' or '\uFEFF' or '\u001A');

    private static ReadOnlySpan<char> Trim(ReadOnlySpan<char> cell)
    {
        while (!cell.IsEmpty && IsPadding(cell[0]))
        {
            cell = cell[1..];
        }

        while (!cell.IsEmpty && IsPadding(cell[^1]))
        {
            cell = cell[..^1];
        }

        return cell;
    }

    [GeneratedRegex(@"^#(?:[\p{Lu}/0¡¿]+[!?]|N/?[ADVB]\b|#{3,}""?(?:[,;|\t]\s*""?[-+\d]))")]
    private static partial Regex SpreadsheetError();

    /// <summary>Where the quote that opens here is closed; -1 if it is not. Two together stand for one.</summary>
    private int ClosingQuote(int open, int limit)
    {
        for (var at = open + 1; at < limit; at += 2)
        {
            at = text.IndexOf('"', at, limit - at);
            if (at < 0 || at + 1 == text.Length || text[at + 1] != '"')
            {
                return at;
            }
        }

        return -1;
    }
}
