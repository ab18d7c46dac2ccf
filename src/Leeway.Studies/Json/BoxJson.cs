using System.Text.Json;

namespace Leeway.Studies.Json;

/// <summary>The ranges that may all be used at once, and how they were checked.</summary>
internal static class BoxJson
{
    public static void Write(Utf8JsonWriter json, LeewayResult leeway)
    {
        json.Objects("box", leeway.Box, WriteFields);
        if (leeway.BoxCheck is not { } check)
        {
            json.WriteNull("box_check");
            return;
        }

        json.WriteStartObject("box_check");
        json.WriteNumber("designs", check.Designs);
        json.WriteBoolean("every_corner", check.EveryCorner);
        json.WriteNumber("climbs", check.Climbs);
        json.WriteBoolean("largest", check.Largest);
        json.WriteNumber("evaluations", check.Evaluations);
        json.WriteEndObject();
    }

    private static void WriteFields(Utf8JsonWriter json, BoxRange range)
    {
        json.Number("low", range.Low);
        json.Number("high", range.High);
        json.WriteBoolean("fixed", range.Fixed);
        json.WriteBoolean("low_unlimited", range.LowUnlimited);
        json.WriteBoolean("high_unlimited", range.HighUnlimited);
    }
}
