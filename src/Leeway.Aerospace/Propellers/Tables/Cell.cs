using System.Globalization;
using System.Text;

namespace Leeway.Aerospace.Propellers.Tables;

/// <summary>A cell of a table, without its quotes and padding, and its place in the text.</summary>
internal readonly record struct Cell(string Text, int Line, int Column)
{
    /// <summary>Stands for any run of white space as a separator.</summary>
    public const char Spaces = ' ';

    /// <summary>Enough to recognise a cell in a message.</summary>
    private const int LongestQuote = 40;

    public string Quoted => Text.Length <= LongestQuote ? $"'{Text}'" : $"'{Text[..LongestQuote]}...'";

    /// <summary>
    /// The finite number in the cell, or null. No value in these tables reaches a thousand, so a comma can only be a decimal
    /// mark.
    /// </summary>
    public double? Number
    {
        get
        {
            var plain = Text.TrimStart('\'').TrimEnd('%', '°')
                .Replace(',', '.').Replace('\u2212', '-').Replace('\u2013', '-').Trim();
            return double.TryParse(plain, NumberStyles.Float, CultureInfo.InvariantCulture, out var value)
                && double.IsFinite(value)
                ? (Text.EndsWith('%') ? value / 100 : value)
                : null;
        }
    }

    /// <summary>The cells of a line, less any empty ones at its end.</summary>
    public static List<Cell> Split(string line, int number, char separator)
    {
        var (cells, text, begin, quoted) = (new List<Cell>(), new StringBuilder(), -1, false);
        for (var at = 0; at <= line.Length; at++)
        {
            if (at < line.Length && (quoted || !(separator == Spaces ? char.IsWhiteSpace(line[at]) : line[at] == separator)))
            {
                begin = begin < 0 && !char.IsWhiteSpace(line[at]) ? at : begin;
                quoted ^= line[at] == '"';
                text.Append(line[at], line[at] is '"' or '\u200B' or '\uFEFF' ? 0 : 1);
            }
            else if (separator != Spaces || begin >= 0)
            {
                cells.Add(new Cell(text.ToString().Trim(), number, (begin < 0 ? at : begin) + 1));
                (text.Length, begin) = (0, -1);
            }
        }

        return cells[..(cells.FindLastIndex(cell => cell.Text.Length > 0) + 1)];
    }

    public TableException Fault(string cause) => new(Line, Column, cause);
}
