using System.Text.Json;

namespace Leeway.Studies.Json;

/// <summary>The shapes that recur in a result.</summary>
internal static class JsonWriting
{
    /// <summary>A number with all its digits. JSON has no NaN or infinity, so those are null; -0 is 0.</summary>
    public static void Number(this Utf8JsonWriter json, string name, double? value)
    {
        if (value is { } number && double.IsFinite(number))
        {
            json.WriteNumber(name, number == 0 ? 0 : number);
        }
        else
        {
            json.WriteNull(name);
        }
    }

    /// <summary>An object from names to numbers.</summary>
    public static void Numbers(this Utf8JsonWriter json, string name, IReadOnlyDictionary<string, double> values)
    {
        json.WriteStartObject(name);
        foreach (var (key, value) in values)
        {
            json.Number(key, value);
        }

        json.WriteEndObject();
    }

    /// <summary>An object from names to objects, whose fields <paramref name="writeFields"/> writes.</summary>
    public static void Objects<T>(
        this Utf8JsonWriter json, string name, IReadOnlyDictionary<string, T> items, Action<Utf8JsonWriter, T> writeFields)
    {
        json.WriteStartObject(name);
        foreach (var (key, item) in items)
        {
            json.WriteStartObject(key);
            writeFields(json, item);
            json.WriteEndObject();
        }

        json.WriteEndObject();
    }

    /// <summary>An array of objects, whose fields <paramref name="writeFields"/> writes.</summary>
    public static void List<T>(this Utf8JsonWriter json, string name, IEnumerable<T> items, Action<Utf8JsonWriter, T> writeFields)
    {
        json.WriteStartArray(name);
        foreach (var item in items)
        {
            json.WriteStartObject();
            writeFields(json, item);
            json.WriteEndObject();
        }

        json.WriteEndArray();
    }

    public static void Strings(this Utf8JsonWriter json, string name, IEnumerable<string> items)
    {
        json.WriteStartArray(name);
        foreach (var item in items)
        {
            json.WriteStringValue(item);
        }

        json.WriteEndArray();
    }
}
