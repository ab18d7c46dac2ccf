using System.Text.RegularExpressions;

namespace Leeway.Studies.Text;

/// <summary>The escape sequences with which programs colour their text and move a terminal's cursor (ECMA-48).</summary>
internal static partial class ColourCodes
{
    public static string Remove(string text) => text.Contains('\e') ? Sequence().Replace(text, "") : text;

    [GeneratedRegex(@"\e(?:\[[0-?]*[ -/]*[@-~]|\][^\a\e\n]*(?:\a|\e\\)|[ -/]*[0-~])")]
    private static partial Regex Sequence();
}
