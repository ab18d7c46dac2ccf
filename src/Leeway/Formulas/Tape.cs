using Leeway.Problems;
using static System.FormattableString;

namespace Leeway.Formulas;

/// <summary>The nodes that some rows need, in an order in which they can be computed.</summary>
/// <param name="Nodes">Operands come before their uses.</param>
/// <param name="Constants">What the constant nodes hold.</param>
/// <param name="Roots">The node that gives each row.</param>
/// <param name="ColumnCount">How many columns the problem has, used here or not.</param>
internal sealed record Tape(GraphNode[] Nodes, double[] Constants, int[] Roots, int ColumnCount)
{
    /// <summary>The most steps that one order of derivatives may take. At 12 bytes each, they then fill 600 MB.</summary>
    public const int MostSteps = 50_000_000;

    /// <summary>What fills the supplied nodes.</summary>
    public ElementCall[] Calls { get; init; } = [];

    /// <summary>The axes and values of tables.</summary>
    public List<double[]> Arrays { get; init; } = [];

    /// <summary>How each node with a jump was written.</summary>
    public Dictionary<int, string> Labels { get; init; } = [];

    /// <summary>Whether a value beyond a table's range is undefined. For a search it is continued in a straight line.</summary>
    public bool EndsWithTables { get; init; }

    /// <summary>Whether a row's form shows that it is never below 0, as for a sum of squares.</summary>
    /// <param name="row">Which.</param>
    /// <param name="isColumnNonNegative">Whether a column is known never to be.</param>
    public bool IsNonNegative(int row, Func<int, bool> isColumnNonNegative)
    {
        var holds = new bool[Roots[row] + 1];
        for (var k = 0; k < holds.Length; k++)
        {
            var (operation, a, b) = Nodes[k];
            holds[k] = operation switch
            {
                Operation.Constant => Constants[a] >= 0,
                Operation.Column => isColumnNonNegative(a),
                Operation.Square or Operation.Abs or Operation.Sqrt or Operation.Hypot => true,
                Operation.Add or Operation.Divide or Operation.Min => holds[a] && holds[b],
                Operation.Multiply => a == b || (holds[a] && holds[b]),
                Operation.Max => holds[a] || holds[b],
                Operation.FixedPower => holds[a] || double.IsEvenInteger(Constants[Nodes[b].A]),
                _ => false,
            };
        }

        return holds[^1];
    }

    /// <summary>Refuses a plan for derivatives before it exhausts the memory.</summary>
    public static void CheckSteps(long steps, string derivatives)
    {
        if (steps > MostSteps)
        {
            throw new ProblemException(
                Place.Of("variables"),
                Invariant($"the formulas' {derivatives} take more than {MostSteps:N0} steps; ")
                + "replace a long sum or chain that is used in many places, or inside a curved function, "
                + "by a variable that is required to equal it");
        }
    }

    /// <summary>Computes every node. Calls leave out their second derivatives unless asked.</summary>
    public void Run(ReadOnlySpan<double> columns, Span<double> values, bool withCurvature)
    {
        var nodes = Nodes;
        for (var index = 0; index < nodes.Length; index++)
        {
            var (operation, a, b) = nodes[index];
            if (operation == Operation.Supplied)
            {
                Calls[a].Fill(columns, values.Slice(index, Calls[a].Length), withCurvature);
                index += Calls[a].Length - 1;
                continue;
            }

            values[index] = operation switch
            {
                Operation.Constant => Constants[a],
                Operation.Column => columns[a],
                Operation.Locate or Operation.LocateCorner => Axis.Locate(Arrays[(int)values[b]], values[a], EndsWithTables),
                Operation.Fetch => double.IsNaN(values[a]) ? double.NaN : Arrays[(int)values[b]][(int)values[a]],
                _ => Calculus.Value(operation, values[a], values[b]),
            };
        }
    }

    /// <summary>Computes each node's derivatives by its two operands, from the values that <see cref="Run"/> gave.</summary>
    public void Differentiate(ReadOnlySpan<double> values, Span<double> byA, Span<double> byB)
    {
        var nodes = Nodes;
        for (var index = 0; index < nodes.Length; index++)
        {
            if (nodes[index] is { IsLeaf: false } node)
            {
                (byA[index], byB[index]) = Calculus.Slopes(node.Operation, values[node.A], values[node.B], values[index]);
            }
        }
    }
}
