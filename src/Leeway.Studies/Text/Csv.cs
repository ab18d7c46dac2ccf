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

    /// <summary>Whether the text begins with '#', and not as a spreadsheet's #N/A, #DIV/0! or #NAME? does.</summary>
    public static bool IsComment(string text) => Comment().IsMatch(text);

    [GeneratedRegex(@"^\s*#(?!N/A|DIV/0!|(?:VALUE|NUM|REF|NULL)!|NAME\?)")]
    private static partial Regex Comment();
}
