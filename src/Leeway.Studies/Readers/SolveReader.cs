using Leeway.Studies.Toml;

namespace Leeway.Studies.Readers;

/// <summary>Reads <c>[solve]</c>: how to search.</summary>
internal static class SolveReader
{
    public static void Read(Entry section, Draft draft)
    {
        var table = section.AsTable("method", "max_evaluations");
        draft.Options = draft.Options with
        {
            Method = table["method"]?.AsText() ?? draft.Options.Method,
            MaxEvaluations = table["max_evaluations"]?.AsCount(),
        };
    }
}
