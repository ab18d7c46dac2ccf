using Leeway.Studies.Toml;

namespace Leeway.Studies.Readers;

/// <summary>The top level of a study: which keys it may have, and who reads each.</summary>
internal static class StudyReader
{
    /// <summary>The newest version of the study format that can be read.</summary>
    public const int Format = 1;

    /// <summary>The readers run in this order, whatever the order of the file.</summary>
    private static readonly Section[] Sections =
    [
        new("title", (entry, draft) => draft.Problem.Title = entry.AsText()),
        new("tables", TablesReader.Read),
        new("variables", VariablesReader.Read),
        new("mixtures", MixturesReader.Read),
        new("parameters", ParametersReader.Read),
        new("define", DefineReader.Read),
        new("on", (entry, _) => entry.AsChoice(SlurmReader.Places)),
        new("slurm", SlurmReader.Check),
        new("models", ModelsReader.Read),
        new("allow_unstable_loops", (entry, draft) => draft.Problem.AllowUnstableLoops = entry.AsBoolean()),
        new("minimize", (entry, draft) => draft.Problem.Minimize(entry.AsFormula())),
        new("maximize", (entry, draft) => draft.Problem.Maximize(entry.AsFormula())),
        new("fit", FitReader.Read),
        new("constraints", ConstraintsReader.Read),
        new("subsystems", SubsystemsReader.Read),
        new("scatter", ScatterReader.Read),
        new("solve", SolveReader.Read),
        new("leeway", LeewayReader.Read),
    ];

    public static Draft Read(Entry root, StudyOverrides overrides)
    {
        // A newer file's keys are unknown here, so its format is the first thing to check.
        CheckFormat(root.AsTable()["format"]);
        var top = root.AsTable(["format", .. Sections.Select(section => section.Key)]);
        CheckObjective(root, top);

        var draft = new Draft(root.Source.Path, overrides);
        foreach (var section in Sections)
        {
            if (top[section.Key] is { } entry)
            {
                section.Read(entry, draft);
            }
        }

        ModelsReader.Finish(draft);
        draft.Overrides.CheckAllUsed(root.Source.Path);
        return draft;
    }

    private static void CheckFormat(Entry? format)
    {
        if (format?.AsCount() > Format)
        {
            throw format.Fault($"this study has format {format.AsCount()}, and this Leeway reads up to {Format}; update Leeway");
        }
    }

    private static void CheckObjective(Entry root, Table top)
    {
        if (top.Entries.Count == 0)
        {
            throw root.Fault("the study is empty; state [variables], and something to minimize or maximize");
        }

        if (top["minimize"] is not null && top["maximize"] is { } second)
        {
            throw second.KeyFault("a study has one objective; keep minimize or maximize, and make the other a constraint");
        }

        if (top["fit"] is not null && (top["minimize"] ?? top["maximize"]) is { } beside)
        {
            throw beside.KeyFault("[fit] makes the objective the sum of the squared residuals; remove this one, or the fit");
        }

        // In TOML a key belongs to the header above it. Under [define], such an objective would be ignored in silence.
        if ((top["minimize"] ?? top["maximize"] ?? top["fit"]) is null && FindStrayObjective(top) is { } stray)
        {
            throw stray.KeyFault($"this is read as {stray.Name}; move it above the first [table] to make it the objective");
        }
    }

    private static Entry? FindStrayObjective(Table top) => top.Entries
        .SelectMany(section => (section.Value as Table)?.Entries ?? [])
        .FirstOrDefault(entry => entry is { Key: "minimize" or "maximize", Value: string });

    private sealed record Section(string Key, Action<Entry, Draft> Read);
}
