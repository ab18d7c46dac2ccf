using Leeway.Problems;
using static System.FormattableString;

namespace Leeway.Formulas;

/// <summary>Reads all of a problem's formulas into one graph, and cuts from it a tape for each row function.</summary>
internal sealed class ProblemCompiler
{
    private readonly Problem problem;
    private readonly Catalogue whole;
    private readonly Graph graph = new();
    private readonly GraphBuilder builder;
    private readonly TreeNode[] tree;
    private readonly CutCouplings? couplings;
    private readonly FitBuilder fits;
    private readonly double[]? spreads;

    /// <summary>By their text, so that the copies of a subsystem share one reading.</summary>
    private readonly Dictionary<string, ParsedFormula> formulas = [];
    private readonly Dictionary<string, ParsedRule> rules = [];

    /// <summary>The C# functions met so far. Their values are the columns after the named ones, in this order.</summary>
    private readonly List<Source> functions = [];

    private readonly List<string> constraintNames = [];
    private readonly List<Side> sides = [];
    private readonly Roots roots = new();

    private ProblemCompiler(Problem problem, bool splits = false, double[]? spreads = null)
    {
        (this.problem, whole, this.spreads) = (problem, problem.Whole, spreads);
        fits = new(graph, problem.Part, Build);
        couplings = splits ? new(graph, whole) : null;
        builder = new GraphBuilder(graph, whole, couplings);
        tree = Hierarchy.Outline(whole);
    }

    private int InputCount => whole.Variables.Count + whole.Parameters.Count;

    /// <summary>The result does not change with later changes to <paramref name="problem"/>.</summary>
    /// <param name="problem">What is stated.</param>
    /// <param name="clearsRatios">Whether sides are multiplied by their <see cref="CompiledProblem.Denominators"/>.</param>
    /// <exception cref="ProblemException">A formula is wrong.</exception>
    internal static CompiledProblem Compile(Problem problem, bool clearsRatios = false) => problem.Part.Parent is null
        ? new ProblemCompiler(problem).Compile(clearsRatios)
        : throw new ProblemException(problem.Part.At(), "this is a subsystem; solve or evaluate the problem that it belongs to");

    private CompiledProblem Compile(bool clearsRatios)
    {
        CheckWorkload();
        var definitionNames = BuildDefinitions();
        roots.Responses.Add(Objective());
        whole.Constraints.ForEach(BuildConstraint);
        CheckConstraintNames();
        var models = BuildModels();
        var statedCount = constraintNames.Count;
        var ranges = LimitToTables(null);
        var denominators = clearsRatios ? ClearRatios() : null;
        graph.Finish();

        var columnCount = InputCount + whole.OutputCount + functions.Count;
        TapeFunction Rows(IReadOnlyList<int> nodes) => new(graph.Extract(nodes, columnCount));
        var responses = Rows(roots.Responses);
        var compiled = new CompiledProblem
        {
            Variables = [.. whole.Variables],
            Parameters = [.. whole.Parameters],
            Models = [.. models.Select((use, k) =>
                new ModelUse(use.Name, use.Model, Rows(roots.ModelInputs[k]), use.FirstColumn))],
            Goal = problem.Goal,
            ConstraintNames = constraintNames,
            Sides = sides,
            Responses = responses,
            IsNonNegative = responses.Tape.IsNonNegative(0, column => whole.Variables.ElementAtOrDefault(column)?.Min >= 0),
            Limits = Rows(roots.Limits),
            Denominators = denominators is null ? null : Rows(denominators),
            DefinitionNames = definitionNames,
            Reported = new TapeFunction(
                graph.Extract([.. builder.Definitions, .. roots.Values], columnCount) with { EndsWithTables = true }),
            TableRanges = statedCount..constraintNames.Count,
            Mixtures = [.. whole.Mixtures],
            AllowsUnstableLoops = whole.AllowsUnstableLoops,
            Notes = whole.Notes(),
        };
        compiled = Listing.AddTo(compiled, whole.Choices);
        compiled = compiled with { Scatter = CompiledScatter.Of(whole, compiled) };
        if (problem.Objective?.Fits is { } stated)
        {
            var needsSpreads = spreads is null && stated.Exists(fit => fit is { Loss: not RobustLoss.None, Sigma: null });
            var restating = needsSpreads ? Restating(problem, clearsRatios) : null;
            compiled = compiled with { Fit = fits.Finish(Rows) with { WithSpreads = restating } };
        }

        return tree.Length == 1
            ? compiled
            : compiled with { Hierarchy = new Hierarchy(tree, Splitting(problem, compiled, spreads, ranges)) };
    }

    private static Func<double[], CompiledProblem> Restating(Problem problem, bool clearsRatios) =>
        spreads => new ProblemCompiler(problem, spreads: spreads).Compile(clearsRatios);

    /// <summary>Static, so that the first reading's graph is not kept alive.</summary>
    private static Func<Breakdown> Splitting(
        Problem problem, CompiledProblem compiled, double[]? spreads, List<TableRange> ranges) =>
        () => new ProblemCompiler(problem, splits: true, spreads).Split(compiled, ranges);

    private Breakdown Split(CompiledProblem compiled, List<TableRange> ranges)
    {
        BuildDefinitions();
        roots.Responses.Add(Objective());
        whole.Constraints.ForEach(BuildConstraint);
        BuildModels();
        LimitToTables(ranges);
        graph.Finish();
        return new Splitter(compiled, whole, graph, roots, couplings!, functions).Split(tree);
    }

    private ParsedFormula Formula(string text, Place place) =>
        formulas.GetValueOrDefault(text) ?? (formulas[text] = Parser.Formula(text, place));

    private ParsedRule Rule(string text, Place place) =>
        rules.GetValueOrDefault(text) ?? (rules[text] = Parser.Rule(text, place));

    private void CheckWorkload()
    {
        var workload = new Workload();
        void Add(Source? source, Part owner, Each? each = null, bool isRule = false)
        {
            if (source is { Formula: { } text, Place: var place })
            {
                workload.Add(isRule ? Rule(text, place).Extent : Formula(text, place).Extent, new Scope(owner, place), each);
            }
        }

        whole.Definitions.ForEach(definition => Add(definition.Source, definition.Owner, definition.Each));
        Add(problem.Objective, problem.Part);
        foreach (var fit in problem.Objective?.Fits ?? [])
        {
            Array.ForEach(
                [fit.Model(0), fit.Measured(0), fit.Sigma?.Invoke(0), fit.Against], part => Add(part, problem.Part, fit.Each));
        }

        whole.Constraints.ForEach(constraint => Add(constraint.Source, constraint.Owner, constraint.Each, isRule: true));
        foreach (var (model, input) in whole.Models.SelectMany(model => model.Inputs.Select(input => (model, input))))
        {
            workload.Add(Formula(input.Source.Formula!, input.Source.Place).Extent, ScopeOf(input, model), null);
        }
    }

    /// <summary>Returns the name of each element.</summary>
    private string[] BuildDefinitions()
    {
        var (names, statementOf) = (new string[whole.DefinitionCount], new int[whole.DefinitionCount]);
        var builders = new Func<int, int>[whole.Definitions.Count];
        var next = 0;
        foreach (var (index, (name, source, owner, each)) in whole.Definitions.Index())
        {
            var (first, scope) = (next, new Scope(owner, source.Place));
            var syntax = source.Formula is { } text ? Formula(text, source.Place).Value : null;
            builders[index] = element => syntax is not null ? builder.Build(syntax, scope.At(each, element - first))
                : source.Elements is var (function, arguments)
                    ? ElementCall.Of(function, element - first, arguments).Expand(graph)
                : FunctionColumn(source);
            for (; next < first + (each?.Count ?? 1); next++)
            {
                (names[next], statementOf[next]) = (Each.Name(name, each, next - first), index);
            }
        }

        Place PlaceOf(int element) => whole.Definitions[statementOf[element]].Source.Place;
        new DefinitionOrder(builder, element => builders[statementOf[element]](element), names, PlaceOf).BuildAll();
        return names;
    }

    private int Objective() => problem.Objective switch
    {
        null => graph.Constant(0),
        { Fits: { } stated } => fits.Build(stated, spreads),
        var source when problem.Goal == Goal.Maximize =>
            graph.Apply(Operation.Negate, Build(source, new(problem.Part, source.Place))),
        var source => Build(source, new(problem.Part, source.Place)),
    };

    private int Build(Source source, Scope scope) =>
        source.Formula is { } text ? builder.Build(Formula(text, source.Place).Value, scope) : FunctionColumn(source);

    private int FunctionColumn(Source source)
    {
        functions.Add(source);
        return graph.Column(InputCount + whole.OutputCount + functions.Count - 1);
    }

    private void BuildConstraint(StatedConstraint constraint)
    {
        var (source, scope) = (constraint.Source, new Scope(constraint.Owner, constraint.Source.Place));
        var rule = source.Formula is { } text ? Rule(text, source.Place) : null;
        var ends = rule?.Limits ?? [.. constraint.Limits.Select(end => (end.Relation, new NumberSyntax(end.Limit)))];
        for (var element = 0; element < (constraint.Each?.Count ?? 1); element++)
        {
            scope.At(constraint.Each, element);
            var value = rule is null ? FunctionColumn(source) : builder.Build(rule.Value, scope);
            foreach (var (relation, limit) in ends)
            {
                AddSide(constraint.Owner, constraint.Tolerance, relation, value, builder.Build(limit, scope));
            }

            if (ends.Length == 2
                && (graph.ConstantAt(roots.Limits[^2]), graph.ConstantAt(roots.Limits[^1])) is ({ } low, { } high)
                && low > high)
            {
                var cause = Invariant($"the ends of the range cross: {low} is above {high}; are they swapped?");
                throw constraint.Each is null ? scope.Fault(0, cause) : scope.FaultHere(0, cause);
            }

            roots.Values.Add(value);
            constraintNames.Add(Each.Name(constraint.Name, constraint.Each, element));
        }
    }

    /// <summary>Adds a constraint for each range that an interpolation could leave.</summary>
    /// <param name="known">Those of the first reading, if this is the second, which must have the same constraints.</param>
    private List<TableRange> LimitToTables(List<TableRange>? known)
    {
        if (builder.Interpolator.Uses.Count == 0)
        {
            return [];
        }

        var mismatches = couplings?.All.Select(coupling => coupling.Mismatch) ?? [];
        var limits = new TableLimits(
            graph, builder.Interpolator.Uses, [.. roots.Responses, .. roots.ModelInputs.SelectMany(row => row), .. mismatches]);
        var ranges = known ?? limits.Ranges(whole.Variables, constraintNames);
        foreach (var range in ranges)
        {
            foreach (var (relation, end) in range.Ends)
            {
                AddSide(range.Owner, range.Tolerance, relation, limits.Position(range, range.Middle), graph.Constant(end));
            }

            roots.Values.Add(limits.Position(range, double.NaN));
            constraintNames.Add(range.Name);
        }

        return ranges;
    }

    private void AddSide(Part owner, double? tolerance, Relation relation, int value, int limit)
    {
        tree[owner.Number].Sides.Add(sides.Count);
        sides.Add(new Side(constraintNames.Count, relation, tolerance));
        roots.Limits.Add(limit);
        roots.Responses.Add(relation == Relation.AtLeast
            ? graph.Apply(Operation.Subtract, limit, value)
            : graph.Apply(Operation.Subtract, value, limit));
    }

    /// <summary>Replaces each side by its numerator. Returns each row's denominator.</summary>
    private List<int> ClearRatios()
    {
        var fractions = whole.Mixtures.SelectMany(mixture => mixture.Fractions);
        var ratios = new Ratios(graph, [.. fractions.Where(j => whole.Variables[j].Min < whole.Variables[j].Max)]);
        List<int> denominators = [graph.Constant(1)];
        for (var row = 1; row < roots.Responses.Count; row++)
        {
            (roots.Responses[row], var denominator) = ratios.Of(roots.Responses[row]);
            denominators.Add(denominator);
        }

        return denominators;
    }

    /// <summary>A constraint's name may be any text, and so may spell out an element or a path that is there already.</summary>
    private void CheckConstraintNames()
    {
        var suspects = whole.Constraints.FindAll(stated => stated.Name.AsSpan(stated.Owner.Prefix.Length).ContainsAny('.', '['));
        var counts = suspects.Count == 0 ? [] : constraintNames.CountBy(name => name).ToDictionary();
        foreach (var suspect in suspects)
        {
            var names = Enumerable.Range(0, suspect.Each?.Count ?? 1).Select(k => Each.Name(suspect.Name, suspect.Each, k));
            if (names.FirstOrDefault(name => counts[name] > 1) is { } repeated)
            {
                throw new ProblemException(suspect.Source.Place, $"there is already a constraint named '{repeated}'");
            }
        }
    }

    private static Scope ScopeOf(ModelInput input, StatedModel model)
    {
        var scope = new Scope(model.Owner, input.Source.Place).At(model.Cases, input.Case);
        if (input is { Element: { } element, Length: null })
        {
            scope.Enter(Each.ElementIndex, element);
        }

        return scope;
    }

    private int BuildInput(ModelInput input, StatedModel model)
    {
        var (syntax, scope) = (Formula(input.Source.Formula!, input.Source.Place).Value, ScopeOf(input, model));
        if (input is not { Element: { } element, Length: { } length })
        {
            return builder.Build(syntax, scope);
        }

        var (key, given) = (input.Source.Place.Keys[^1], scope.LengthOf(syntax));
        if (syntax is NameSyntax name && given == length)
        {
            PathStep[] steps = [.. name.Steps[..^1], name.Steps[^1] with { Index = new NumberSyntax(element) }];
            return builder.Build(name with { Steps = steps }, scope);
        }

        if (given is null && syntax is NameSyntax unknown && scope.Find(unknown) is null)
        {
            throw NameAdvice.Unknown(unknown, scope);
        }

        throw scope.FaultHere(0, given is null
            ? Invariant($"the model takes {length} values: name an array, or give '{ModelInput.EachElementOf(key)}' a formula")
            : Invariant($"the model takes {length} values, and this array has {given}"));
    }

    /// <summary>To be called last, since it gathers the C# functions that were met.</summary>
    private List<(string? Name, Model Model, int FirstColumn)> BuildModels()
    {
        var column = InputCount;
        List<(string?, Model, int)> models = [];
        void Add(string? name, Model model, Part owner, IEnumerable<int> inputs)
        {
            tree[owner.Number].Models.Add(models.Count);
            roots.ModelInputs.Add([.. inputs]);
            models.Add((name, model, column));
            column += model.Outputs.Count;
        }

        foreach (var stated in whole.Models)
        {
            Add(stated.Name, stated.ForRun(), stated.Owner, stated.Inputs.Select(input => BuildInput(input, stated)));
        }

        if (functions.Count > 0)
        {
            var model = new DelegateModel(whole.Variables, whole.Parameters, functions);
            Add(null, model, problem.Part, Enumerable.Range(0, InputCount).Select(graph.Column));
        }

        return models;
    }
}
