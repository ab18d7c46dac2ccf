using Leeway.Problems;
using Leeway.Studies.Text;
using Leeway.Studies.Toml;

namespace Leeway.Studies.Readers;

/// <summary>Reads <c>[mixtures]</c>.</summary>
internal static class MixturesReader
{
    public static void Read(Entry section, Draft draft)
    {
        var variables = draft.Problem.Variables.ToDictionary(variable => variable.Name);
        foreach (var mixture in section.AsTable().Entries)
        {
            draft.Problem.Mixture(mixture.Key, [.. mixture.AsList().Select(item => variables.GetValueOrDefault(item.AsText()) ?? throw Unknown(item, variables.Keys))]);
        }
    }

    private static StudyException Unknown(Entry item, IEnumerable<string> known) => item.Fault(
        $"{Excerpt.Quote(item.AsText())} is not a variable; "
        + (Spelling.Nearest(item.AsText(), known) is { } near ? $"did you mean '{near}'?" : "each fraction needs a line under [variables]"));
}
