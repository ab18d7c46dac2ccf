using System.Text.Json;

namespace Leeway.Studies.Json;

/// <summary>How far each value may stray. Parts that were not computed are empty.</summary>
internal static class LeewayJson
{
    public static void Write(Utf8JsonWriter json, Result result)
    {
        json.WriteStartObject("leeway");
        json.Number("loss", result.Leeway.Loss);
        RangesJson.Write(json, "alone", result.Leeway.Alone);
        RidgesJson.Write(json, result.Leeway.Ridges);
        RangesJson.Write(json, "readjusted", result.Leeway.Readjusted);
        BoxJson.Write(json, result.Leeway);
        TighteningJson.Write(json, result.Leeway.Tightening);
        json.Number("next_depth_evaluations", result.Leeway.NextDepthEvaluations);
        json.Strings("notes", result.Leeway.Notes);
        json.WriteEndObject();
    }
}
