using System.Runtime.InteropServices;

namespace Leeway.Formulas;

/// <summary>
/// All of a problem's formulas as one list of nodes, each known by its index. Asking twice for the same computation gives
/// the same node, so what formulas have in common is computed once.
/// </summary>
/// <remarks>
/// Only rewrites that keep every value are made. 0 * x and x - x stay, because x may be undefined, and nothing is
/// reordered, because that changes the rounding.
/// </remarks>
/// <param name="sharedArrays">Those of the tapes from which it is copied, if it is.</param>
internal sealed class Graph(List<double[]>? sharedArrays = null)
{
    /// <summary>Sorting costs about this many times as much for each node as looking through the marks does.</summary>
    private const int SortingCost = 32;

    private readonly List<GraphNode> nodes = [];
    private readonly List<double> constants = [];
    private readonly List<ElementCall> calls = [];
    private readonly List<double[]> arrays = sharedArrays ?? [];
    private readonly Dictionary<int, string> labels = [];
    private readonly Lock marking = new();
    private Dictionary<GraphNode, int> indexOfNode = [];

    /// <summary>By bits, so that 0 and -0 stay apart.</summary>
    private Dictionary<long, int> indexOfConstant = [];

    /// <summary>Scratch space for each node, which is all 0 between extractions.</summary>
    private int[] marks = [];

    /// <summary>The constant 0, once the graph is finished.</summary>
    public int Zero { get; private set; }

    public GraphNode this[int node] => nodes[node];

    public IReadOnlyList<GraphNode> Nodes => nodes;

    /// <summary>Every node so far, at its own index, as a tape without rows.</summary>
    public Tape Snapshot() =>
        new([.. nodes], [.. constants], [], nodes.Max(node => node.Operation == Operation.Column ? node.A + 1 : 0))
        {
            Arrays = arrays,
        };

    /// <summary>Adds an array, and gives the constant by which <see cref="Operation.Fetch"/> and others know it.</summary>
    public int Array(double[] values)
    {
        arrays.Add(values);
        return Constant(arrays.Count - 1);
    }

    /// <summary>Says how the jumps among the nodes from <paramref name="first"/> on were written.</summary>
    public void Label(int first, Func<string> text)
    {
        for (var node = first; node < nodes.Count; node++)
        {
            if (Calculus.HasJump(nodes[node].Operation))
            {
                labels.TryAdd(node, text());
            }
        }
    }

    public int Column(int column) => Intern(new GraphNode(Operation.Column, column, column));

    public int Constant(double value)
    {
        var bits = BitConverter.DoubleToInt64Bits(value);
        ref var index = ref CollectionsMarshal.GetValueRefOrAddDefault(indexOfConstant, bits, out var known);
        if (!known)
        {
            index = nodes.Count;
            nodes.Add(new GraphNode(Operation.Constant, constants.Count, constants.Count));
            constants.Add(value);
        }

        return index;
    }

    /// <summary>Adds a leaf for each of a call's coefficients, side by side, and gives the first.</summary>
    public int Supplied(ElementCall call)
    {
        nodes.AddRange(
            Enumerable.Range(0, call.Length).Select(position => new GraphNode(Operation.Supplied, calls.Count, position)));
        calls.Add(call);
        return nodes.Count - call.Length;
    }

    /// <summary>The node's value, or null if it depends on a column.</summary>
    public double? ConstantAt(int node) => nodes[node].Operation == Operation.Constant ? constants[nodes[node].A] : null;

    public int Apply(Operation operation, int operand) => Apply(operation, operand, operand);

    public int Apply(Operation operation, int a, int b) => (operation, ConstantAt(a), ConstantAt(b)) switch
    {
        (Operation.Locate or Operation.LocateCorner, { } at, { } axis) =>
            Axis.Locate(arrays[(int)axis], at, endsWithTable: true) is >= 0 and var interval
                ? Constant(interval)
                : Intern(new GraphNode(operation, a, b)),
        (Operation.Fetch, { } index, { } array) => Constant(arrays[(int)array][(int)index]),
        (Operation.Gate, { } condition, _) => condition == 1 ? b : a,
        (_, { } first, { } second) => Constant(Calculus.Value(operation, first, second)),
        (Operation.Add or Operation.Subtract, _, 0) or (Operation.Multiply or Operation.Divide or Operation.Power, _, 1) => a,
        (Operation.Add, 0, _) or (Operation.Multiply, 1, _) => b,
        (Operation.Negate, _, _) when nodes[a].Operation == Operation.Negate => nodes[a].A,
        (Operation.Power, _, 2) => Apply(Operation.Square, a),
        (Operation.Power, _, not null) => Intern(new GraphNode(Operation.FixedPower, a, b)),
        (Operation.Add or Operation.Multiply, _, _) => Intern(new GraphNode(operation, Math.Min(a, b), Math.Max(a, b))),
        _ => Intern(new GraphNode(operation, a, b)),
    };

    /// <summary>1 where a condition is 0, and 0 where it is 1.</summary>
    public int Not(int condition) => Apply(Operation.Subtract, Constant(1), condition);

    /// <summary>One of two values. The other may be undefined, and so may its derivatives.</summary>
    public int If(int condition, int then, int otherwise) =>
        Apply(Operation.Add, Apply(Operation.Gate, condition, then), Apply(Operation.Gate, Not(condition), otherwise));

    /// <summary>Copies a tape into this graph, and gives the node for each of the tape's.</summary>
    /// <param name="tape">It must have this graph's arrays.</param>
    /// <param name="replace">Given a tape's node and the copies so far, the node to use for it; null to copy it.</param>
    public int[] Copy(Tape tape, Func<int, int[], int?>? replace = null)
    {
        var copies = new int[tape.Nodes.Length];
        foreach (var (index, (operation, a, b)) in tape.Nodes.Index())
        {
            var first = nodes.Count;
            copies[index] = replace?.Invoke(index, copies) ?? operation switch
            {
                Operation.Constant => Constant(tape.Constants[a]),
                Operation.Supplied => b == 0 ? Supplied(tape.Calls[a]) : copies[index - 1] + 1,
                Operation.Column => Column(a),
                _ => Apply(operation, copies[a], copies[b]),
            };
            if (tape.Labels.TryGetValue(index, out var label))
            {
                Label(first, () => label);
            }
        }

        return copies;
    }

    /// <summary>Frees what only adding needs. From now on any thread may extract, and none may add.</summary>
    public void Finish()
    {
        Zero = Constant(0);
        (indexOfNode, indexOfConstant, marks) = ([], [], new int[nodes.Count]);
    }

    /// <summary>A tape with these nodes as its rows, holding only what they need, in time proportional to that.</summary>
    /// <param name="rows">Nodes of a graph that is finished.</param>
    /// <param name="columnCount">How many columns the tape has.</param>
    /// <param name="renumbering">Each column's number on the tape, if it is not the same.</param>
    public Tape Extract(IReadOnlyList<int> rows, int columnCount, Dictionary<int, int>? renumbering = null)
    {
        lock (marking)
        {
            var needed = Needed(rows);
            var taken = new GraphNode[needed.Count];
            List<double> values = [];
            List<ElementCall> made = [];
            for (var position = 0; position < taken.Length; position++)
            {
                var (operation, a, b) = nodes[needed[position]];
                if (operation == Operation.Constant)
                {
                    values.Add(constants[a]);
                }
                else if (operation == Operation.Supplied && b == 0)
                {
                    made.Add(renumbering is null ? calls[a] : calls[a].Renumbered(renumbering));
                }

                marks[needed[position]] = position;
                (a, b) = operation switch
                {
                    Operation.Constant => (values.Count - 1, values.Count - 1),
                    Operation.Supplied => (made.Count - 1, b),
                    Operation.Column => (renumbering?[a] ?? a, renumbering?[a] ?? a),
                    _ => (marks[a], marks[b]),
                };
                taken[position] = new GraphNode(operation, a, b);
            }

            var tape = new Tape(taken, [.. values], [.. rows.Select(row => marks[row])], columnCount)
            {
                Calls = [.. made],
                Arrays = arrays,
                Labels = labels.Count == 0 ? [] : needed.Where(labels.ContainsKey).ToDictionary(i => marks[i], i => labels[i]),
            };
            needed.ForEach(index => marks[index] = 0);
            return tape;
        }
    }

    public IEnumerable<int> ColumnsBeneath(IReadOnlyList<int> rows) =>
        Extract(rows, 0).Nodes.Where(node => node.Operation == Operation.Column).Select(node => node.A);

    /// <summary>Marks and lists the nodes beneath the rows, ascending. The list is the queue of a breadth-first search.</summary>
    private List<int> Needed(IReadOnlyList<int> rows)
    {
        List<int> needed = [];
        foreach (var row in rows)
        {
            Visit(row);
        }

        for (var next = 0; next < needed.Count; next++)
        {
            if (nodes[needed[next]] is { IsLeaf: false } node)
            {
                Visit(node.A);
                Visit(node.B);
            }
        }

        if (needed.Count < nodes.Count / SortingCost)
        {
            needed.Sort();
            return needed;
        }

        needed.Clear();
        for (var index = 0; index < marks.Length; index++)
        {
            if (marks[index] != 0)
            {
                needed.Add(index);
            }
        }

        return needed;

        void Visit(int index)
        {
            if (marks[index] == 0)
            {
                marks[index] = 1;
                needed.Add(index);
            }
        }
    }

    private int Intern(GraphNode node)
    {
        ref var index = ref CollectionsMarshal.GetValueRefOrAddDefault(indexOfNode, node, out var known);
        if (!known)
        {
            index = nodes.Count;
            nodes.Add(node);
        }

        return index;
    }
}
