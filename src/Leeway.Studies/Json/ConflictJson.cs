using System.Text.Json;

namespace Leeway.Studies.Json;

/// <summary>Why a study is infeasible or unbounded. Other results have none of these fields.</summary>
internal static class ConflictJson
{
    public static void Write(Utf8JsonWriter json, Result result)
    {
        if (result.Status == Status.Unbounded)
        {
            json.Numbers("runaways", result.Runaways.ToDictionary(pair => pair.Key, pair => (double)pair.Value));
        }

        if (result.Conflict is { } conflict)
        {
            json.Strings("conflict", conflict.Constraints.Keys);
            json.Numbers("conflict_give", conflict.Constraints.ToDictionary(pair => pair.Key, pair => pair.Value ?? double.NaN));
            json.Objects("conflict_bounds", conflict.Bounds, WriteFields);
            json.WriteBoolean("conflict_verified", conflict.Verified);
        }
    }

    private static void WriteFields(Utf8JsonWriter json, ConflictBound bound)
    {
        json.WriteString("side", Words.Of(bound.Side));
        json.Number("value", bound.Value);
        json.Number("give", bound.Give);
    }
}
