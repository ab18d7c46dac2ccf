using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.RegularExpressions;
using Leeway.Studies.Text;
using static System.FormattableString;

namespace Leeway.Studies.Programs.Lines;

/// <summary>The lines of JSON that pass between Leeway and a program.</summary>
internal static partial class Protocol
{
    public static string Request(Signature inputs, IReadOnlyList<double> values, int? iterations = null) =>
        $"{{\"inputs\": {Values(inputs, values)}{(iterations is null ? "" : Invariant($", \"iterations\": {iterations}"))}}}";

    public static string Outputs(Signature outputs, IReadOnlyList<double> values) =>
        $"{{\"outputs\": {Values(outputs, values)}}}";

    public static string Error(string cause) => $"{{\"error\": {Quote(cause)}}}";

    public static string Numbers(IEnumerable<string> names, IEnumerable<double> values) =>
        $"{{{string.Join(", ", names.Zip(values, (name, value) => $"{Quote(name)}: {PrintedNumber.Real(value)}"))}}}";

    /// <summary>
    /// The reply in a printed line; null if the line is for the log. A line that opens like a reply is one even if it is
    /// malformed, since a program that is kept alive would otherwise be awaited for ever.
    /// </summary>
    public static string? ReplyIn(string line)
    {
        var text = line[Math.Max(0, line.IndexOf('{'))..].Trim();
        if (!text.StartsWith('{'))
        {
            return null;
        }

        var isReply = LenientJson.Parse(text) is { } root
            ? Member(root, "outputs") is not null || ErrorIn(root) is not null
            : Opening().IsMatch(line);
        return isReply ? text : null;
    }

    public static ModelAnswer Read(string reply, Signature inputs, Signature outputs)
    {
        if (LenientJson.Parse(reply) is not { } root)
        {
            return ModelAnswer.Failed($"its reply is not one line of JSON: {Excerpt.Quote(reply)}");
        }

        if (ErrorIn(root) is { } error)
        {
            return ModelAnswer.Failed(error);
        }

        try
        {
            var given = Members(Member(root, "outputs"));
            double[] values = [.. outputs.Ports.SelectMany(output => given.TryGetValue(output.Name, out var value)
                ? ReplyValues.Output(output, value)
                : throw new FormatException(
                    $"its reply has no output '{output.Name}'{LenientJson.Hint(output.Name, given.Keys)}"))];
            return ModelAnswer.Viewing(values, Member(root, "derivatives") is { } all
                ? ReplyValues.Derivatives(output => Members(Member(all, output)), inputs, outputs)
                : null);
        }
        catch (FormatException misfit)
        {
            return ModelAnswer.Failed(misfit.Message);
        }
    }

    public static double? Residual(string reply) => LenientJson.Number(Member(LenientJson.Parse(reply), "residual"));

    private static string Values(Signature signature, IReadOnlyList<double> values)
    {
        string Value(Port port) => port.Size is { } size
            ? $"[{string.Join(", ", Enumerable.Range(port.First, size).Select(k => PrintedNumber.Real(values[k])))}]"
            : PrintedNumber.Real(values[port.First]);
        return $"{{{string.Join(", ", signature.Ports.Select(port => $"{Quote(port.Name)}: {Value(port)}"))}}}";
    }

    /// <summary>
    /// A number under "error" is a solver's report of its progress, and null, false or "" say that there is none.
    /// </summary>
    private static string? ErrorIn(JsonElement root) => Member(root, "error") switch
    {
        null or { ValueKind: JsonValueKind.Number or JsonValueKind.False } => null,
        { } error when error.ToString() is { Length: > 0 } text => Shortened(text),
        _ => Member(root, "outputs") is null ? "it replied with an empty error" : null,
    };

    private static string Shortened(string text)
    {
        const int Longest = 1000;
        return text.Length <= Longest ? text : $"{text[..(Longest / 2)]} ... {text[^(Longest / 2)..]}";
    }

    private static JsonElement? Member(JsonElement? parent, string name) =>
        parent is { ValueKind: JsonValueKind.Object } table && table.TryGetProperty(name, out var member)
            && member.ValueKind != JsonValueKind.Null ? member : null;

    private static Dictionary<string, JsonElement> Members(JsonElement? parent)
    {
        var members = new Dictionary<string, JsonElement>();
        if (parent is { ValueKind: JsonValueKind.Object } table)
        {
            foreach (var member in table.EnumerateObject())
            {
                members[member.Name] = member.Value;
            }
        }

        return members;
    }

    private static string Quote(string text)
    {
        // A quoted ending may have been cut in the middle of a surrogate pair, which the encoder would refuse.
        var whole = string.Concat(text.EnumerateRunes());
        return $"\"{JsonEncodedText.Encode(whole, JavaScriptEncoder.UnsafeRelaxedJsonEscaping)}\"";
    }

    [GeneratedRegex("""^\s*\{\s*["']?(?:(?:outputs|derivatives)["']?\s*:|error["']?\s*:\s*["'])""")]
    private static partial Regex Opening();
}
