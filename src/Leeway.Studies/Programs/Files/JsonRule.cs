using System.Globalization;
using System.Text.Json;
using Leeway.Studies.Text;

namespace Leeway.Studies.Programs.Files;

/// <summary>A value in a JSON document, by keys and positions in lists.</summary>
internal sealed record JsonRule(string Path) : OutputRule
{
    protected override string Stated => $"json {Path}";

    protected override Finding Find(string text) => Value(Node(text), text);

    protected override IReadOnlyList<Finding> FindList(string text, int size) => Node(text) switch
    {
        { ValueKind: JsonValueKind.Array } list =>
            Exactly([.. list.EnumerateArray().Select(item => Value(item, text))], size, "items in the list"),
        var only when size == 1 => [Value(only, text)],
        var other => throw new FormatException($"{Excerpt.Quote(other.GetRawText())} is not a list"),
    };

    private static Finding Value(JsonElement node, string text) =>
        new(node.ValueKind == JsonValueKind.String ? node.ToString() : node.GetRawText(), text.Length);

    private JsonElement Node(string text)
    {
        var node = LenientJson.Parse(text) ?? throw new FormatException(LenientJson.Complaint(text));
        for (var rest = Path; rest.Length > 0;)
        {
            // A key may itself have dots in it.
            var key = node.ValueKind == JsonValueKind.Object && node.TryGetProperty(rest, out _) ? rest : rest.Split('.')[0];
            (node, rest) = (Child(node, key), rest[Math.Min(rest.Length, key.Length + 1)..]);
        }

        return node;
    }

    private static JsonElement Child(JsonElement node, string key) => node.ValueKind switch
    {
        JsonValueKind.Object => node.TryGetProperty(key, out var child) ? child : throw new FormatException(
            $"there is no key {Excerpt.Quote(key)}{LenientJson.Hint(key, node.EnumerateObject().Select(member => member.Name))}"),
        JsonValueKind.Array when int.TryParse(key, CultureInfo.InvariantCulture, out var position)
            && position is not (0 or int.MinValue) =>
            Pick([.. node.EnumerateArray()], position, "item"),
        JsonValueKind.Array =>
            throw new FormatException($"a list's items count from 1, or back from -1, so none is {Excerpt.Quote(key)}"),
        _ => throw new FormatException($"{Excerpt.Quote(node.GetRawText())} has no key {Excerpt.Quote(key)}"),
    };
}
