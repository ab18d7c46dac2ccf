using System.Text.RegularExpressions;
using static System.FormattableString;

namespace Leeway.Studies.Programs.Files;

/// <summary>A list of numbers that stand side by side on one line, in the place of <c>{numbers}</c> in a pattern.</summary>
/// <param name="Text">The pattern.</param>
/// <param name="Match">Which of its matches.</param>
internal sealed partial record SeriesRule(string Text, int Match) : OutputRule
{
    public const string Placeholder = "{numbers}";

    public TimedPattern Pattern { get; } =
        new(Text.Replace(Placeholder, Text.EndsWith(Placeholder, StringComparison.Ordinal) ? @"([^\n]*)" : @"([^\n]*?)"));

    protected override string Stated => Invariant($"numbers {Match} {Text}");

    protected override Finding Find(string text)
    {
        var series = Pattern.MatchesFor(text, Match) is [_, ..] matches
            ? Pick(matches, Match, "match").Groups[1]
            : throw new FormatException("nothing matches its pattern");
        return new(series.Value, series.Index);
    }

    protected override IReadOnlyList<Finding> FindList(string text, int size)
    {
        var line = Find(text);
        var series = line.Token.Trim() is ['[', .. var inner, ']'] ? inner.Trim() : line.Token.Trim();
        var tokens = series.Length == 0 ? [] : (HasDecimalComma ? GapWithoutComma() : Gap()).Split(series.TrimEnd(',', ';'));
        return Exactly([.. tokens.Select(token => line with { Token = token })], size, "values on its line");
    }

    [GeneratedRegex(@"\s*[,;]\s*|\s+")]
    private static partial Regex Gap();

    [GeneratedRegex(@"\s*;\s*|\s+")]
    private static partial Regex GapWithoutComma();
}
