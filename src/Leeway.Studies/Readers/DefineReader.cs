using Leeway.Studies.Toml;

namespace Leeway.Studies.Readers;

/// <summary>Reads <c>[define]</c>: named formulas, in any order.</summary>
internal static class DefineReader
{
    public static void Read(Entry section, Draft draft)
    {
        foreach (var definition in section.AsTable().Entries)
        {
            draft.Problem.Define(definition.Key, definition.AsFormula());
        }
    }
}
