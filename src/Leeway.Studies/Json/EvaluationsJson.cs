using System.Text.Json;

namespace Leeway.Studies.Json;

/// <summary>What the run cost.</summary>
internal static class EvaluationsJson
{
    public static void Write(Utf8JsonWriter json, EvaluationCount count)
    {
        json.WriteStartObject("evaluations");
        json.WriteNumber("search", count.Search);
        json.WriteNumber("analysis", count.Analysis);
        json.WriteNumber("failed", count.Failed);
        json.WriteEndObject();
    }
}
