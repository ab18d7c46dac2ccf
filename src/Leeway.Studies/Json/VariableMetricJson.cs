using System.Text.Json;

namespace Leeway.Studies.Json;

/// <summary>The history of the method "variable-metric": each minimum of its penalised objective.</summary>
internal static class VariableMetricJson
{
    public static void Write(Utf8JsonWriter json, IReadOnlyList<PenaltyRound> rounds)
    {
        if (rounds.Count == 0)
        {
            return;
        }

        json.WriteStartObject("variable_metric");
        json.WriteStartArray("rounds");
        foreach (var round in rounds)
        {
            json.WriteStartObject();
            json.Numbers("variables", round.Variables);
            json.Objects("constraints", round.Constraints, WriteFields);
            json.WriteEndObject();
        }

        json.WriteEndArray();
        json.WriteEndObject();
    }

    private static void WriteFields(Utf8JsonWriter json, PenaltyTerm term)
    {
        json.Number("penalty", term.Factor);
        json.Number("epsilon", term.Epsilon);
        json.Number("price", term.Price);
    }
}
