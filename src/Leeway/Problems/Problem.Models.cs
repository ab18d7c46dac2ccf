using Leeway.Problems;

namespace Leeway;

// The statements that add models. Outputs are declared apart from inputs, since a study needs the length of any model's array
// before it can make the model that reads it.
public sealed partial class Problem
{
    /// <summary>Adds a model, whose outputs formulas know as <c>name.output</c>.</summary>
    /// <param name="name">The prefix of its outputs.</param>
    /// <param name="model">What to run.</param>
    /// <param name="inputs">
    /// A formula for each of the model's inputs, by the input's name. Inputs <c>area[1]</c>, <c>area[2]</c> and so on may be
    /// given together: under "area" by the name of an array, or under "area[i]" by a formula of <c>i</c>.
    /// </param>
    public void Model(string name, Model model, IReadOnlyDictionary<string, string> inputs) =>
        AddModel(name, model, inputs, null);

    internal void AddModel(string name, Model model, IReadOnlyDictionary<string, string> inputs, Each? cases)
    {
        ArgumentNullException.ThrowIfNull(name);
        ArgumentNullException.ThrowIfNull(model);
        ArgumentNullException.ThrowIfNull(inputs);
        Part.CheckPrefix(name, "models");
        var stated = Connect(name, model, inputs, cases);
        DeclareOutputs(name, model.Outputs, model.NamedArrays, cases);
        Whole.Models.AddRange(stated);
    }

    /// <summary>Lets formulas name the outputs. <see cref="ConnectInputs"/> must follow, in the same order of models.</summary>
    internal void DeclareOutputs(
        string name, IReadOnlyList<string> outputs, IReadOnlyDictionary<string, IReadOnlyList<string>> arrays, Each? cases)
    {
        Part.CheckPrefix(name, "models");
        if (outputs.CountBy(output => output).FirstOrDefault(output => output.Value > 1).Key is { } repeated)
        {
            throw new ProblemException(Part.At("models", name, "outputs"), $"model '{name}' has two outputs named '{repeated}'");
        }

        if (cases is not null)
        {
            Checks.ModelSize((long)cases.Count * outputs.Count, "outputs", Part.At("models", name, "each"));
        }

        Part.Models.Add(name, new ModelOutputs(outputs, arrays, Whole.OutputCount, cases));
        Whole.OutputCount += (cases?.Count ?? 1) * outputs.Count;
    }

    internal void ConnectInputs(string name, Model model, IReadOnlyDictionary<string, string> inputs) =>
        Whole.Models.AddRange(Connect(name, model, inputs, Part.Models[name].Cases));

    /// <summary>
    /// Cases are run together where that saves time. They stay separate models if they are cheap, if each has a solver's state
    /// to keep, or if one feeds another.
    /// </summary>
    private StatedModel[] Connect(string name, Model model, IReadOnlyDictionary<string, string> formulas, Each? cases)
    {
        var (inputs, path) = (ModelInput.Match(Part, name, model, formulas), Part.Prefix + name);
        if (cases is null)
        {
            return [new(path, model, inputs, Part)];
        }

        Checks.ModelSize((long)cases.Count * inputs.Length, "inputs", Part.At("models", name, "each"));
        if (model is IterativeModel or { IsCostly: false } || Mention(formulas.Values, name)
            || (long)cases.Count * model.Outputs.Count * cases.Count * inputs.Length > int.MaxValue)
        {
            return [.. Enumerable.Range(0, cases.Count).Select(run => new StatedModel(
                Each.Name(path, cases, run), model, [.. inputs.Select(input => input with { Case = run })], Part, cases))];
        }

        var varying = formulas.Values.Where(formula => Names.WordsIn(formula).Contains(cases.Index)).ToHashSet();
        var layout = new CaseLayout(cases.Count, Array.ConvertAll(inputs, input => varying.Contains(input.Source.Formula!)));
        ModelInput[] all = [.. layout.Origins.Select(origin => inputs[origin.Input] with { Case = origin.Case })];
        return [new(path, model, all, Part, cases, layout)];
    }

    /// <summary>Whether formulas seem to name a model, themselves or through the definitions stated so far.</summary>
    private bool Mention(IEnumerable<string> formulas, string model)
    {
        var definitions = Whole.Definitions.ToLookup(stated => stated.Name[stated.Owner.Prefix.Length..]);
        var (seen, pending) = (new HashSet<string>(), new Stack<string>(formulas));
        while (pending.TryPop(out var formula))
        {
            foreach (var definition in Names.WordsIn(formula).Where(seen.Add).SelectMany(word => definitions[word]))
            {
                pending.Push(definition.Source.Formula ?? "");
            }
        }

        return seen.Contains(model);
    }
}
