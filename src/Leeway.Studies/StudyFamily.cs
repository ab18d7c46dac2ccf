using Leeway.Methods.Multilevel;
using Leeway.Studies.Programs;
using Leeway.Studies.Readers;
using Leeway.Studies.Toml;

namespace Leeway.Studies;

/// <summary>
/// One study at many values. Each member is read anew, since sizes and bounds may depend on the values. They all share one
/// journal and one set of models, so that programs stay alive between them and no costly design is run twice.
/// </summary>
internal sealed class StudyFamily
{
    private readonly Lock gate = new();
    private readonly Dictionary<Model, Model> shared = new(ReferenceEqualityComparer.Instance);
    private readonly Entry root;

    public StudyFamily(Entry root, Problem first, Workspace workspace, ModelStore store)
    {
        (this.root, Workspace, Store) = (root, workspace, store);
        Adopt(first);
    }

    public Workspace Workspace { get; }

    public ModelStore Store { get; }

    /// <summary>Whether a model is an experiment, whose trials a person carries out.</summary>
    public bool HasExperiment => shared.Keys.Any(model => model is IAnsweredByHand);

    /// <summary>The study with these values set, on top of those that it was loaded with.</summary>
    /// <exception cref="StudyException">A name is unknown, or the study is wrong at these values.</exception>
    public (Problem Problem, SolveOptions Options) At(IEnumerable<(string Name, double Value)> values)
    {
        var set = Workspace.Overrides.Set.ToDictionary();
        foreach (var (name, value) in values)
        {
            set[name] = value;
        }

        try
        {
            lock (gate)
            {
                var draft = StudyReader.Read(root, Workspace.Overrides with { Set = set, Family = this });
                Adopt(draft.Problem);
                return (draft.Problem, draft.Options);
            }
        }
        catch (ProblemException fault)
        {
            throw Locate(fault);
        }
    }

    /// <summary>A member's fault, at its place in the file.</summary>
    public StudyException Locate(ProblemException fault) => Places.Locate(root, fault);

    /// <summary>A solver's answer depends on its state, and an experiment's sheet remembers for it.</summary>
    private static Model Shared(Model model) =>
        model is { IsCostly: true } and not (IterativeModel or IAnsweredByHand) ? new SharedModel(model) : model;

    private void Adopt(Problem problem)
    {
        var stated = problem.Whole.Models;
        for (var k = 0; k < stated.Count; k++)
        {
            var model = stated[k].Model;
            stated[k] = stated[k] with { Model = shared.GetValueOrDefault(model) ?? (shared[model] = Shared(model)) };
        }
    }
}
