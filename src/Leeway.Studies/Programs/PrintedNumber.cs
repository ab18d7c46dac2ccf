using System.Text.RegularExpressions;
using Leeway.Studies.Text;

namespace Leeway.Studies.Programs;

/// <summary>Numbers as programs print and read them.</summary>
internal static partial class PrintedNumber
{
    /// <summary>
    /// Matches one number, even where fixed columns run together. It also takes in NaN, a field of stars and a decimal comma,
    /// so that these are reported, where a narrower pattern would pass on to another line or read half of the number.
    /// </summary>
    public const string Pattern =
        @"(?>[-+\u2212]?(?:(?:\d+\.\d*|\.\d+)(?:[EeDdQq][-+]?\d+|(?:[EeDd] \d|[-+]| [Ee][-+])\d{1,3}(?![\d.]))?"
        + @"|\d+(?:,\d+(?![\d.]))?(?:[EeDdQq][-+]?\d+)?"
        + @"|(?i:[qs]?nan[qs]?|inf(?:inity)?|diverged|undefined|n/a)\b|\u221E)|\*{3,})";

    /// <summary>Room for the largest double written out in full. Looking for an exponent in more takes quadratic time.</summary>
    private const int Longest = 1000;

    /// <summary>Units that may touch their number, since none begins with a scale factor that a program might vary.</summary>
    private const string PlainUnit = @"(?:kg|mm|s|sec|m/s|V|A|N|Nm|W|J|Hz|Pa|bar|psi|dB|deg|rad|rpm|[Oo]hms?|lbf?|ft|in)\b";

    /// <summary>
    /// The finite number that the text spells, or null. Fortran writes 1.0D+03, 1.0E 03 and 1.0-103, and Nastran 1.0-3.
    /// </summary>
    public static double? Parse(string text) => NumberText.Parse(text)
        ?? (text.Length > Longest ? null : NumberText.Parse(FortranExponent().Replace(text.Trim().Replace('\u2212', '-'), "E")));

    /// <summary>Whether the text stands where a number would, although it may be NaN or a field of stars.</summary>
    public static bool IsMeant(string text) => Whole().IsMatch(text);

    /// <summary>The number that begins at an offset, with any rest of its token; null if none begins there.</summary>
    public static string? TokenAt(string text, int offset) =>
        Front().Match(text, offset) is { Success: true } front ? front.Value + After(text, offset + front.Length) : null;

    /// <summary>The rest of the token, for a number that ends at an offset. It is empty if the number is whole.</summary>
    public static string After(string text, int end) => Remainder().Match(text, end).Value;

    /// <summary>The front of the token, for a number that begins at an offset. It is empty if the number is whole.</summary>
    public static string Before(string text, int start) => Beginning().Match(text, start).Groups["front"].Value;

    /// <summary>Every digit, and never the look of an integer, which some languages would divide or store as one.</summary>
    public static string Real(double value) => NumberText.Exact(value) switch
    {
        var text when text.Contains('.') => text,
        var text when text.Contains('E') => text.Replace("E", ".0E"),
        var text => text + ".0",
    };

    [GeneratedRegex($"^{Pattern}$")]
    private static partial Regex Whole();

    [GeneratedRegex($@"\G{Pattern}")]
    private static partial Regex Front();

    [GeneratedRegex(@"(?<=[\d.])(?:[DdQq]| [Ee](?=[-+]))(?=[-+]?\d+$)|(?<=\.\d*)(?:[EeDd] (?=\d{2,3}$)|(?=[-+]\d{1,3}$))")]
    private static partial Regex FortranExponent();

    [GeneratedRegex($$"""
        \G(?<=[\d.])(?:
            (?<=(?<![\d.]|[EeDd][-+]?)\d{1,3}) (?:[,'\u2019\u00A0\u2009\u202F]\d{3}(?!\d))+ (?:[.,]\d+)?  # 12,345.6
          | (?<=1\.) \#[A-Z]\w*                                      # 1.#INF, from Microsoft's C library
          | \ ?[x*\u00D7\u00B7]\ ?10 (?:\^|\*\*|[-\u207B\p{No}]) \S{0,20}  # 1.2 x 10^3
          | [EeDd]\ \d{2,3}(?![\d.])                                 # 1.2E 03
          | (?!{{PlainUnit}}) [\p{L}\d_^] [^\s,;]{0,40}              # 4.7k, 1_000, 0x1F
          | \.\d \S{0,40}                                            # 1.234.567
          | (?<![.\d]\.\d*|[EeDd][-+]?\d+) [/:]\d \S{0,40}           # 3/4, 1:30
          | (?<![EeDd][-+]?\d+) [-+\u2212]\d+(?![\d.])               # 12-3
          | [-+][\d.]+ (?:[Ee][-+]?\d+)? [ij]\b                      # 1.5+2.0i
          | -(?!\S))                                                 # 12.5-
        """, RegexOptions.IgnorePatternWhitespace)]
    private static partial Regex Remainder();

    [GeneratedRegex("""
        \G(?:
            (?=[\d.]) (?<=(?<front> [-+]?[\d.]{0,40}\d\.? | (?<![\w-])[-\u2212\u2013] | (?<![\w.])-?\. ))
          | (?=[-+\d]) (?<=(?<front> [\d.]{1,40}[EeDd][-+\ ]? | \d{0,40}\.\d{1,40}[-+] ))
          | (?=\d{3}(?!\d)) (?<=(?<front> (?<![\d.])\d{1,3}[,'\u2019\u00A0\u2009\u202F] )))
        """, RegexOptions.IgnorePatternWhitespace)]
    private static partial Regex Beginning();
}
