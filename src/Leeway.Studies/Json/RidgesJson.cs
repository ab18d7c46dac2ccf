using System.Text.Json;

namespace Leeway.Studies.Json;

/// <summary>The ridges, least sensitive first. A reach that was not verified is null, and so is its limit.</summary>
internal static class RidgesJson
{
    public static void Write(Utf8JsonWriter json, IReadOnlyList<Ridge> ridges)
    {
        json.WriteStartArray("ridges");
        foreach (var ridge in ridges)
        {
            json.WriteStartObject();
            json.Number("curvature", ridge.Curvature);
            json.WriteBoolean("flat", ridge.Flat);
            json.Numbers("step", ridge.Step);
            WriteReach(json, "forward", ridge.Forward);
            WriteReach(json, "backward", ridge.Backward);
            json.WriteEndObject();
        }

        json.WriteEndArray();
    }

    private static void WriteReach(Utf8JsonWriter json, string name, RangeEnd? end)
    {
        json.Number(name, end?.Value);
        json.WriteString(name + "_limit", end is null ? null : Words.Of(end));
    }
}
