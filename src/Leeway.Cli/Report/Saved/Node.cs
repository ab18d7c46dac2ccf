using System.Text.Json;
using Leeway.Studies;

namespace Leeway.Cli.Report.Saved;

/// <summary>
/// A place in a result's JSON. What is absent or null reads as empty, since fields come and go with the method and the depth.
/// What is of the wrong kind is damage, and the error names its place.
/// </summary>
internal sealed class Node(JsonElement element, string file, string place = "")
{
    private OrderedDictionary<string, Node>? members;

    public bool Exists => element.ValueKind is not (JsonValueKind.Undefined or JsonValueKind.Null);

    public OrderedDictionary<string, Node> Members => members ??= Decoded(ReadMembers);

    public IReadOnlyList<Node> Items => Is(JsonValueKind.Array, "a list")
        ? [.. element.EnumerateArray().Select((item, k) => new Node(item, file, FormattableString.Invariant($"{place}[{k}]")))]
        : [];

    public double? Number => !Is(JsonValueKind.Number, "a number") ? null
        : element.TryGetDouble(out var number) && double.IsFinite(number) ? number : throw Damage("is too large a number");

    public int Count =>
        Number is not { } number ? 0 : number is >= 0 and <= int.MaxValue ? (int)number : throw Damage("should be a count");

    public string? Text => Is(JsonValueKind.String, "text") ? Decoded(element.GetString) : null;

    public bool Flag => element.ValueKind != JsonValueKind.False && Is(JsonValueKind.True, "true or false");

    /// <summary>A list of numbers, with NaN for null.</summary>
    public double[] Numbers => [.. Items.Select(item => item.Number ?? double.NaN)];

    public string[] Texts => [.. Items.Select(item => item.Text ?? "")];

    /// <summary>A list in which each two numbers are a point.</summary>
    public (double X, double Y)[] Points =>
        [.. Numbers.Chunk(2).Select(pair => pair is [var x, var y] ? (x, y) : throw Damage("should hold pairs of numbers"))];

    public Node this[string key] => Members.GetValueOrDefault(key) ?? new(default, file, Within(key));

    public double[] Exactly(int count) =>
        Numbers is var numbers && numbers.Length == count
            ? numbers
            : throw Damage(FormattableString.Invariant($"should hold {count} numbers"));

    public Node Required() => Exists ? this : throw Damage("is missing");

    public StudyException Damage(string cause) => new(file, $"the result is damaged: {(place == "" ? "it" : place)} {cause}");

    private string Within(string key) => place == "" ? key : $"{place}.{key}";

    private bool Is(JsonValueKind kind, string inWords) =>
        Exists && (element.ValueKind == kind ? true : throw Damage($"should be {inWords}"));

    private OrderedDictionary<string, Node> ReadMembers()
    {
        var found = new OrderedDictionary<string, Node>();
        foreach (var member in Is(JsonValueKind.Object, "an object") ? [.. element.EnumerateObject()] : (JsonProperty[])[])
        {
            found[member.Name] = new(member.Value, file, Within(member.Name));
        }

        return found;
    }

    private T Decoded<T>(Func<T> read)
    {
        try
        {
            return read();
        }
        catch (InvalidOperationException)
        {
            throw Damage("holds half of a character");
        }
    }
}
