using Leeway.Problems;

namespace Leeway.Formulas;

/// <summary>What a name stands for: a column, or a definition, by its index.</summary>
internal readonly record struct Symbol(bool IsDefinition, int Index);

/// <summary>The names that a problem's formulas may use, and advice about those that they may not.</summary>
internal sealed class Scope
{
    /// <summary>More names than this in a message would hide its point.</summary>
    private const int MostListed = 12;

    private readonly Problem _problem;
    private readonly OrderedDictionary<string, Symbol> _symbols = [];

    public Scope(Problem problem)
    {
        _problem = problem;
        var columns = problem.Variables.Select(variable => variable.Name)
            .Concat(problem.Parameters.Select(parameter => parameter.Name))
            .Concat(problem.Models.SelectMany(OutputNames));
        foreach (var name in columns)
        {
            _symbols.Add(name, new Symbol(IsDefinition: false, ColumnCount++));
        }

        foreach (var (index, definition) in problem.Definitions.Index())
        {
            _symbols.Add(definition.Name, new Symbol(IsDefinition: true, index));
        }
    }

    /// <summary>How many columns have names: the variables, the parameters and the named models' outputs.</summary>
    public int ColumnCount { get; }

    public Symbol? Find(string name) => _symbols.TryGetValue(name, out var symbol) ? symbol : null;

    public Symbol Resolve(NameSyntax name, Place place) =>
        Find(name.Text)
        ?? throw new ProblemException(place with { Offset = name.Offset }, $"unknown name '{name.Text}'; {Advice(name.Text)}");

    private static IEnumerable<string> OutputNames(StatedModel model) =>
        model.Model.Outputs.Select(output => $"{model.Name}.{output}");

    private static string Listed(IEnumerable<string> names) =>
        string.Join(", ", names.Take(MostListed)) + (names.Skip(MostListed).Any() ? ", ..." : "");

    private string Advice(string name)
    {
        var model = _problem.Models.FirstOrDefault(model => model.Name == name.Split('.')[0]);
        var nearest = _symbols.Keys.FirstOrDefault(known => known.EndsWith($".{name}", StringComparison.Ordinal))
            ?? Spelling.Nearest(name, model is null ? _symbols.Keys.Append(Names.Pi) : OutputNames(model));
        return name switch
        {
            _ when Functions.Find(name) is not null => $"the function needs brackets, as in {name}(x)",
            _ when _problem.Constraints.Any(constraint => constraint.Name == name) =>
                "formulas cannot use a constraint, so give its value a name with a definition",
            "π" => "write pi",
            _ when nearest is not null => $"did you mean '{nearest}'?",
            _ when model is not null => $"the model's outputs are {Listed(OutputNames(model))}",
            "e" => "write exp(x) for a power of e, or add 'e' as a variable, a parameter or a definition",
            _ => "add it as a variable, a parameter or a definition"
                + (_symbols.Count == 0 ? "" : $", or use one of {Listed(_symbols.Keys)}"),
        };
    }
}
