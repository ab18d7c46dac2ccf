using System.Text.RegularExpressions;

namespace Leeway.Studies.Programs.Files;

/// <summary>Tells a line in which a program reports trouble from its other remarks.</summary>
internal static partial class Alarm
{
    public static bool IsIn(string line) => Words().IsMatch(line);

    [GeneratedRegex(
        @"(?<!\b(?:no|0|without) )\b(?:diverg\w*|fail(?:ed|ure|s)?|abort\w*|fatal|singular|unstable|overflow|invalid|unconverged"
            + @"|(?:not|no|non)[- ](?:converge\w*|available|found|computed|solution)|blew|nan[qs]?"
            + @"|error(?= *[:!]| in\b))\b|^\W*error\b",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Words();
}
