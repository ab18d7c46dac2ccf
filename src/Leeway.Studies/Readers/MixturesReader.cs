using Leeway.Problems;
using Leeway.Studies.Text;
using Leeway.Studies.Toml;

namespace Leeway.Studies.Readers;

/// <summary>Reads <c>[mixtures]</c>.</summary>
internal static class MixturesReader
{
    public static void Read(Entry section, Draft draft)
    {
        var own = draft.Problem.Part.Variables;
        var variables = own.ToLookup(variable => variable.OwnName);
        var arrays = own.ToLookup(variable => Names.WithoutIndices(variable.OwnName));

        // An array's name stands for all its elements.
        IEnumerable<Variable> Fractions(Entry item) =>
            variables.Contains(item.AsText()) ? variables[item.AsText()]
            : arrays.Contains(item.AsText()) ? arrays[item.AsText()]
            : throw Unknown(item, arrays.Select(array => array.Key));

        foreach (var mixture in section.AsTable().Entries)
        {
            draft.Problem.Mixture(mixture.Key, [.. mixture.AsList().SelectMany(Fractions)]);
        }
    }

    private static StudyException Unknown(Entry item, IEnumerable<string> known) => item.Fault(
        $"{Excerpt.Quote(item.AsText())} is not a variable"
        + (item.AsText().Contains('.') ? " here; a mixture and all its fractions must be in one subsystem, or all at the top"
            : Spelling.Nearest(item.AsText(), known) is { } near ? $"; did you mean '{near}'?"
            : "; each fraction needs a line under [variables]"));
}
