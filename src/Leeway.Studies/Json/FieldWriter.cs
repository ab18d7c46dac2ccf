using System.Globalization;
using System.Text.Json;

namespace Leeway.Studies.Json;

/// <summary>Writes fields to the object that is open, and returns the values that it was given.</summary>
internal sealed class FieldWriter(Utf8JsonWriter json) : JsonFields
{
    public override bool Has(string key, bool isWritten) => isWritten;

    public override void Require(string key, bool holds, string cause)
    {
    }

    public override double? Number(string key, double? value)
    {
        if (value is { } number && double.IsFinite(number))
        {
            json.WriteNumber(key, number == 0 ? 0 : number);
        }
        else
        {
            json.WriteNull(key);
        }

        return value;
    }

    public override bool Flag(string key, bool? value)
    {
        json.WriteBoolean(key, value == true);
        return value == true;
    }

    public override string? Text(string key, string? value)
    {
        json.WriteString(key, value);
        return value;
    }

    public override string[] Texts(string key, IEnumerable<string>? values)
    {
        string[] texts = [.. values ?? []];
        json.WriteStartArray(key);
        Array.ForEach(texts, json.WriteStringValue);
        json.WriteEndArray();
        return texts;
    }

    public override double[]? Row(string key, IEnumerable<double>? values, string format)
    {
        var numbers = values?.ToArray();
        if (numbers is not null)
        {
            var texts = numbers.Select(
                value => double.IsFinite(value) ? (value + 0.0).ToString(format, CultureInfo.InvariantCulture) : "null");
            json.WritePropertyName(key);
            json.WriteRawValue($"[{string.Join(',', texts)}]");
        }

        return numbers;
    }

    public override T? Object<T>(string key, T? value, Mapping<T> mapping)
        where T : class
    {
        if (value is null)
        {
            json.WriteNull(key);
            return null;
        }

        json.WriteStartObject(key);
        mapping(this, value);
        json.WriteEndObject();
        return value;
    }

    public override IReadOnlyList<T> List<T>(string key, IReadOnlyList<T>? items, Mapping<T> mapping)
    {
        Each(key, items ??= [], item => mapping(this, item));
        return items;
    }

    /// <summary>A list of objects that is never read back.</summary>
    public void Each<T>(string key, IEnumerable<T> items, Action<T> writeFields)
    {
        json.WriteStartArray(key);
        foreach (var item in items)
        {
            json.WriteStartObject();
            writeFields(item);
            json.WriteEndObject();
        }

        json.WriteEndArray();
    }

    public override IReadOnlyDictionary<string, T> ByName<T>(
        string key, IReadOnlyDictionary<string, T>? items, Func<JsonFields, string, T?, T> member)
        where T : default
    {
        json.WriteStartObject(key);
        foreach (var (name, item) in items ??= new Dictionary<string, T>())
        {
            member(this, name, item);
        }

        json.WriteEndObject();
        return items;
    }
}
