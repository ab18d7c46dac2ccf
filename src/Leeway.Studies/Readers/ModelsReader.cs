using Leeway.Problems;
using Leeway.Studies.BuiltIns;
using Leeway.Studies.Text;
using Leeway.Studies.Toml;

namespace Leeway.Studies.Readers;

/// <summary>Reads <c>[models]</c>.</summary>
internal static class ModelsReader
{
    public static void Read(Entry section, Draft draft)
    {
        foreach (var entry in section.AsTable().Entries)
        {
            if (draft.Family?.Find(draft.Problem.Part.Prefix + entry.Key) is var (model, inputs))
            {
                draft.Problem.Model(entry.Key, model, inputs);
            }
            else if (entry.AsTable()["use"] is { } use)
            {
                ReadBuiltIn(entry, use, draft);
            }
            else if (entry.AsTable()["experiment"] is { } sheet)
            {
                ExperimentReader.Read(entry, sheet, draft);
            }
            else
            {
                ProgramReader.Read(entry, draft);
            }
        }
    }

    private static void ReadBuiltIn(Entry entry, Entry use, Draft draft)
    {
        var builtIn = draft.BuiltIns.FirstOrDefault(known => known.Name == use.AsText()) ?? throw Unknown(use, draft.BuiltIns);
        var table = entry.AsTable(["use", "inputs", .. builtIn.Settings.Select(setting => setting.Name)]);
        var formulas = table["inputs"]
            ?.AsTable([.. builtIn.Inputs.Select(input => input.Name)]).Entries.ToDictionary(input => input.Key) ?? [];
        var model = builtIn.Create(entry, formulas);
        draft.Problem.Model(entry.Key, model, model.Inputs.ToDictionary(name => name, name =>
            formulas.GetValueOrDefault(name)?.AsFormula()
            ?? builtIn.Inputs.FirstOrDefault(input => input.Name == name)
                ?.Default?.ToString("R", System.Globalization.CultureInfo.InvariantCulture)
            ?? throw entry.KeyFault($"{entry.Name} needs the input '{name}'")));
    }

    private static StudyException Unknown(Entry use, IReadOnlyList<BuiltIn> known)
    {
        var names = known.Select(builtIn => builtIn.Name).ToList();
        var hint = Spelling.Nearest(use.AsText(), names) is { } near
            ? $"did you mean '{near}'?"
            : $"there are {string.Join(", ", names)}";
        return use.Fault($"there is no built-in model {Excerpt.Quote(use.AsText())}; {hint}");
    }
}
