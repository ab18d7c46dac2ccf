using System.Text.Json;
using System.Text.RegularExpressions;
using Leeway.Studies.Text;

namespace Leeway.Studies.Programs;

/// <summary>
/// JSON as programs really print it: with Python's NaN, Fortran's 1.0D+03 and .5, comments and trailing commas.
/// </summary>
internal static partial class LenientJson
{
    private const int LongestName = 60;

    private static readonly JsonDocumentOptions Options = new()
    {
        AllowTrailingCommas = true,
        CommentHandling = JsonCommentHandling.Skip,
    };

    /// <summary>Null if the text is not JSON even so.</summary>
    public static JsonElement? Parse(string text) => Strictly(text, out _) ?? Strictly(Token().Replace(text, Mend), out _);

    /// <summary>Why <see cref="Parse"/> refused the text.</summary>
    public static string Complaint(string text)
    {
        Strictly(Token().Replace(text, Mend), out var line);
        return string.IsNullOrWhiteSpace(text)
            ? "the text is empty"
            : FormattableString.Invariant($"the text is not JSON, or is cut short, at line {line}");
    }

    /// <summary>A finite number, bare or in quotes.</summary>
    public static double? Number(JsonElement? value) =>
        value is { ValueKind: JsonValueKind.Number or JsonValueKind.String } given ? PrintedNumber.Parse(given.ToString()) : null;

    /// <summary>Suggests one of a program's keys, leaving out any that is too long to be a name.</summary>
    public static string Hint(string key, IEnumerable<string> keys) =>
        Choices.Hint(key, [.. keys.Where(known => known.Length <= LongestName)]);

    private static JsonElement? Strictly(string text, out long faultyLine)
    {
        faultyLine = 0;
        try
        {
            // Python writes half of a surrogate pair for a byte that it could not decode. It parses, but cannot be read.
            return JsonElement.Parse(Surrogate().Replace(text, match => match.Length == 6 ? @"\uFFFD" : match.Value), Options);
        }
        catch (JsonException error)
        {
            faultyLine = (error.LineNumber ?? 0) + 1;
            return null;
        }
    }

    private static string Mend(Match token) => token.Value switch
    {
        ['"', ..] or "true" or "false" or "null" => token.Value,
        var word when PrintedNumber.Parse(word) is { } number => NumberText.Exact(number),
        var word when word.TrimStart('+', '-').ToUpperInvariant() is "NAN" or "INF" or "INFINITY" or ['*', ..] => $"\"{word}\"",
        var word => word,
    };

    [GeneratedRegex("""(?>"(?:[^"\\]+|\\.?)*"?)|[-+.\w]+|\*{3,}""")]
    private static partial Regex Token();

    [GeneratedRegex(@"\\\\|\\u[dD][89abAB]\w\w\\u[dD][c-fC-F]\w\w|\\u[dD][89a-fA-F]\w\w")]
    private static partial Regex Surrogate();
}
