using System.Globalization;
using System.Text;

namespace Leeway.Cli.Terminal;

/// <summary>Keeps users' text from acting on the terminal.</summary>
internal static class SafeText
{
    /// <summary>The text on one line, with control codes and marks that reorder text shown as escapes.</summary>
    public static string Of(string text)
    {
        var safe = new StringBuilder(text.Length);
        foreach (var letter in text)
        {
            if (letter is '\n' or '\t' or '\u2028' or '\u2029')
            {
                safe.Append(' ');
            }
            else if (char.IsControl(letter) || letter is (>= '\u202A' and <= '\u202E') or (>= '\u2066' and <= '\u2069'))
            {
                safe.Append(CultureInfo.InvariantCulture, $"\\u{(int)letter:X4}");
            }
            else
            {
                safe.Append(letter);
            }
        }

        return safe.ToString();
    }
}
