using Leeway.Problems;

namespace Leeway.Formulas;

/// <summary>The nodes of a graph that are the rows of a <see cref="CompiledProblem"/>.</summary>
internal sealed class Roots
{
    public List<int> Responses { get; } = [];

    public List<int> Limits { get; } = [];

    /// <summary>Each constraint's value.</summary>
    public List<int> Values { get; } = [];

    public List<int[]> ModelInputs { get; } = [];
}

/// <summary>Keeps a problem's graph, to cut each subsystem's own problem from it.</summary>
internal sealed class Hierarchy(CompiledProblem whole, TreeNode[] tree, Graph graph, Roots roots) : IHierarchy
{
    /// <summary>For each column after the inputs, the model whose output it is.</summary>
    private readonly int[] modelOf = [.. whole.Models.SelectMany((use, index) => Enumerable.Repeat(index, use.Model.Outputs.Count))];

    public IReadOnlyList<TreeNode> Nodes => tree;

    /// <summary>The tree, still without its sides and models.</summary>
    public static TreeNode[] Outline(Catalogue stated)
    {
        TreeNode[] tree = [.. stated.Parts.Select(part => new TreeNode(part.Prefix.TrimEnd('.'), part.Parent?.Number, part.Method, part.At()))];
        foreach (var part in stated.Parts)
        {
            tree[part.Number].Variables.AddRange(part.Variables.Select(variable => variable.Index));
            tree[part.Number].Parameters.AddRange(part.Parameters.Select(parameter => parameter.Index));
            if (part.Parent is { } parent)
            {
                tree[parent.Number].Children.Add(part.Number);
            }
        }

        foreach (var (index, mixture) in stated.Mixtures.Index())
        {
            tree[stated.Variables[mixture.Fractions[0]].Owner.Number].Mixtures.Add(index);
        }

        return tree;
    }

    public Piece Cut(int node)
    {
        var own = tree[node];
        int[] constraints = [.. own.Sides.Select(side => whole.Sides[side].Constraint).Distinct()];
        int[] responses = [own.Parent is null ? roots.Responses[0] : graph.Zero, .. own.Sides.Select(side => roots.Responses[side + 1])];
        var (inputs, models) = Needs(responses);
        int[] others = [.. inputs.Except(own.Variables).Order()];
        int[] columns = [.. own.Variables, .. others, .. models.SelectMany(OutputColumns)];
        var position = columns.Index().ToDictionary(column => column.Item, column => column.Index);
        TapeFunction Rows(IEnumerable<int> rows) => new(graph.Extract([.. rows], columns.Length, position));

        var problem = new CompiledProblem
        {
            Variables = [.. own.Variables.Select(column => whole.Variables[column])],
            Parameters = [.. others.Select(AsParameter)],
            Models =
            [
                .. models.Select(model => whole.Models[model] with
                {
                    Inputs = Rows(roots.ModelInputs[model]),
                    FirstColumn = position[whole.Models[model].FirstColumn],
                }),
            ],
            Goal = own.Parent is null ? whole.Goal : Goal.None,
            ConstraintNames = [.. constraints.Select(constraint => whole.ConstraintNames[constraint])],
            Sides =
            [
                .. own.Sides.Select(side => whole.Sides[side])
                    .Select(side => side with { Constraint = Array.BinarySearch(constraints, side.Constraint) }),
            ],
            Responses = Rows(responses),
            Limits = Rows(own.Sides.Select(side => roots.Limits[side])),
            DefinitionNames = [],
            Reported = Rows(constraints.Select(constraint => roots.Values[constraint])),
            Mixtures =
            [
                .. own.Mixtures.Select(index => whole.Mixtures[index])
                    .Select(mixture => mixture with { Fractions = Array.ConvertAll(mixture.Fractions, column => position[column]) }),
            ],
        };
        return new Piece(problem, columns, others.Count(column => column < whole.Variables.Count), models);
    }

    /// <summary>The variables, parameters and models that some rows read, directly or through models.</summary>
    private (HashSet<int> Inputs, int[] Models) Needs(int[] rows)
    {
        HashSet<int> inputs = [], models = [];
        var pending = new Stack<int[]>([rows]);
        while (pending.TryPop(out var next))
        {
            foreach (var column in graph.ColumnsBeneath(next))
            {
                if (column < whole.InputCount)
                {
                    inputs.Add(column);
                }
                else if (modelOf[column - whole.InputCount] is var model && models.Add(model))
                {
                    pending.Push(roots.ModelInputs[model]);
                }
            }
        }

        return (inputs, [.. models.Order()]);
    }

    private IEnumerable<int> OutputColumns(int model) =>
        Enumerable.Range(whole.Models[model].FirstColumn, whole.Models[model].Model.Outputs.Count);

    private Parameter AsParameter(int column) => column < whole.Variables.Count
        ? new Parameter(whole.Variables[column].Name, whole.Variables[column].Start)
        : whole.Parameters[column - whole.Variables.Count];
}
