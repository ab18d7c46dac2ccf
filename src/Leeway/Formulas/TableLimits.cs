using Leeway.Numerics;
using Leeway.Problems;

namespace Leeway.Formulas;

/// <summary>The constraint that keeps one position within a table's range.</summary>
/// <param name="Name">The constraint's name.</param>
/// <param name="Uses">The interpolations that share the position, by their place in <see cref="Interpolator.Uses"/>.</param>
/// <param name="Axis">The range.</param>
/// <param name="Ends">Those of its ends that the position could pass, the low one first.</param>
/// <param name="Owner">Whose constraint it is.</param>
internal sealed record TableRange(string Name, int[] Uses, Axis Axis, (Relation Relation, double End)[] Ends, Part Owner)
{
    public double Tolerance => Axis.Tolerance;

    public double Middle => (Axis.Low + Axis.High) / 2;
}

/// <summary>
/// Makes tables' ranges into constraints, which every method and analysis then respects. An interpolation limits the design
/// only while its value is used: not from a branch that is not taken, nor from a definition that is merely reported.
/// </summary>
internal sealed class TableLimits
{
    private const int Never = -1;

    private readonly Graph graph;
    private readonly List<AxisUse> uses;
    private readonly int always;

    /// <summary>For each node that depends on a table, the condition under which a root needs it.</summary>
    private readonly int[] needed;

    public TableLimits(Graph graph, List<AxisUse> uses, int[] roots)
    {
        (this.graph, this.uses, always) = (graph, uses, graph.Constant(1));
        var hasTable = new bool[graph.Nodes.Count];
        foreach (var (index, node) in graph.Nodes.Index())
        {
            hasTable[index] = node.Operation is Operation.Locate or Operation.LocateCorner
                || (!node.IsLeaf && (hasTable[node.A] || hasTable[node.B]));
        }

        needed = new int[hasTable.Length];
        Array.Fill(needed, Never);
        Array.ForEach(roots, root => needed[root] = hasTable[root] ? always : Never);
        for (var index = needed.Length - 1; index >= 0; index--)
        {
            if (needed[index] is not Never and var when && graph.Nodes[index] is var (operation, a, b))
            {
                needed[a] = hasTable[a] ? Either(needed[a], when) : Never;
                needed[b] = hasTable[b]
                    ? Either(needed[b], operation == Operation.Gate ? graph.Apply(Operation.Gate, when, a) : when)
                    : Never;
            }
        }
    }

    /// <summary>The ranges that are in use, less the ends that the variables' bounds already keep.</summary>
    /// <param name="variables">Their stated bounds count, so that holding one changes no constraint.</param>
    /// <param name="taken">The names of the other constraints.</param>
    public List<TableRange> Ranges(List<Variable> variables, List<string> taken)
    {
        Enclosure Bounds(int column) => variables.ElementAtOrDefault(column) is { } variable
            ? new(Math.Min(variable.Min, variable.Guard.Min), Math.Max(variable.Max, variable.Guard.Max))
            : Enclosure.Everything;
        var (tape, reach) = (graph.Snapshot(), new Enclosure[graph.Nodes.Count]);
        IntervalArithmetic.Run(tape, [.. Enumerable.Range(0, tape.ColumnCount).Select(Bounds)], reach);
        var ranges =
            from k in Enumerable.Range(0, uses.Count)
            where needed[uses[k].Interval] != Never
            group k by (uses[k].Position, uses[k].Axis.Low, uses[k].Axis.High, uses[k].Owner) into alike
            let use = uses[alike.First()]
            let ends = Ends(use.Axis, reach[use.Position])
            where ends.Length > 0
            select new TableRange($"range of {use.Axis.Name}", [.. alike], use.Axis, ends, use.Owner);
        var names = taken.Select(name => name.Split('[')[0]).ToHashSet();
        string Free(string name) => names.Contains(name) ? Free(name + "'") : name;
        return [.. ranges.GroupBy(range => Free(range.Name)).SelectMany(alike => alike.Select((range, k) =>
            range with { Name = alike.Count() == 1 ? alike.Key : Names.Element(alike.Key, k + 1) }))];
    }

    /// <summary>The node for the position that a range limits, which has another value while no formula needs it.</summary>
    public int Position(TableRange range, double whileUnused)
    {
        var when = range.Uses.Select(k => needed[uses[k].Interval]).Aggregate(Either);
        return graph.If(when == Never ? always : when, uses[range.Uses[0]].Position, graph.Constant(whileUnused));
    }

    private static (Relation, double)[] Ends(Axis axis, Enclosure reach) => Array.FindAll<(Relation Relation, double End)>(
        [(Relation.AtLeast, axis.Low), (Relation.AtMost, axis.High)],
        end => !((end.Relation == Relation.AtLeast ? end.End - reach.Low : reach.High - end.End) <= axis.Tolerance));

    private int Either(int first, int second) => first == Never || first == second || second == always ? second
        : second == Never ? first
        : graph.If(first, always, second);
}
