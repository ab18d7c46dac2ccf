using System.Text.RegularExpressions;
using static System.FormattableString;

namespace Leeway.Studies.Programs.Files;

/// <summary>Fixed columns of the line on which a match of a pattern ends.</summary>
/// <param name="Text">The pattern.</param>
/// <param name="Match">Which of its matches.</param>
/// <param name="First">The field's first column, from 1.</param>
/// <param name="Last">Its last column.</param>
internal sealed record FieldRule(string Text, int Match, int First, int Last) : OutputRule
{
    public TimedPattern Pattern { get; } = new(Text);

    protected override string Stated => Invariant($"columns {First} {Last} {Match} {Text}");

    protected override Finding Find(string text) => Pattern.MatchesFor(text, Match) is [_, ..] matches
        ? Field(text, Pick(matches, Match, "match"))
        : throw new FormatException("nothing matches its pattern");

    protected override IReadOnlyList<Finding> FindList(string text, int size) =>
        [.. Take([.. Pattern.Matches(text)], Match, size, "matches").Select(match => Field(text, match))];

    private Finding Field(string text, Match match)
    {
        var within = match.Index + match.Length;
        var start = text.AsSpan(0, within).LastIndexOf('\n') + 1;
        var line = text[start..(text.IndexOf('\n', within) is >= 0 and var end ? end : text.Length)];
        return line.AsSpan(0, Math.Min(Last, line.Length)).Contains('\t')
            ? throw new FormatException("its line has a tab, so its columns cannot be counted; use {number} instead")
            : new(line[Math.Min(First - 1, line.Length)..Math.Min(Last, line.Length)], start);
    }
}
