using Leeway.Problems;

namespace Leeway.Studies.Json;

/// <summary>The parts of a result that concern listed variables.</summary>
internal static class ListedJson
{
    public static IReadOnlyDictionary<string, string> ChoicesIfAny(JsonFields json,
        IReadOnlyDictionary<string, string>? choices) =>
        json.Has("choices", choices?.Count > 0)
            ? json.ByName("choices", choices, (json, name, row) => json.Text(name, row) ?? "")
            : Named.Of<string>([]);

    public static ListedResult Listed(JsonFields json, ListedResult? listed) => new()
    {
        Proof = json.Word("proof", listed?.Proof, WordOf) ?? ListedProof.None,
        Bound = json.Number("bound", listed?.Bound),
        RelaxedObjective = json.Number("relaxed_objective", listed?.RelaxedObjective),
        Loss = json.Number("loss", listed?.Loss),
        Combinations = json.Count("combinations", listed?.Combinations),
        Values = json.ByName("values", listed?.Values, (json, name, values) => json.List(name, values, Value)),
        RunnersUp = json.List("runners_up", listed?.RunnersUp, (json, design) => new()
        {
            Objective = json.Number("objective", design?.Objective),
            Variables = json.Numbers("variables", design?.Variables),
            Choices = ChoicesIfAny(json, design?.Choices),
        }),
    };

    private static string? WordOf(ListedProof proof) => proof switch
    {
        ListedProof.Proved => "proved",
        ListedProof.EveryCombination => "every-combination",
        ListedProof.Gap => "gap",
        ListedProof.NoBetterNeighbour => "no-better-neighbour",
        _ => "none",
    };

    private static ListedValue Value(JsonFields json, ListedValue? value) => new()
    {
        Value = json.Has("value", value?.Value is not null) ? json.Number("value", value?.Value) : null,
        Row = json.Has("row", value?.Row is not null) ? json.Text("row", value?.Row) : null,
        Alone = json.Has("alone", value?.Alone is not null) ? json.Flag("alone", value?.Alone) : null,
        Breaks = json.Text("breaks", value?.Breaks),
        Readjusted = json.Flag("readjusted", value?.Readjusted),
        Objective = json.Number("objective", value?.Objective),
    };
}
