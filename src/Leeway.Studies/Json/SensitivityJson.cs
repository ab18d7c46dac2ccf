using System.Text.Json;

namespace Leeway.Studies.Json;

/// <summary>How the optimum moves with each parameter, and how far that holds.</summary>
internal static class SensitivityJson
{
    public static void Write(Utf8JsonWriter json, IReadOnlyDictionary<string, Sensitivity> sensitivities) =>
        json.Objects("sensitivity", sensitivities, WriteFields);

    private static void WriteFields(Utf8JsonWriter json, Sensitivity sensitivity)
    {
        json.Number("objective", sensitivity.Objective);
        json.Numbers("variables", sensitivity.Variables);
        Write(json, "low", sensitivity.Low);
        Write(json, "high", sensitivity.High);
        json.WriteBoolean("one_sided", sensitivity.OneSided);
    }

    private static void Write(Utf8JsonWriter json, string name, BindingChange? change)
    {
        if (change is null)
        {
            json.WriteNull(name);
            return;
        }

        json.WriteStartObject(name);
        json.Number("value", change.Value);
        json.WriteString("limit", $"{(change.Bound is { } side ? Words.Of(side) : "constraint")}:{change.Name}");
        json.WriteBoolean("binds", change.Binds);
        json.WriteEndObject();
    }
}
