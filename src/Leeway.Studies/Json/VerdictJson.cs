using System.Text.Json;

namespace Leeway.Studies.Json;

/// <summary>What the design is, and how the run went.</summary>
internal static class VerdictJson
{
    public static void Write(Utf8JsonWriter json, Result result)
    {
        json.WriteString("status", Words.Of(result.Status));
        json.WriteString("stop", Words.Of(result.Stop));
        json.WriteString("message", result.Message);
        json.WriteString("method", result.Method);
        json.WriteNumber("iterations", result.Iterations);
        json.WriteString("depth", Words.Depths[result.Depth]);
    }
}
