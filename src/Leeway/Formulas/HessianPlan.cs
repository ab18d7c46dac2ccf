using Leeway.Problems;

namespace Leeway.Formulas;

/// <summary>Where the numbers of each of a tape's nodes lie in the scratch space of a <see cref="HessianPlan"/>.</summary>
internal readonly record struct HessianLayout(int Nodes)
{
    public const int One = 0;
    public const int MinusOne = 1;
    public const int Values = 2;

    public int Adjoints => Values + Nodes;

    public int ByA => Adjoints + Nodes;

    public int ByB => ByA + Nodes;

    /// <summary>Here and in the next two, a second derivative times the node's adjoint.</summary>
    public int ByAA => ByB + Nodes;

    public int ByAB => ByAA + Nodes;

    public int ByBB => ByAB + Nodes;

    /// <summary>The entries of all sparse vectors come last.</summary>
    public int Vectors => ByBB + Nodes;
}

/// <summary>Second derivatives, by replaying the steps that <see cref="HessianPlanner"/> laid down.</summary>
/// <param name="Tape">The rows.</param>
/// <param name="Sparsity">Where the Hessian has entries.</param>
/// <param name="Steps">What to do once each node's own derivatives are known.</param>
/// <param name="EntrySlots">Where each entry then lies in the scratch space.</param>
/// <param name="ScratchLength">How much scratch space that takes.</param>
internal sealed record HessianPlan(Tape Tape, Sparsity Sparsity, MultiplyAdd[] Steps, int[] EntrySlots, int ScratchLength)
{
    /// <summary>The scratch space must hold the nodes' values and slopes.</summary>
    public void Run(ReadOnlySpan<double> weights, Span<double> entries, Span<double> scratch)
    {
        var layout = new HessianLayout(Tape.Nodes.Length);
        (scratch[HessianLayout.One], scratch[HessianLayout.MinusOne]) = (1, -1);
        Weigh(weights, layout, scratch);
        scratch[layout.Vectors..ScratchLength].Clear();
        foreach (var (target, factor, source) in Steps)
        {
            scratch[target] += Calculus.Chain(scratch[factor], scratch[source]);
        }

        for (var entry = 0; entry < EntrySlots.Length; entry++)
        {
            entries[entry] = scratch[EntrySlots[entry]];
        }
    }

    /// <summary>
    /// One reverse sweep for the weighted sum of the rows, which leaves each node's curvatures times its adjoint.
    /// </summary>
    private void Weigh(ReadOnlySpan<double> weights, HessianLayout layout, Span<double> scratch)
    {
        Span<double> values = scratch[HessianLayout.Values..], byA = scratch[layout.ByA..], byB = scratch[layout.ByB..];
        Span<double> byAA = scratch[layout.ByAA..], byAB = scratch[layout.ByAB..], byBB = scratch[layout.ByBB..];
        var adjoints = scratch.Slice(layout.Adjoints, layout.Nodes);
        adjoints.Clear();
        for (var row = 0; row < Tape.Roots.Length; row++)
        {
            adjoints[Tape.Roots[row]] += weights[row];
        }

        var nodes = Tape.Nodes;
        for (var index = nodes.Length - 1; index >= 0; index--)
        {
            if (nodes[index] is { IsLeaf: false } node)
            {
                var (adjoint, da, db) = (adjoints[index], byA[index], byB[index]);
                adjoints[node.A] += Calculus.Chain(adjoint, da);
                adjoints[node.B] += Calculus.Chain(adjoint, db);
                if (node.Operation is not (Operation.Add or Operation.Subtract))
                {
                    var (aa, ab, bb) = Calculus.Curvatures(node.Operation, values[node.A], values[node.B], values[index], da, db);
                    byAA[index] = Calculus.Chain(adjoint, aa);
                    byAB[index] = Calculus.Chain(adjoint, ab);
                    byBB[index] = Calculus.Chain(adjoint, bb);
                }
            }
        }
    }
}
