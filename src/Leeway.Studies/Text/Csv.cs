using System.Text.RegularExpressions;

namespace Leeway.Studies.Text;

/// <summary>
/// Splits rows of separated values. Each line of a file is tried with each separator until a header is found, and the
/// framework's parser costs some 30 kB a time, and quadratic time on a long line or an open quote.
/// </summary>
internal static partial class Csv
{
    /// <summary>
    /// The cells of the row that the text begins with, without their quotes and padding; null if a quote is left open.
    /// </summary>
    /// <param name="text">A line break within quotes is part of its cell.</param>
    /// <param name="separator">A space stands for any run of spaces and tabs.</param>
    /// <param name="length">How much of the text the row takes, without its line end.</param>
    public static string[]? Row(ReadOnlySpan<char> text, char separator, out int length)
    {
        var (cells, start, isQuoted) = (new List<string>(), 0, false);
        for (length = 0; ; length++)
        {
            var letter = length < text.Length ? text[length] : '\n';
            if (isQuoted && length == text.Length)
            {
                return null;
            }

            if (!isQuoted && (letter == separator || letter == '\n' || (separator == ' ' && letter == '\t')))
            {
                var cell = text[start..length].Trim();
                if (cell.Length > 0 || separator != ' ')
                {
                    cells.Add(cell is ['"', .. var inner, '"'] ? inner.Trim().ToString().Replace("\"\"", "\"") : cell.ToString());
                }

                if (letter == '\n')
                {
                    return [.. cells];
                }

                start = length + 1;
            }
            else if (length == start && letter == ' ')
            {
                start++;
            }
            else if (letter == '"' && text[start] == '"')
            {
                isQuoted = !isQuoted;
            }
        }
    }

    /// <summary>
    /// The lines of a text whose separator is not yet known. A line break is passed over if it lies between a quote that opens
    /// a cell and one that closes it.
    /// </summary>
    public static List<Line> Lines(string text)
    {
        var (lines, start) = (new List<Line>(), 0);
        foreach (var match in QuotedCellOrLineEnd().EnumerateMatches(text))
        {
            if (text[match.Index] == '\n')
            {
                lines.Add(new(text[start..match.Index], start));
                start = match.Index + 1;
            }
        }

        lines.Add(new(text[start..], start));
        return lines;
    }

    /// <summary>Whether the text begins with '#', and not as a spreadsheet's #N/A, #DIV/0! or #NAME? does.</summary>
    public static bool IsComment(string text) => Comment().IsMatch(text);

    [GeneratedRegex(@"^\s*#(?!N/A|DIV/0!|(?:VALUE|NUM|REF|NULL)!|NAME\?)")]
    private static partial Regex Comment();

    [GeneratedRegex("""\n|"(?<=(?:^|[,;|\t]) *")(?>(?:[^"]+|"")*)"(?= *(?:[,;|\t]|$))""", RegexOptions.Multiline)]
    private static partial Regex QuotedCellOrLineEnd();

    /// <summary>One record, and where it begins in its text.</summary>
    internal readonly record struct Line(string Text, int Offset);
}
