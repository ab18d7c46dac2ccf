using Leeway.Formulas;
using Leeway.Problems;
using Leeway.Studies.Programs;
using Leeway.Studies.Toml;

namespace Leeway.Studies.Readers;

/// <summary>
/// Reads <c>[models]</c>. An input may be an array from anywhere in the study, and a program must be told its length. So the
/// models come after all the subsystems, and all their outputs before any of their inputs.
/// </summary>
internal static class ModelsReader
{
    public static void Read(Entry section, Draft draft) =>
        draft.Models.AddRange(section.AsTable().Entries.Select(entry => (draft.Problem, entry)));

    /// <summary>To be called once the rest of the study has been read.</summary>
    public static void Finish(Draft draft)
    {
        var (top, connections) = (draft.Problem, new List<Func<Connection>>());
        foreach (var (owner, entry) in draft.Models)
        {
            draft.Problem = owner;
            connections.Add(Declare(entry, draft));
        }

        foreach (var ((owner, entry), connect) in draft.Models.Zip(connections))
        {
            draft.Problem = owner;
            var (model, formulas) = connect();
            owner.ConnectInputs(entry.Key, model, formulas);
        }

        draft.Problem = top;
    }

    /// <summary>Declares a model's outputs, and returns what will read its inputs.</summary>
    private static Func<Connection> Declare(Entry entry, Draft draft)
    {
        var (table, problem) = (entry.AsTable(), draft.Problem);
        var path = problem.Part.Prefix + entry.Key;
        Each? Cases() => table["each"] is { } each
            ? ConstantEvaluator.Cases(each.AsText(), problem.Part, problem.Part.At("models", entry.Key, "each"))
            : null;

        if (table["use"] is { } use)
        {
            var builtIn = draft.Store.Get(path, () => new BuiltInReader(entry, use, draft.BuiltIns));
            problem.DeclareOutputs(entry.Key, builtIn.Model.Outputs, builtIn.Model.NamedArrays, Cases());
            return () => new(builtIn.Model, builtIn.Formulas(InputsReader.Read(entry, problem.Part)));
        }

        if (table["experiment"] is { } sheet)
        {
            var experiment = draft.Store.Get(path, () => ExperimentReader.Read(entry, sheet, draft));
            problem.DeclareOutputs(entry.Key, experiment.Outputs, experiment.NamedArrays, null);
            return () => InputsReader.Read(entry, problem.Part) is var given && given.Find(input => input.Size > 0) is { } array
                ? throw array.Entry.Fault("an experiment's inputs are columns of its sheet, so give each element a name")
                : new(experiment, Formulas(given));
        }

        var outputs = ProgramReader.ReadOutputs(entry, problem.Part);
        problem.DeclareOutputs(entry.Key, outputs, Named.Of<IReadOnlyList<string>>([]), Cases());
        return () =>
        {
            var given = InputsReader.Read(entry, problem.Part);
            var inputs = new Signature(given.Select(input => (input.Entry.Key, input.Size)));
            var key = $"{path}\n{inputs}\n{outputs}";
            var program = draft.Store.Get(key, () => ProgramReader.Read(entry, inputs, outputs, draft));
            return new(program, Formulas(given));
        };
    }

    private static Dictionary<string, string> Formulas(List<StatedInput> inputs) =>
        inputs.SelectMany(input => input.Formulas).ToDictionary();

    private sealed record Connection(Model Model, Dictionary<string, string> Formulas);
}
