using Leeway.Problems;

namespace Leeway.Formulas;

/// <summary>Cuts each node's own problem from a graph whose couplings have been replaced by assumed values.</summary>
/// <param name="whole">The problem as it was first compiled. The graph has the same columns, and the assumed ones.</param>
/// <param name="stated">The same as it was stated.</param>
/// <param name="graph">Finished.</param>
/// <param name="roots">The graph's nodes for the rows.</param>
/// <param name="couplings">The assumed values.</param>
/// <param name="functions">The C# functions, in the order of their columns.</param>
internal sealed class Splitter(
    CompiledProblem whole, Catalogue stated, Graph graph, Roots roots, CutCouplings couplings, List<Source> functions)
{
    /// <summary>The argument that <see cref="Design"/> blames when it is asked for a value that it does not have.</summary>
    private const string StrangerArgument = "input";

    private readonly int firstFunction = whole.InputCount + stated.OutputCount;

    /// <summary>For each named output, its model.</summary>
    private readonly int[] modelOf =
        [.. stated.Models.SelectMany((use, index) => Enumerable.Repeat(index, use.OutputCount))];

    private readonly Dictionary<string, Part> partAt = stated.Parts.ToDictionary(part => part.Prefix.TrimEnd('.'));
    private readonly List<Variable> variables = [.. whole.Variables];

    /// <summary>For each assumed column that something needs, its index among the variables.</summary>
    private readonly Dictionary<int, int> assumed = [];

    public Breakdown Split(TreeNode[] tree)
    {
        // A coupling that only the report reads needs no agreement.
        var needed = Needs([.. roots.Responses], followsCrossings: true).Columns.Where(IsAssumed).ToArray();
        foreach (var column in needed)
        {
            assumed[column] = variables.Count;
            variables.Add(StandIn(CrossingAt(column)));
        }

        var (chosen, produced) = (
            needed.ToLookup(column => CrossingAt(column).Chooser.Number),
                needed.ToLookup(column => CrossingAt(column).Producer.Number));
        return new(
            [.. variables],
            [.. needed.Select(column => CrossingAt(column).Quantity)],
            [.. tree.Select((node, index) => Cut(node, [.. node.Variables, .. chosen[index]], [.. produced[index]]))]);
    }

    private static bool IsAssumed(int column) => column >= CutCouplings.FirstColumn;

    private CutCoupling CrossingAt(int column) => couplings.All[column - CutCouplings.FirstColumn];

    private int VariableAt(int column) => IsAssumed(column) ? assumed[column] : column;

    private Variable StandIn(CutCoupling coupling)
    {
        var (kind, position, _) = coupling.Quantity;
        if (kind == MemberKind.Variable)
        {
            var variable = whole.Variables[position];
            return new(
                variable.Name, variable.Start, variable.Min, variable.Max, variable.Unit, coupling.Chooser, variables.Count);
        }

        var use = kind == MemberKind.Output ? whole.Models[modelOf[position]] : null;
        var name = use is null
            ? whole.DefinitionNames[position]
            : use.PathOf(whole.InputCount + position - use.FirstColumn);
        return new(name, 0, double.NegativeInfinity, double.PositiveInfinity, null, coupling.Chooser, variables.Count);
    }

    private Piece Cut(TreeNode node, int[] owned, int[] produced)
    {
        int[] responses =
        [
            node.Parent is null ? roots.Responses[0] : graph.Zero,
            .. node.Sides.Select(side => roots.Responses[side + 1]), .. produced.Select(column => CrossingAt(column).Mismatch),
        ];
        var (read, models) = Needs(responses, followsCrossings: false);
        int[] free = [.. read.Where(column => column < whole.Variables.Count || IsAssumed(column)).Union(owned).Order()];
        int[] parameters = [.. read.Where(column => column >= whole.Variables.Count && column < whole.InputCount)];
        var code = read.Where(column => column >= firstFunction && !IsAssumed(column)).GroupBy(OwnerOfFunction).ToArray();
        int[] columns = [.. free, .. parameters, .. models.SelectMany(OutputColumns), .. code.SelectMany(group => group)];
        var position = columns.Index().ToDictionary(column => column.Item, column => column.Index);
        TapeFunction Rows(IEnumerable<int> rows) => new(graph.Extract([.. rows], columns.Length, position));
        ModelUse Named(int model) =>
            whole.Models[model] with
            {
                Inputs = Rows(roots.ModelInputs[model]),
                FirstColumn = position[whole.Models[model].FirstColumn],
            };
        ModelUse Gathered(IGrouping<Part, int> group) =>
            new(null, FunctionsOf(group.Key, group), Rows(InputsOfFunctions(group.Key)), position[group.First()]);

        int[] constraints = [.. node.Sides.Select(side => whole.Sides[side].Constraint).Distinct()];
        var problem = new CompiledProblem
        {
            Variables = [.. free.Select(column => variables[VariableAt(column)])],
            Parameters = [.. parameters.Select(column => whole.Parameters[column - whole.Variables.Count])],
            Models = [.. models.Select(Named), .. code.Select(Gathered)],
            Goal = node.Parent is null ? whole.Goal : Goal.None,
            ConstraintNames =
                [.. constraints.Select(index => whole.ConstraintNames[index]),
                    .. produced.Select(column => variables[assumed[column]].Name)],
            Sides =
            [
                .. node.Sides.Select(side => whole.Sides[side])
                    .Select(side => side with { Constraint = Array.BinarySearch(constraints, side.Constraint) }),
                .. produced.Select((_, k) => new Side(constraints.Length + k, Relation.EqualTo, null)),
            ],
            Responses = Rows(responses),
            Limits = Rows(
                [.. node.Sides.Select(side => roots.Limits[side]), .. produced.Select(column => CrossingAt(column).Assumed)]),
            AllowsUnstableLoops = whole.AllowsUnstableLoops,
            DefinitionNames = [],
            Reported = Rows([]),
            Mixtures =
            [
                .. node.Mixtures.Select(index => whole.Mixtures[index])
                    .Select(mixture =>
                        mixture with { Fractions = Array.ConvertAll(mixture.Fractions, column => position[column]) }),
            ],
        };
        return new(
            problem, Array.ConvertAll(free, VariableAt), Array.ConvertAll(owned, VariableAt),
            [.. models.Select(model => (int?)model), .. code.Select(_ => (int?)null)]);
    }

    /// <summary>The columns and named models that some rows read, directly or through models, ascending.</summary>
    private (int[] Columns, int[] Models) Needs(int[] rows, bool followsCrossings)
    {
        HashSet<int> columns = [], models = [];
        while (rows.Length > 0)
        {
            List<int> next = [];
            foreach (var column in graph.ColumnsBeneath(rows).Where(columns.Add))
            {
                if (IsAssumed(column))
                {
                    next.AddRange(followsCrossings ? [CrossingAt(column).Mismatch] : []);
                }
                else if (column >= firstFunction)
                {
                    next.AddRange(InputsOfFunctions(OwnerOfFunction(column)));
                }
                else if (column >= whole.InputCount && modelOf[column - whole.InputCount] is var model && models.Add(model))
                {
                    next.AddRange(roots.ModelInputs[model]);
                }
            }

            rows = [.. next];
        }

        return ([.. columns.Order()], [.. models.Order()]);
    }

    private IEnumerable<int> OutputColumns(int model) =>
        Enumerable.Range(whole.Models[model].FirstColumn, whole.Models[model].Model.Outputs.Count);

    private Part OwnerOfFunction(int column) => partAt[functions[column - firstFunction].Place.Subsystem];

    /// <summary>Nothing shows what a C# function reads, so it is given all that a bare name could reach.</summary>
    private IEnumerable<int> InputsOfFunctions(Part owner) =>
        owner.Lineage.SelectMany(part => part.Variables).Select(variable => variable.Index)
            .Concat(owner.Lineage.SelectMany(part => part.Parameters)
                .Select(parameter => whole.Variables.Count + parameter.Index))
            .Select(column => roots.ModelInputs[^1][column]);

    private DelegateModel FunctionsOf(Part owner, IEnumerable<int> columns) => new(
        [.. owner.Lineage.SelectMany(part => part.Variables)],
        [.. owner.Lineage.SelectMany(part => part.Parameters)],
        [.. columns.Select(column => Confined(functions[column - firstFunction]))]);

    private static Source Confined(Source source) => Source.Of(source.Place, design =>
    {
        try
        {
            return source.Function!(design);
        }
        catch (ArgumentException error) when (error.ParamName == StrangerArgument)
        {
            throw new ProblemException(
                source.Place,
                "under multilevel, a C# function may read only its own subsystem and the ancestors; "
                + "define the quantity in the subsystem that it belongs to, and use that in a formula");
        }
    });
}
