using Leeway.Formulas;
using Leeway.Problems;
using Leeway.Studies.Programs;
using Leeway.Studies.Programs.Lines;
using Leeway.Studies.Programs.Processes;
using Leeway.Studies.Text;
using Leeway.Studies.Toml;

namespace Leeway.Studies.Readers;

/// <summary>Reads a model that is an external program.</summary>
internal static class ProgramReader
{
    private static readonly string[] CommonKeys =
    [
        "command", "inputs", "outputs", "timeout", "step", "differences", "guess", "keep_failed", "on", "slurm",
        "accepted_statuses", "failure_value", "each", "sizes",
    ];

    private static readonly string[] JournalKeys = ["depends", "journal"];
    private static readonly string[] IterativeKeys = ["tolerance", "max_iterations"];
    private static readonly string[] FileKeys = ["templates", "files", "stdin", "failure_text"];

    private static Vocabulary<DifferenceKind> DifferenceKinds => new(
        "kind of difference", (DifferenceKind.Auto, "auto"), (DifferenceKind.Forward, "forward"),
        (DifferenceKind.Central, "central"));

    /// <summary>Checks the table's keys, and reads <c>outputs</c> and <c>sizes</c>.</summary>
    public static Signature ReadOutputs(Entry entry, Part part)
    {
        var table = entry.AsTable(
            ["use", .. CommonKeys, "keep_alive", "iterative", .. JournalKeys, .. IterativeKeys, .. FileKeys]);
        if (table["command"] is null)
        {
            throw entry.KeyFault(
                $"{entry.Name} needs a program, as in command = [\"python3\", \"sim.py\"], or a built-in model to 'use'");
        }

        // The name becomes part of the names of files.
        Names.Check(entry.Key, part.At("models", entry.Key));
        var names = OutputNames(entry.Required("outputs", "[\"mass\", \"stress\"]"));
        var sizes = table["sizes"]?.AsTable(names).Entries.ToDictionary(size => size.Key, size => (int?)ConstantEvaluator.Size(
            size.AsFormula(), part, part.At("models", entry.Key, "sizes", size.Key), least: 1)) ?? [];
        Checks.ModelSize(sizes.Values.Sum(size => (long?)size) ?? 0, "outputs", part.At("models", entry.Key, "sizes"));
        return new(names.Select(name => (name, sizes.GetValueOrDefault(name))));
    }

    public static Model Read(Entry entry, Signature inputs, Signature outputs, Draft draft)
    {
        var (table, command) = (entry.AsTable(), entry.Required("command", "[]"));
        var launch = new Launch(command) { AcceptedStatuses = FailureReader.Statuses(table["accepted_statuses"]) };
        var settings = ReadSettings(entry, launch, inputs, outputs) with
        {
            Name = draft.Problem.Part.Prefix + entry.Key,
            Overrides = draft.Workspace.Overrides,
            Slurm = SlurmReader.Read(entry, draft.Workspace.Overrides),
        };
        return ReadModel(entry, settings, draft.Workspace);
    }

    /// <summary>The name of a file or folder that must be there, from the study's folder.</summary>
    public static string Existing(Entry entry) =>
        entry.AsText() is { Length: > 0 } name && Path.Exists(Path.Combine(Launch.FolderOf(entry), name))
            ? name
            : throw entry.Fault($"there is no file {Excerpt.Quote(entry.AsText())}; paths start from the study's folder");

    private static Model ReadModel(Entry entry, ProgramSettings settings, Workspace workspace)
    {
        var (table, runs) = (entry.AsTable(), workspace.RunsOf(settings));
        var isIterative = table["iterative"]?.AsBoolean() is true;
        if (!isIterative)
        {
            Forbid(table, IterativeKeys, "needs iterative = true");
        }
        else if (settings.Slurm is not null)
        {
            throw entry.Required("iterative", "true").KeyFault(
                "an iterative program is advanced in many short steps, so it cannot run as jobs; give it on = \"local\"");
        }

        if (table["outputs"]?.Value is Table)
        {
            Forbid(table, ["keep_alive"], "is for JSON-line programs, whose 'outputs' is a list of names");
            return isIterative
                ? RestartReader.Read(entry, settings, runs, workspace)
                : workspace.Add(settings, FileProgramReader.Read(entry, settings, runs), runs);
        }

        Forbid(table, FileKeys,
            "needs 'outputs' to be a table that says where each is found, as in outputs.mass.pattern = 'MASS {number}'");
        settings.Launch.CheckScript([]);
        if (isIterative)
        {
            Forbid(table, JournalKeys, "does not apply to an iterative program that speaks JSON lines, which is not journalled");
            var tolerance = entry.Required("tolerance", "1e-8").AsPositive();
            return new IterativeProgram(settings, runs, tolerance, table["max_iterations"]?.AsCount());
        }

        return workspace.Add(settings, new LineRunner(settings, runs, table["keep_alive"]?.AsBoolean() ?? false), runs);
    }

    private static ProgramSettings ReadSettings(Entry entry, Launch launch, Signature inputs, Signature outputs)
    {
        var table = entry.AsTable();
        return new(entry.Key, launch, inputs, outputs)
        {
            Timeout = table["timeout"]?.AsPositive(),
            Differences = table["differences"]?.AsChoice(DifferenceKinds) ?? DifferenceKind.Auto,
            Steps = table["step"] switch
            {
                null => [],
                { Value: Table } each => ByElement(each, inputs, ReadStep),
                var all => inputs.ToDictionary(input => input, _ => ReadStep(all)),
            },
            Guesses = table["guess"] is { } guesses ? ByElement(guesses, outputs, guess => guess.AsNumber()) : [],
            Depends = [.. table["depends"]?.AsList().Select(Existing) ?? []],
            FailureValues = FailureReader.Values(table["failure_value"]),
            IsJournalled = table["journal"]?.AsBoolean() ?? true,
            KeepFailed = table["keep_failed"] is { Value: 0.0 }
                ? 0
                : table["keep_failed"]?.AsCount() ?? ProgramSettings.DefaultKeepFailed,
        };
    }

    /// <summary>Reads a table of settings by input or output. An array has one for all its elements, or a list.</summary>
    private static Dictionary<string, T> ByElement<T>(Entry table, Signature ports, Func<Entry, T> read) =>
        table.AsTable(ports.PortNames).Entries.SelectMany(entry => (ports.Find(entry.Key)!, entry.Value) switch
        {
            ({ Size: { } size } port, List<Entry> items) => items.Count == size
                ? port.Elements.Zip(items.Select(read))
                : throw entry.Fault($"{entry.Name} must be one value, or a list of {size}"),
            var (port, _) => port.Elements.Select(element => (element, read(entry))),
        }).ToDictionary();

    private static string[] OutputNames(Entry outputs)
    {
        var names = new HashSet<string>();
        var items = outputs.Value is Table table ? table.Entries : outputs.AsList();
        string NameOf(Entry item) => outputs.Value is Table ? item.Key : item.AsText();
        if (items.FirstOrDefault(item => !names.Add(NameOf(item))) is { } repeated)
        {
            throw repeated.Fault($"the output {Excerpt.Quote(NameOf(repeated))} is listed twice");
        }

        return items.Count > 0 ? [.. items.Select(NameOf)] : throw outputs.Fault($"{outputs.Name} must name at least one output");
    }

    public static (double Size, bool IsShare) ReadStep(Entry step) =>
        step.Value is string text && text.TrimEnd() is [.. var number, '%']
        ? (NumberText.Parse(number) is > 0 and var percent
            ? percent / 100
            : throw step.Fault($"{step.Name} must be a number, or a percentage above 0 such as \"0.5%\""), true)
        : (step.AsPositive(), false);

    private static void Forbid(Table table, string[] keys, string why)
    {
        if (table.Entries.FirstOrDefault(entry => keys.Contains(entry.Key) && entry.Value is not false) is { } misplaced)
        {
            throw misplaced.KeyFault($"'{misplaced.Key}' {why}");
        }
    }
}
