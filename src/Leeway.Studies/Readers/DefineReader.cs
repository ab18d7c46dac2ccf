using Leeway.Studies.Toml;

namespace Leeway.Studies.Readers;

/// <summary>Reads <c>[define]</c>: named formulas, in any order. An array is a table with a size and a formula.</summary>
internal static class DefineReader
{
    public static void Read(Entry section, Draft draft)
    {
        foreach (var definition in section.AsTable().Entries)
        {
            if (definition.Value is Table)
            {
                definition.AsTable("size", "formula");
                var formula = definition.Required("formula", "\"2 * x[i]\"").AsFormula();
                draft.Problem.DefineArray(definition.Key, definition.Required("size", "\"n\"").AsFormula(), formula);
            }
            else
            {
                draft.Problem.Define(definition.Key, definition.AsFormula());
            }
        }
    }
}
