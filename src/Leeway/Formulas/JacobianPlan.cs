using System.Runtime.InteropServices;
using Leeway.Problems;

namespace Leeway.Formulas;

/// <summary>
/// First derivatives by one reverse sweep for each row, over only the nodes beneath that row. A dense objective and
/// banded constraints together then cost a small multiple of one evaluation.
/// </summary>
internal sealed class JacobianPlan
{
    /// <summary>The gap between 1 and the next number.</summary>
    private const double MachineEpsilon = 2.220446049250313e-16;

    private readonly Tape tape;

    /// <summary>Row r has the nodes <c>beneath[starts[r]..starts[r + 1]]</c>, ascending, so its own comes last.</summary>
    private readonly int[] starts;
    private readonly int[] beneath;

    /// <summary>For each entry of the Jacobian, the node of its column.</summary>
    private readonly int[] entryNodes;

    public JacobianPlan(Tape tape)
    {
        var rows = tape.Roots.Length;
        (this.tape, starts) = (tape, new int[rows + 1]);
        var (rowStarts, seenBy) = (new int[rows + 1], new int[tape.Nodes.Length]);
        List<int> beneath = [], columns = [], entryNodes = [];
        Array.Fill(seenBy, -1);
        for (var row = 0; row < rows; row++)
        {
            Gather(row, beneath, seenBy);
            foreach (var index in CollectionsMarshal.AsSpan(beneath)[starts[row]..])
            {
                if (tape.Nodes[index] is { Operation: Operation.Column } node)
                {
                    columns.Add(node.A);
                    entryNodes.Add(index);
                }
            }

            CollectionsMarshal.AsSpan(columns)[rowStarts[row]..].Sort(CollectionsMarshal.AsSpan(entryNodes)[rowStarts[row]..]);
            (starts[row + 1], rowStarts[row + 1]) = (beneath.Count, columns.Count);
        }

        (this.beneath, this.entryNodes, Sparsity) = ([.. beneath], [.. entryNodes], new Sparsity(rowStarts, [.. columns]));
    }

    public Sparsity Sparsity { get; }

    /// <summary>Each node has a value, two slopes and an adjoint.</summary>
    public int ScratchLength => new HessianLayout(tape.Nodes.Length).ByAA;

    /// <summary>How many nodes the sweeps visit.</summary>
    public int Steps => beneath.Length;

    /// <summary>The scratch space must hold the nodes' values and slopes.</summary>
    public void Run(Span<double> entries, Span<double> rounding, Span<double> scratch)
    {
        var layout = new HessianLayout(tape.Nodes.Length);
        Span<double> values = scratch[HessianLayout.Values..], byA = scratch[layout.ByA..], byB = scratch[layout.ByB..];
        var adjoints = scratch[layout.Adjoints..];
        for (var row = 0; row < tape.Roots.Length; row++)
        {
            rounding[row] = Sweep(beneath.AsSpan(starts[row]..starts[row + 1]), values, byA, byB, adjoints);
            for (var entry = Sparsity.RowStarts[row]; entry < Sparsity.RowStarts[row + 1]; entry++)
            {
                entries[entry] = adjoints[entryNodes[entry]];
            }
        }
    }

    /// <summary>Finds one row's derivative by each node beneath it, and returns the row's rounding error.</summary>
    private double Sweep(
        ReadOnlySpan<int> swept, ReadOnlySpan<double> values, ReadOnlySpan<double> byA, ReadOnlySpan<double> byB,
        Span<double> adjoints)
    {
        foreach (var index in swept)
        {
            adjoints[index] = 0;
        }

        adjoints[swept[^1]] = 1;
        var (nodes, rounding) = (tape.Nodes, 0.0);
        for (var position = swept.Length - 1; position >= 0; position--)
        {
            var index = swept[position];
            var (node, adjoint) = (nodes[index], adjoints[index]);

            // An infinite slope says nothing about the error, and an infinite estimate would excuse any miss.
            var error = MachineEpsilon * Math.Abs(adjoint * values[index]);
            rounding += double.IsFinite(error) ? error : 0;
            if (!node.IsLeaf)
            {
                adjoints[node.A] += Calculus.Chain(adjoint, byA[index]);
                adjoints[node.B] += Calculus.Chain(adjoint, byB[index]);
            }
        }

        return rounding;
    }

    /// <summary>Appends the nodes beneath a row, using the list itself as the queue of a breadth-first search.</summary>
    private void Gather(int row, List<int> beneath, int[] seenBy)
    {
        var start = beneath.Count;
        Visit(tape.Roots[row]);
        for (var next = start; next < beneath.Count; next++)
        {
            if (tape.Nodes[beneath[next]] is { IsLeaf: false } node)
            {
                Visit(node.A);
                Visit(node.B);
            }
        }

        Tape.CheckSteps(beneath.Count, "first derivatives");
        CollectionsMarshal.AsSpan(beneath)[start..].Sort();

        void Visit(int index)
        {
            if (seenBy[index] != row)
            {
                seenBy[index] = row;
                beneath.Add(index);
            }
        }
    }
}
