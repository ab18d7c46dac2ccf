using Leeway.Studies.Toml;

namespace Leeway.Studies.Readers;

/// <summary>Reads <c>[solve]</c>: how to search.</summary>
internal static class SolveReader
{
    public static void Read(Entry section, Draft draft)
    {
        var table = section.AsTable(
            "method", "max_evaluations", "one-shot", "starts", "variable-metric", "targeting", "multilevel", "mixture",
            "max_nodes", "exhaustive", "objective");
        draft.Options = draft.Options with
        {
            Method = table["method"]?.AsText() ?? draft.Options.Method,
            MaxEvaluations = table["max_evaluations"]?.AsCount(),
            MaxNodes = table["max_nodes"]?.AsCount(),
            Exhaustive = table["exhaustive"]?.AsBoolean() ?? false,
            Starts = table["starts"] is { } starts ? ReadStarts(starts) : 1,
            Objective = table["objective"]?.AsChoice(Words.ObjectiveValues) ?? ObjectiveValue.Nominal,
            OneShot = OneShotReader.Read(table["one-shot"], draft),
            MixtureProcedure = MixtureMethodReader.Read(table["mixture"]),
        };
        if (table["multilevel"] is { } multilevel)
        {
            MultilevelReader.Read(multilevel, draft);
        }

        if (table["variable-metric"] is { } metric)
        {
            VariableMetricReader.Read(metric, draft);
        }

        if (table["targeting"] is { } targeting)
        {
            TargetingReader.Read(targeting, draft);
        }
    }

    private static int ReadStarts(Entry starts) =>
        starts.AsNumber() is >= 1 and <= SolveOptions.MostStarts and var count && double.IsInteger(count)
            ? (int)count
            : throw starts.Fault($"{starts.Name} must be a whole number from 1 to {SolveOptions.MostStarts}");
}
