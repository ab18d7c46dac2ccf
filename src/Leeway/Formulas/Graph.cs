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
internal sealed class Graph
{
    private readonly List<Node> _nodes = [];
    private readonly Dictionary<Node, int> _indexOfNode = [];
    private readonly List<double> _constants = [];

    /// <summary>By bits, so that 0 and -0 stay apart.</summary>
    private readonly Dictionary<long, int> _indexOfConstant = [];

    public int Column(int column) => Intern(new Node(Operation.Column, column, column));

    public int Constant(double value)
    {
        var bits = BitConverter.DoubleToInt64Bits(value);
        if (_indexOfConstant.TryAdd(bits, _nodes.Count))
        {
            _nodes.Add(new Node(Operation.Constant, _constants.Count, _constants.Count));
            _constants.Add(value);
        }

        return _indexOfConstant[bits];
    }

    /// <summary>The node's value, or null if it depends on a column.</summary>
    public double? ConstantAt(int node) => _nodes[node].Operation == Operation.Constant ? _constants[_nodes[node].A] : null;

    public int Apply(Operation operation, int operand) => Apply(operation, operand, operand);

    public int Apply(Operation operation, int a, int b) => (operation, ConstantAt(a), ConstantAt(b)) switch
    {
        (_, { } first, { } second) => Constant(Calculus.Value(operation, first, second)),
        (Operation.Add or Operation.Subtract, _, 0) or (Operation.Multiply or Operation.Divide or Operation.Power, _, 1) => a,
        (Operation.Add, 0, _) or (Operation.Multiply, 1, _) => b,
        (Operation.Negate, _, _) when _nodes[a].Operation == Operation.Negate => _nodes[a].A,
        (Operation.Power, _, 2) => Apply(Operation.Square, a),
        (Operation.Power, _, not null) => Intern(new Node(Operation.FixedPower, a, b)),
        (Operation.Add or Operation.Multiply, _, _) => Intern(new Node(operation, Math.Min(a, b), Math.Max(a, b))),
        _ => Intern(new Node(operation, a, b)),
    };

    /// <summary>A tape with these nodes as its rows, holding only what they need.</summary>
    public Tape Extract(IReadOnlyList<int> rows, int columnCount)
    {
        var needed = Needed(rows);
        var moved = new int[needed.Length];
        List<Node> nodes = [];
        List<double> constants = [];
        foreach (var index in Enumerable.Range(0, needed.Length).Where(index => needed[index]))
        {
            var node = _nodes[index];
            if (node.Operation == Operation.Constant)
            {
                constants.Add(_constants[node.A]);
                node = node with { A = constants.Count - 1, B = constants.Count - 1 };
            }

            moved[index] = nodes.Count;
            nodes.Add(node.IsLeaf ? node : node with { A = moved[node.A], B = moved[node.B] });
        }

        return new Tape([.. nodes], [.. constants], [.. rows.Select(row => moved[row])], columnCount);
    }

    private bool[] Needed(IReadOnlyList<int> rows)
    {
        var needed = new bool[rows.DefaultIfEmpty(-1).Max() + 1];
        foreach (var row in rows)
        {
            needed[row] = true;
        }

        for (var index = needed.Length - 1; index >= 0; index--)
        {
            if (needed[index] && _nodes[index] is { IsLeaf: false } node)
            {
                needed[node.A] = needed[node.B] = true;
            }
        }

        return needed;
    }

    private int Intern(Node node)
    {
        ref var index = ref CollectionsMarshal.GetValueRefOrAddDefault(_indexOfNode, node, out var known);
        if (!known)
        {
            index = _nodes.Count;
            _nodes.Add(node);
        }

        return index;
    }
}
