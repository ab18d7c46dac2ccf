using System.Text.RegularExpressions;
using Leeway.Studies.Text;
using Tomlyn.Syntax;

namespace Leeway.Studies.Toml;

/// <summary>Explains text that is not TOML. The parser says what it expected; the usual slips get their cause and cure.</summary>
internal static partial class SyntaxFaults
{
    /// <summary>The parser quotes the text that it stumbled on, which can be a whole file.</summary>
    private const int LongestMessage = 200;

    /// <summary>Slips are sought only this far into a line; a longer line was not typed.</summary>
    private const int LongestLine = 2000;

    public static void RefuseBinary(SourceText source)
    {
        if (source.Text.IndexOf('\0') is >= 0 and var offset)
        {
            throw source.Fault(offset, "this is not a text file (it holds a zero byte); save the study as plain text");
        }
    }

    public static StudyException Explain(SourceText source, DiagnosticsBag diagnostics)
    {
        var first = diagnostics.Where(d => d.Kind == DiagnosticMessageKind.Error).OrderBy(d => d.Span.Offset).First();
        var start = source.StartOfLine(first.Span.Offset);
        var line = source.Text[start..Math.Min(source.EndOfLine(start), start + LongestLine)];
        if (FindSlip(line) is var (column, cause))
        {
            return source.Fault(start + column, cause);
        }

        var message = first.Message.Length > LongestMessage ? first.Message[..LongestMessage] + "..." : first.Message;
        return source.Fault(first.Span.Offset, $"not valid TOML: {message}");
    }

    private static (int Column, string Cause)? FindSlip(string line)
    {
        if (line.StartsWith("```", StringComparison.Ordinal))
        {
            return (0, "this is a Markdown code fence, not part of the study; delete the line");
        }

        // Strings and comments are blanked, so that nothing inside them is taken for a slip.
        var code = StringOrComment().Replace(line, found => new string(found.Value[0] == '#' ? ' ' : '$', found.Length));
        if (code.AsSpan().IndexOfAny("“”„‘’") is >= 0 and var curly)
        {
            return (curly, "this is a word processor's curly quote; use straight quotes (\")");
        }

        if (code.AsSpan().IndexOfAny('"', '\'') is >= 0 and var quote)
        {
            return (quote, "this quote is not closed on its line; close it, or put text of several lines between \"\"\" marks");
        }

        if (code.AsSpan().IndexOfAny("\u00A0\u202F\u200B\u3000") is >= 0 and var space)
        {
            return (space, $"this is a special space (U+{(int)code[space]:X4}), as pasted text often has; type a plain one");
        }

        if (code.AsSpan().IndexOfAny("−–") is >= 0 and var dash)
        {
            return (dash, $"'{code[dash]}' is not a minus sign in TOML; type '-'");
        }

        return FindSlipInPair(code);
    }

    private static (int Column, string Cause)? FindSlipInPair(string code)
    {
        if (CommaNumber().Match(code).Groups[1] is { Success: true } comma)
        {
            return (comma.Index, NumberText.Complaint(comma.Value));
        }

        if (LooseNumber().Match(code).Groups[1] is { Success: true } loose && NumberText.Parse(loose.Value) is { } number)
        {
            return (loose.Index, $"TOML does not allow {Excerpt.Quote(loose.Value)}; write {NumberText.Exact(number)}");
        }

        if (ForeignKey().Match(code).Groups[1] is { Success: true } key)
        {
            return (key.Index, $"a key with characters outside A-Z, 0-9, '_' and '-' needs quotes: \"{key.Value}\"");
        }

        return BareValue().Match(code).Groups[1] is { Success: true } bare && NumberText.Parse(bare.Value) is null
            ? (bare.Index, $"{Excerpt.Quote(bare.Value.TrimEnd())} is not a number; a formula or other text needs quotes")
            : null;
    }

    [GeneratedRegex("""
        "(?:[^"\\]|\\.)*"|'[^']*'|#.*
        """)]
    private static partial Regex StringOrComment();

    [GeneratedRegex(@"=\s*([-+]?[\d.]+(?:,\d+)+(?:\.\d+)?(?:[eE][-+]?\d+)?)")]
    private static partial Regex CommaNumber();

    [GeneratedRegex(@"=\s*([-+]?(?:\.\d+|\d+\.|0\d+(?:\.\d+)?)(?:[eE][-+]?\d+)?)\s*(?:[,}]|$)")]
    private static partial Regex LooseNumber();

    [GeneratedRegex(@"^\s*([\w-]*[^\x00-\x7F][\w-]*)\s*=")]
    private static partial Regex ForeignKey();

    [GeneratedRegex(@"^[^=]+=\s*([^\s{\[$][^$]*)$")]
    private static partial Regex BareValue();
}
