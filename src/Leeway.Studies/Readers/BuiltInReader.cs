using Leeway.Problems;
using Leeway.Studies.BuiltIns;
using Leeway.Studies.Text;
using Leeway.Studies.Toml;
using static System.FormattableString;

namespace Leeway.Studies.Readers;

/// <summary>Reads a model that a study names with <c>use</c>.</summary>
internal sealed class BuiltInReader
{
    private readonly Entry entry;
    private readonly BuiltIn builtIn;
    private readonly Dictionary<string, Entry> stated;

    public BuiltInReader(Entry entry, Entry use, IReadOnlyList<BuiltIn> known)
    {
        this.entry = entry;
        builtIn = known.FirstOrDefault(other => other.Name == use.AsText()) ?? throw Unknown(use, known);
        var table = entry.AsTable(["use", "each", "inputs", .. builtIn.Settings.Select(setting => setting.Name)]);
        stated = table["inputs"]
            ?.AsTable([.. builtIn.Inputs.Select(input => input.Name)]).Entries.ToDictionary(input => input.Key) ?? [];
        Model = builtIn.Create(entry, stated);
    }

    public Model Model { get; }

    /// <summary>Each of the model's inputs has its own formula, or else its element of an array, or else its default.</summary>
    /// <param name="given">The entries of <c>inputs</c>.</param>
    public Dictionary<string, string> Formulas(List<StatedInput> given)
    {
        var (formulas, open) = (new Dictionary<string, string>(), Model.Inputs.ToHashSet());
        foreach (var (name, elements) in ModelInput.ArraysOf(Model))
        {
            // A built-in model takes an entry out of those stated if one number may serve for every element.
            if (given.Find(input => input.Entry.Key == name) is not { } array
                || (array.Size is null && !stated.ContainsKey(name)))
            {
                continue;
            }

            var fed = elements.Index().Where(element => open.Contains(element.Item)
                && stated.GetValueOrDefault(element.Item, array.Entry) == array.Entry).ToList();
            CheckLength(array, elements);
            foreach (var (index, element) in fed.Where(element => element.Index < array.Size))
            {
                open.Remove(element);
                var (key, formula) = array.Entry.Value switch
                {
                    List<Entry> => (element, array.Formulas[index].Formula),
                    string whole => (element, Names.Element(whole, index + 1)),
                    _ => array.Formulas[0],
                };
                formulas[key] = formula;
            }
        }

        foreach (var name in Model.Inputs.Where(open.Contains))
        {
            formulas[name] = stated.GetValueOrDefault(name)?.AsFormula()
                ?? (DefaultOf(name) is { } usual ? NumberText.Exact(usual) : null)
                ?? throw entry.KeyFault($"{entry.Name} needs the input '{Missing(name)}'");
        }

        return formulas;
    }

    private static StudyException Unknown(Entry use, IReadOnlyList<BuiltIn> known)
    {
        var names = known.Select(builtIn => builtIn.Name).ToList();
        var hint = Spelling.Nearest(use.AsText(), names) is { } near
            ? $"did you mean '{near}'?"
            : $"there are {string.Join(", ", names)}";
        return use.Fault($"there is no built-in model {Excerpt.Quote(use.AsText())}; {hint}");
    }

    private static string Missing(string input) => Names.AsElement(input) is (var array, 1) ? array : input;

    private double? DefaultOf(string input) => builtIn.Inputs.FirstOrDefault(known => known.Name == input)?.Default;

    /// <summary>An array may stop short where the rest have defaults.</summary>
    private void CheckLength(StatedInput array, IReadOnlyList<string> elements)
    {
        var least = elements.Count - elements.Reverse().TakeWhile(element => DefaultOf(element) is not null).Count();
        if (!(array.Size >= least && array.Size <= elements.Count))
        {
            var wanted = Invariant($"{(least < elements.Count ? "up to " : "")}{elements.Count}");
            var found = array.Size is null ? "one number" : Invariant($"{array.Size}");
            throw array.Entry.Fault($"{array.Entry.Name} must be an array of {wanted} values, not {found}");
        }
    }
}
