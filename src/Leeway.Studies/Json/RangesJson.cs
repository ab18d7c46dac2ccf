using System.Text.Json;

namespace Leeway.Studies.Json;

/// <summary>A range for each variable. An end that was not verified is null.</summary>
internal static class RangesJson
{
    public static void Write(Utf8JsonWriter json, string name, IReadOnlyDictionary<string, VariableRange> ranges) =>
        json.Objects(name, ranges, WriteFields);

    private static void WriteFields(Utf8JsonWriter json, VariableRange range)
    {
        json.Number("predicted", range.Predicted);
        WriteEnd(json, "low", range.Low);
        WriteEnd(json, "high", range.High);
    }

    public static void WriteEnd(Utf8JsonWriter json, string name, RangeEnd? end)
    {
        if (end is null)
        {
            json.WriteNull(name);
            return;
        }

        json.WriteStartObject(name);
        json.Number("value", end.Value);
        json.WriteString("limit", Words.Of(end));
        if (end.At is { } design)
        {
            json.Numbers("at", design);
        }

        json.WriteEndObject();
    }
}
