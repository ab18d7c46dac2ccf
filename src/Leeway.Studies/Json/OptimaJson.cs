using System.Text.Json;

namespace Leeway.Studies.Json;

/// <summary>The distinct optima that several starts led to.</summary>
internal static class OptimaJson
{
    public static void Write(Utf8JsonWriter json, IReadOnlyList<LocalOptimum> optima)
    {
        if (optima.Count == 0)
        {
            return;
        }

        json.WriteStartArray("optima");
        foreach (var optimum in optima)
        {
            json.WriteStartObject();
            json.Number("objective", optimum.Objective);
            json.Numbers("variables", optimum.Variables);
            json.WriteNumber("starts", optimum.Starts);
            json.WriteEndObject();
        }

        json.WriteEndArray();
    }
}
