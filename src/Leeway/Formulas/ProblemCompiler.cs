using Leeway.Problems;
using static System.FormattableString;

namespace Leeway.Formulas;

/// <summary>Reads all of a problem's formulas into one graph, and cuts from it a tape for each row function.</summary>
internal sealed class ProblemCompiler
{
    private readonly Problem _problem;
    private readonly Scope _scope;
    private readonly Graph _graph;
    private readonly GraphBuilder _builder;

    /// <summary>Each definition's node.</summary>
    private readonly int[] _definitions;

    /// <summary>The C# functions met so far. Their values are the columns after the named ones, in this order.</summary>
    private readonly List<Source> _functions = [];

    private ProblemCompiler(Problem problem)
    {
        (_problem, _scope, _graph) = (problem, new Scope(problem), new Graph());
        _definitions = new int[problem.Definitions.Count];
        _builder = new GraphBuilder(_graph, _scope, _definitions);
    }

    /// <summary>The result does not change with later changes to <paramref name="problem"/>.</summary>
    /// <exception cref="ProblemException">A formula is wrong.</exception>
    internal static CompiledProblem Compile(Problem problem) => new ProblemCompiler(problem).Compile();

    private CompiledProblem Compile()
    {
        BuildDefinitions();
        var objective = Objective();
        var rules = _problem.Constraints.Select(BuildRule).ToList();
        var modelInputs = _problem.Models.Select(model => model.Inputs.Select(Build).ToList()).ToList();
        var sides = rules.SelectMany(Comparisons).ToList();
        return new CompiledProblem
        {
            Variables = [.. _problem.Variables],
            Parameters = [.. _problem.Parameters],
            Models = Models(modelInputs),
            Goal = _problem.Goal,
            ConstraintNames = [.. _problem.Constraints.Select(constraint => constraint.Name)],
            Sides = [.. sides.Select(comparison => comparison.Side)],
            Responses = Rows([objective, .. sides.Select(Excess)]),
            Limits = Rows([.. sides.Select(comparison => comparison.Limit)]),
            DefinitionNames = [.. _problem.Definitions.Select(definition => definition.Name)],
            Reported = Rows([.. _definitions, .. rules.Select(rule => rule.Value)]),
            Mixtures = [.. _problem.Mixtures],
            Notes = [.. _problem.Notes],
        };
    }

    private void BuildDefinitions()
    {
        var sources = _problem.Definitions.Select(definition => definition.Source).ToList();
        var parsed = sources.ConvertAll(source => source.Formula is { } text ? Parser.Formula(text, source.Place) : null);
        var uses = parsed.Select(formula => formula?.Names ?? []).ToArray();
        foreach (var index in DefinitionOrder.Of(_problem.Definitions, uses, _scope))
        {
            _definitions[index] = parsed[index] is { } formula
                ? _builder.Build(formula.Value, sources[index].Place)
                : FunctionColumn(sources[index]);
        }
    }

    private int Objective() => _problem.Objective switch
    {
        null => _graph.Constant(0),
        var source when _problem.Goal == Goal.Maximize => _graph.Apply(Operation.Negate, Build(source)),
        var source => Build(source),
    };

    private int Build(Source source) =>
        source.Formula is { } text
            ? _builder.Build(Parser.Formula(text, source.Place).Value, source.Place)
            : FunctionColumn(source);

    private int FunctionColumn(Source source)
    {
        _functions.Add(source);
        return _graph.Column(_scope.ColumnCount + _functions.Count - 1);
    }

    private Rule BuildRule(StatedConstraint constraint)
    {
        var (source, place) = (constraint.Source, constraint.Source.Place);
        if (source.Formula is not { } text)
        {
            var limits = constraint.Limits.Select(end => (end.Relation, _graph.Constant(end.Limit)));
            return new Rule(FunctionColumn(source), [.. limits]);
        }

        var parsed = Parser.Rule(text, place);
        var rule = new Rule(
            _builder.Build(parsed.Value, place),
            [.. parsed.Limits.Select(end => (end.Relation, _builder.Build(end.Limit, place)))]);
        if (rule.Limits.Select(end => _graph.ConstantAt(end.Node)).ToList() is [{ } low, { } high] && low > high)
        {
            throw new ProblemException(
                place with { Offset = 0 }, Invariant($"the ends of the range cross: {low} is above {high}; are they swapped?"));
        }

        return rule;
    }

    private IEnumerable<Comparison> Comparisons(Rule rule, int constraint) =>
        from limit in rule.Limits
        let side = new Side(constraint, limit.Relation, _problem.Constraints[constraint].Tolerance)
        select new Comparison(side, rule.Value, limit.Node);

    private int Excess(Comparison comparison) =>
        comparison.Side.Relation == Relation.AtLeast
            ? _graph.Apply(Operation.Subtract, comparison.Limit, comparison.Value)
            : _graph.Apply(Operation.Subtract, comparison.Value, comparison.Limit);

    private List<ModelUse> Models(List<List<int>> inputs)
    {
        var inputCount = _problem.Variables.Count + _problem.Parameters.Count;
        var column = inputCount;
        List<ModelUse> uses = [];
        foreach (var (stated, rows) in _problem.Models.Zip(inputs))
        {
            uses.Add(new ModelUse(stated.Name, stated.Model, Rows(rows), column));
            column += stated.Model.Outputs.Count;
        }

        if (_functions.Count > 0)
        {
            var model = new DelegateModel(_problem.Variables, _problem.Parameters, _functions);
            uses.Add(new ModelUse(null, model, Rows([.. Enumerable.Range(0, inputCount).Select(_graph.Column)]), column));
        }

        return uses;
    }

    /// <summary>To be called only when every formula is built, since until then the number of columns is not known.</summary>
    private TapeFunction Rows(List<int> nodes) => new(_graph.Extract(nodes, _scope.ColumnCount + _functions.Count));

    /// <summary>A constraint's value and limits, as nodes.</summary>
    private sealed record Rule(int Value, List<(Relation Relation, int Node)> Limits);

    /// <summary>One side of a constraint, with its value and limit as nodes.</summary>
    private sealed record Comparison(Side Side, int Value, int Limit);
}
