using System.Text.Json;

namespace Leeway.Studies.Json;

/// <summary>The bounds that variables rest on, with their prices.</summary>
internal static class BoundsJson
{
    public static void Write(Utf8JsonWriter json, IReadOnlyDictionary<string, BoundResult> bounds) =>
        json.Objects("bounds", bounds, WriteFields);

    private static void WriteFields(Utf8JsonWriter json, BoundResult bound)
    {
        json.WriteString("side", Words.Of(bound.Side));
        json.Number("price", bound.Price);
    }
}
