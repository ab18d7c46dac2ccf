using System.Text.Json;

namespace Leeway.Studies.Json;

/// <summary>Each constraint's value, limits and price.</summary>
internal static class ConstraintsJson
{
    public static void Write(Utf8JsonWriter json, IReadOnlyDictionary<string, ConstraintResult> constraints) =>
        json.Objects("constraints", constraints, WriteFields);

    private static void WriteFields(Utf8JsonWriter json, ConstraintResult constraint)
    {
        json.Number("value", constraint.Value);
        json.Number("min", constraint.Min);
        json.Number("max", constraint.Max);
        json.WriteBoolean("met", constraint.Met);
        json.WriteBoolean("active", constraint.Active);
        json.Number("price", constraint.Price);
    }
}
