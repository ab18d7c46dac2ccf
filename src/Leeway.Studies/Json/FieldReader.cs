using System.Text.Json;
using Leeway.Problems;

namespace Leeway.Studies.Json;

/// <summary>
/// Reads the fields at one place in a saved result. What is absent or null reads as empty, since fields come and go with the
/// method and the depth. What is of the wrong kind is damage, and the error names its place.
/// </summary>
internal sealed class FieldReader(JsonElement element, string file, string place = "") : JsonFields
{
    private bool Exists => element.ValueKind is not (JsonValueKind.Undefined or JsonValueKind.Null);

    /// <summary>Indexed once, because a JSON element looks a key up in linear time.</summary>
    private OrderedDictionary<string, JsonElement> Members => field ??= Decoded(ReadMembers);

    private IEnumerable<FieldReader> Items => Is(JsonValueKind.Array, "a list")
        ? element.EnumerateArray().Select((item, k) => new FieldReader(item, file, FormattableString.Invariant($"{place}[{k}]")))
        : [];

    private double? AsNumber => !Is(JsonValueKind.Number, "a number") ? null
        : element.TryGetDouble(out var number) && double.IsFinite(number) ? number : throw Damage("is too large a number");

    private bool AsFlag => element.ValueKind != JsonValueKind.False && Is(JsonValueKind.True, "true or false");

    private string? AsText => Is(JsonValueKind.String, "text") ? Decoded(element.GetString) : null;

    public override bool Has(string key, bool isWritten) => At(key).Exists;

    public override void Require(string key, bool holds, string cause)
    {
        if (!holds)
        {
            throw At(key).Damage(cause);
        }
    }

    public override double? Number(string key, double? value) => At(key).AsNumber;

    public override bool Flag(string key, bool? value) => At(key).AsFlag;

    public override string? Text(string key, string? value) => At(key).AsText;

    public override string[] Texts(string key, IEnumerable<string>? values) =>
        [.. At(key).Items.Select(item => item.AsText ?? "")];

    public override double[]? Row(string key, IEnumerable<double>? values, string format) =>
        At(key) is { Exists: true } row ? [.. row.Items.Select(item => item.AsNumber ?? double.NaN)] : null;

    public override T? Object<T>(string key, T? value, Mapping<T> mapping)
        where T : class => At(key) is { Exists: true } fields ? mapping(fields, null) : null;

    public override IReadOnlyList<T> List<T>(string key, IReadOnlyList<T>? items, Mapping<T> mapping) =>
        [.. At(key).Items.Select(item => mapping(item, default))];

    public override IReadOnlyDictionary<string, T> ByName<T>(
        string key, IReadOnlyDictionary<string, T>? items, Func<JsonFields, string, T?, T> member)
        where T : default
    {
        var fields = At(key);
        return Named.Of(fields.Members.Keys.Select(name => (name, member(fields, name, default))));
    }

    private FieldReader At(string key) => new(Members.GetValueOrDefault(key), file, place == "" ? key : $"{place}.{key}");

    private StudyException Damage(string cause) => new(file, $"the result is damaged: {(place == "" ? "it" : place)} {cause}");

    private bool Is(JsonValueKind kind, string inWords) =>
        Exists && (element.ValueKind == kind ? true : throw Damage($"should be {inWords}"));

    private OrderedDictionary<string, JsonElement> ReadMembers()
    {
        var found = new OrderedDictionary<string, JsonElement>();
        foreach (var member in Is(JsonValueKind.Object, "an object") ? [.. element.EnumerateObject()] : (JsonProperty[])[])
        {
            found[member.Name] = member.Value;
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
