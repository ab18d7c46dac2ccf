using System.Text.RegularExpressions;
using Leeway.Studies.Text;
using static System.FormattableString;

namespace Leeway.Studies.Programs.Files;

/// <summary>
/// The first group of a regular expression, in one of its matches. The part of the expression before the group is the
/// number's label. A label that has lost its number counts as a match too, so that no other line is read in its place.
/// </summary>
internal sealed partial record PatternRule : OutputRule
{
    private const string Placeholder = "{number}";

    /// <summary>Enough of a line to judge it and to quote it.</summary>
    private const int Reach = 200;

    private readonly string stated;
    private readonly int position;
    private readonly TimedPattern? label;

    /// <summary>Whether the pattern says nothing definite of what comes just before the number, or just after it.</summary>
    private readonly bool isOpenBefore, isOpenAfter;

    /// <exception cref="RegexParseException">The text is not a regular expression.</exception>
    public PatternRule(string text, int position)
    {
        (stated, this.position) = (text, position);
        Pattern = new(
            text.Replace("{number}$", @"{number}[^\S\n]*$").Replace(Placeholder, $@"[^\S\n]*({PrintedNumber.Pattern})"));
        var parts = Parts().Match(text).Groups;
        (isOpenBefore, isOpenAfter) = (OpenEnd().IsMatch(parts["before"].Value), Wildcard().IsMatch(parts["after"].Value));
        label = LabelFrom(parts["before"].Value);
    }

    public TimedPattern Pattern { get; }

    protected override string Stated => Invariant($"pattern {position} {stated}");

    /// <summary>A pattern that spells out colour codes needs them.</summary>
    protected override string Legible(string text) => NamesColour().IsMatch(stated) ? text : base.Legible(text);

    protected override Finding Find(string text) =>
        Pick(Findings(text, Pattern.MatchesFor(text, position), position), position, "match");

    protected override IReadOnlyList<Finding> FindList(string text, int size) =>
        Take(Findings(text, [.. Pattern.Matches(text)], All), position, size, "matches");

    /// <summary>The matches, and the labels without a number that bear on a position, in their order.</summary>
    private Finding[] Findings(string text, List<Match> matches, int position)
    {
        if (matches.Count == 0)
        {
            var last = label?.Matches(text).LastOrDefault();
            throw new FormatException(
                "nothing matches its pattern" + (last is null ? "" : $"; the nearest is {Excerpt.Quote(LineOf(text, last))}"));
        }

        var findings = matches.Select(match => Whole(text, match)).Concat(Vacancies(text, matches, position));
        return [.. findings.OrderBy(finding => finding.Offset)];
    }

    /// <summary>Null if it would match on any line, or cannot stand alone.</summary>
    private static TimedPattern? LabelFrom(string before)
    {
        try
        {
            var label = new TimedPattern(OptionalSpaces().Replace(before, ""));
            return label.Matches("\n\n").Any() || label.Matches("~~ ~~ ~~ ~~ ~~ ~~ ~~ ~~ ~~ ~~ ~~ ~~").Any() ? null : label;
        }
        catch (RegexParseException)
        {
            return null;
        }
    }

    private static string Head(string text, int end) => text[Math.Max(0, end - Reach)..end].Split('\n')[^1];

    private static string Rest(string text, int start) => text[start..Math.Min(text.Length, start + Reach)].Split('\n')[0];

    private static string? TokenAfter(string text, int end) =>
        PrintedNumber.TokenAt(text, end + Rest(text, end).TakeWhile(char.IsWhiteSpace).Count());

    private static string LineOf(string text, Match match) =>
        (Head(text, match.Index + match.Length) + Rest(text, match.Index + match.Length)).Trim();

    /// <summary>A line without its numbers and its spacing.</summary>
    private static string Wording(string text) => Figures().Replace(text, "");

    private static bool BeginsWithinWord(string text, Match match) => match is { Index: > 0, Length: > 0 }
        && char.IsLetter(text[match.Index]) && (char.IsLetter(text[match.Index - 1]) || text[match.Index - 1] == '_');

    /// <summary>Tells a label without its number from the same words in a remark, such as "mass matrix written".</summary>
    private static bool IsVacant(string text, Match label, Match example)
    {
        var (end, number) = (label.Index + label.Length, example.Groups[1]);
        var (head, rest) = (Head(text, end), Rest(text, end));
        if (char.IsLetterOrDigit(head.LastOrDefault()) && (rest.StartsWith('_') || char.IsLetter(rest.FirstOrDefault())))
        {
            return false;
        }

        if (BeginsWithinWord(text, label) && !BeginsWithinWord(text, example))
        {
            return false;
        }

        var afterWord = rest.Split((char[]?)null, 2, StringSplitOptions.RemoveEmptyEntries).ElementAtOrDefault(1) ?? "";
        var hasSameLead = Wording(head) == Wording(Head(text, number.Index));
        var isAnotherLabel = rest.AsSpan().ContainsAny('=', ':') && rest.Any(char.IsDigit);
        return head.TrimEnd() is [.., '=' or ':'] || Alarm.IsIn(rest) || (hasSameLead && !isAnotherLabel
            && (afterWord.Length == 0 || Head(text, label.Index).Any(char.IsLetterOrDigit) || !label.Value.Any(char.IsLetter)
                || Wording(afterWord) == Wording(Rest(text, number.Index + number.Length))));
    }

    /// <summary>The number of a match, with any part of its token that the match has cut off.</summary>
    private Finding Whole(string text, Match match)
    {
        var number = match.Groups[1];
        var end = number.Index + number.Length;
        var before = isOpenBefore ? PrintedNumber.Before(text, number.Index) : "";
        var after = isOpenAfter || end == match.Index + match.Length ? PrintedNumber.After(text, end) : "";
        var (token, offset) = (before + number.Value + after, number.Success ? number.Index : match.Index);
        if (match.Value.Contains('\n') && Head(text, offset).Trim().Length == 0 && Pattern.Matches(text).Any(IsOnOneLine))
        {
            // The spaces of the pattern have run over a blank value into the next line.
            return new("", offset);
        }

        if (PassedOver(text, match) is { } lost)
        {
            return new(lost, offset);
        }

        return before.Length > 0 && PrintedNumber.Before(text, number.Index - before.Length).Length > 0
            ? new($"...{token}", offset, "the pattern begins within a number; say what comes before it")
            : new(token, offset, after.Length == 0 || after.Contains(',') ? null
                : $"if {Excerpt.Quote(after)} is no part of the number, write it in the pattern");

        bool IsOnOneLine(Match other) => !other.Value.Contains('\n') && Head(text, other.Groups[1].Index).Trim().Length > 0;
    }

    /// <summary>
    /// A pattern that spans lines can pass over the label that it came to first, and settle on that of another line. This gives
    /// what stands after the first, if that is no number.
    /// </summary>
    private string? PassedOver(string text, Match match)
    {
        if (isOpenBefore || label?.Matches(text, match.Index).FirstOrDefault() is not { } found || found.Index != match.Index)
        {
            return null;
        }

        var (end, number) = (found.Index + found.Length, match.Groups[1].Index);
        var between = text.AsSpan(Math.Min(end, number)..Math.Max(end, number));
        return between.Contains('\n') && !between.IsWhiteSpace() && TokenAfter(text, end) is null && IsVacant(text, found, match)
            ? Rest(text, end)
            : null;
    }

    /// <summary>The labels without a number that bear on which match is taken.</summary>
    private IEnumerable<Finding> Vacancies(string text, List<Match> matches, int position)
    {
        var (first, next) = (position < 0 && matches.Count == -position ? matches[0].Index : 0, 0);
        var last = matches.Count == position ? matches[^1].Index : text.Length;
        foreach (var found in label?.Matches(text, first).TakeWhile(found => found.Index <= last) ?? [])
        {
            var end = found.Index + found.Length;
            while (next < matches.Count && matches[next].Index + matches[next].Length <= found.Index)
            {
                next++;
            }

            var token = TokenAfter(text, end);
            var isMatched = next < matches.Count && matches[next].Index < end;
            if (!isMatched && (token is null ? IsVacant(text, found, matches[^1]) : Parse(token) is null))
            {
                yield return new(
                    token ?? Rest(text, end), end,
                    $"if the line {Excerpt.Quote(LineOf(text, found))} is not meant, make the pattern narrower");
            }
        }
    }

    /// <summary>The pattern on each side of its {number} or its capturing group.</summary>
    [GeneratedRegex("""
        ^(?<before>.*?) \{number\} (?<after>.*)
        | ^(?<before>(?> \\. | \[(?:\\.|[^\]\\])*\] | \((?=\?(?!<\w|')) | [^(] )*)
            \( (?> \\. | \[(?:\\.|[^\]\\])*\] | (?<open>\() | (?<-open>\)) | [^()] )* \) (?<after>.*)
        """, RegexOptions.IgnorePatternWhitespace | RegexOptions.Singleline)]
    private static partial Regex Parts();

    [GeneratedRegex(@"(?:^|(?:(?<!\\)\.|\\[SDW]|\[\^[^\]]*\])[*+]\??)(?:(?:\\s| )\*)?$")]
    private static partial Regex OpenEnd();

    [GeneratedRegex(@"^(?:\.|\\[SDw]|\[\^)")]
    private static partial Regex Wildcard();

    [GeneratedRegex(@"(?:\\s\*|(?<!\\) \*)$")]
    private static partial Regex OptionalSpaces();

    [GeneratedRegex(@"\e|\\(?:e|x1[bB]|u001[bB]|033|c\[)|\\\[(?:[\d;]|\\d[+*]?)+m")]
    private static partial Regex NamesColour();

    [GeneratedRegex(@"[-+]?[\d.]+(?:[EeDd][-+]?\d+)?|\s+")]
    private static partial Regex Figures();
}
