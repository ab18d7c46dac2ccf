using System.Globalization;
using System.Text.RegularExpressions;

namespace Leeway.Sheets;

/// <summary>
/// A cell read as a number, in any of the ways that spreadsheets show one: with either decimal mark, grouped thousands, a
/// percent or currency sign, or a minus that is a dash, trails, or is a pair of brackets.
/// </summary>
/// <param name="Value">The finite number, or NaN if the cell holds none.</param>
/// <param name="Mark">The decimal mark that the cell shows or implies; 0 if it says nothing of that.</param>
/// <param name="IsAmbiguous">Whether the mark might group thousands instead, as in 1.234 or 1,234.</param>
internal readonly partial record struct CellNumber(double Value, char Mark, bool IsAmbiguous)
{
    private const NumberStyles Plain =
        NumberStyles.AllowLeadingSign | NumberStyles.AllowDecimalPoint | NumberStyles.AllowExponent;

    /// <summary>Far more digits than a number can hold.</summary>
    private const int Longest = 100;

    /// <summary>The full-width forms of ASCII from '!' on, in which East Asian keyboards type numbers.</summary>
    private const char FirstWide = '\uFF01', LastWide = '\uFF5E';

    private static readonly CellNumber None = new(double.NaN, default, false);

    public bool IsNumber => !double.IsNaN(Value);

    /// <param name="text">The cell.</param>
    /// <param name="decimalMark">The table's decimal mark, if it is known. Then the other mark may group thousands.</param>
    public static CellNumber Of(ReadOnlySpan<char> text, char decimalMark = default)
    {
        if (text.Length is 0 or > Longest)
        {
            return None;
        }

        var number = Simple(text, decimalMark);
        return number.IsNumber ? number
            : text.ContainsAnyInRange(FirstWide, LastWide) ? Of(Narrowed(text), decimalMark)
            : text.ContainsAnyInRange('0', '9') ? Dressed(text.ToString(), decimalMark)
            : None;
    }

    private static char[] Narrowed(ReadOnlySpan<char> text) => Array.ConvertAll(
        text.ToArray(), letter => letter is >= FirstWide and <= LastWide ? (char)(letter - FirstWide + '!') : letter);

    /// <summary>A number with at most one mark.</summary>
    private static CellNumber Simple(ReadOnlySpan<char> text, char decimalMark)
    {
        Span<char> plain = stackalloc char[text.Length];
        text.CopyTo(plain);
        var at = text.IndexOfAny('.', ',');
        var mark = at < 0 ? default : text[at];
        var isAmbiguous = at > 0 && text.Length == at + 4 && !text[(at + 1)..].ContainsAnyExceptInRange('0', '9')
            && text[..at].TrimStart("+-") is [>= '1' and <= '9', ..] and { Length: <= 3 };
        if (isAmbiguous && decimalMark != default && mark != decimalMark)
        {
            text[(at + 1)..].CopyTo(plain[at..]);
            plain = plain[..^1];
        }
        else if (mark == ',')
        {
            plain[at] = '.';
        }

        return double.TryParse(plain, Plain, CultureInfo.InvariantCulture, out var value) && double.IsFinite(value)
            ? new(value, mark, isAmbiguous && decimalMark == default)
            : None;
    }

    private static CellNumber Dressed(string text, char decimalMark)
    {
        if (Dress().Match(text.Replace('\u2212', '-').Replace('\u2013', '-')) is not { Success: true, Groups: var parts }
            || parts["open"].Success != parts["close"].Success
            || parts["minus"].Captures.Count + parts["open"].Captures.Count is not (<= 1 and var signs))
        {
            return None;
        }

        var (digits, group) = (parts["digits"].Value, parts["group"].Value);
        var isPlain = group is "" || (group is "." or "," && !digits.AsSpan(digits.IndexOf(group[0]) + 1).ContainsAny('.', ','));
        var exponent = parts["exponent"].Success ? "e" + parts["exponent"].Value : "";
        var number = isPlain
            ? Simple(digits + exponent, decimalMark)
            : Simple(digits.Replace(group, "") + exponent, default) with { IsAmbiguous = false };
        var value = parts["percent"].Success ? number.Value / 100 : number.Value;
        var implied = isPlain ? number.Mark : group switch { "." => ',', "," => '.', _ => number.Mark };
        return number with { Value = signs == 1 ? -value : value, Mark = implied };
    }

    [GeneratedRegex(
        """
        ^'?(?<open>\()?(?:(?<minus>-)|\+)?\s?(?:\p{Sc}\s?(?<minus>-)?)?
        (?<digits>[1-9][0-9]{0,2}(?<group>[.,'’\s])(?:[0-9]{3}\k<group>)*[0-9]{3}(?:(?!\k<group>)[.,][0-9]*)?
            |[1-9][0-9]?(?:(?<group>,)[0-9]{2})+,[0-9]{3}(?:\.[0-9]*)?
            |[0-9]+[.,]?[0-9]*|[.,][0-9]+)
        (?:[eEdD](?<exponent>[-+]?[0-9]+))?(?<minus>-)?\s?(?:(?<percent>%)|[\p{Sc}°])?(?<close>\))?$
        """,
        RegexOptions.IgnorePatternWhitespace)]
    private static partial Regex Dress();
}
