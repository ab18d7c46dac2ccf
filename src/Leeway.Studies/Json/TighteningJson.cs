using System.Text.Json;

namespace Leeway.Studies.Json;

/// <summary>
/// How far each binding limit can be tightened. A constraint may share a variable's name, so they are kept apart.
/// </summary>
internal static class TighteningJson
{
    public static void Write(Utf8JsonWriter json, TighteningResult tightening)
    {
        json.WriteStartObject("tightening");
        json.Objects("constraints", tightening.Constraints, WriteFields);
        json.Objects("bounds", tightening.Bounds, WriteFields);
        json.WriteEndObject();
    }

    private static void WriteFields(Utf8JsonWriter json, LimitChange change)
    {
        json.Number("predicted", change.Predicted);
        RangesJson.WriteEnd(json, "verified", change.Verified);
    }
}
