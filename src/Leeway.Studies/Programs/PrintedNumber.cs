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
        @"(?>[-+\u2212]?(?:(?:\d+\.\d*|\.\d+)(?:[EeDdQq][-+]?\d+|[-+]\d{3}(?![\d.]))?|\d+(?:,\d+(?![\d.]))?(?:[EeDdQq][-+]?\d+)?"
        + @"|(?i:nan|inf(?:inity)?)\b)|\*{3,})";

    /// <summary>Room for the largest double written out in full. Looking for an exponent in more takes quadratic time.</summary>
    private const int Longest = 1000;

    /// <summary>The finite number that the text spells, or null. Fortran writes 1.0D+03, and 1.0-103 for want of room.</summary>
    public static double? Parse(string text) => NumberText.Parse(text)
        ?? (text.Length > Longest ? null : NumberText.Parse(FortranExponent().Replace(text.Trim().Replace('\u2212', '-'), "E")));

    /// <summary>Whether the text stands where a number would, although it may be NaN or a field of stars.</summary>
    public static bool IsMeant(string text) => Whole().IsMatch(text);

    /// <summary>Every digit, and never the look of an integer, which some languages would divide or store as one.</summary>
    public static string Real(double value) => NumberText.Exact(value) switch
    {
        var text when text.Contains('.') => text,
        var text when text.Contains('E') => text.Replace("E", ".0E"),
        var text => text + ".0",
    };

    [GeneratedRegex($"^{Pattern}$")]
    private static partial Regex Whole();

    [GeneratedRegex(@"(?<=[\d.])[DdQq](?=[-+]?\d+$)|(?<=\.\d*)(?=[-+]\d{3}$)")]
    private static partial Regex FortranExponent();
}
