using System.Runtime.InteropServices;
using Leeway.Problems;

namespace Leeway.Formulas;

/// <summary>
/// Works out the pattern of a tape's Hessian and the steps that fill it, by sparse forward over reverse differentiation.
/// </summary>
/// <remarks>
/// A node v with operands a and b adds adj(v) ∂v/∂a to the adjoint of a. The gradient of that is
/// <code>∂v/∂a ∇adj(v) + adj(v) (∂²v/∂a² ∇a + ∂²v/∂a∂b ∇b)</code>
/// and the gradient of a column's adjoint is its row of the Hessian. A forward pass finds ∇a wherever a curved operation
/// needs it, and a reverse pass hands ∇adj down. No vector is longer than a row of the Hessian that it feeds, so the cost
/// is about linear both when many columns are sparsely coupled and when a long formula has few columns. Edge pushing is
/// quadratic in the second case, as soon as many shared terms meet under one curved function.
/// </remarks>
internal sealed class HessianPlanner
{
    private readonly Tape tape;
    private readonly GraphNode[] nodes;
    private readonly HessianLayout layout;
    private readonly VectorProgram program;
    private readonly SlotVector[] gradients;

    /// <summary>The highest column beneath each node, or -1 for a constant. The lower triangle needs nothing beyond it.</summary>
    private readonly int[] lastColumn;

    /// <summary>The terms of each node's ∇adj that its users have handed down so far.</summary>
    private readonly List<Term>?[] handedDown;

    private HessianPlanner(Tape tape)
    {
        (this.tape, nodes, layout) = (tape, tape.Nodes, new HessianLayout(tape.Nodes.Length));
        program = new VectorProgram(layout.Vectors, tape.ColumnCount);
        (gradients, handedDown) = (new SlotVector[nodes.Length], new List<Term>?[nodes.Length]);
        lastColumn = new int[nodes.Length];
        foreach (var (index, (operation, a, b)) in nodes.Index())
        {
            lastColumn[index] = operation switch
            {
                Operation.Constant or Operation.Supplied => -1,
                Operation.Column => a,
                _ => Math.Max(lastColumn[a], lastColumn[b]),
            };
        }
    }

    public static HessianPlan Plan(Tape tape)
    {
        var planner = new HessianPlanner(tape);
        planner.Forward();
        return planner.Collect(planner.Reverse());
    }

    private static bool IsSum(GraphNode node) => node.Operation is Operation.Add or Operation.Subtract or Operation.Negate;

    /// <summary>Finds the gradients that will be needed.</summary>
    private void Forward()
    {
        var demand = Demand();

        // A partial sum that only the next addition reads gets no gradient of its own, or n terms would cost n² steps.
        bool IsPartialSum(int index) => IsSum(nodes[index]) && demand[index] == 1;

        List<Term> terms = [];
        Stack<(int Index, int Factor)> pending = [];
        for (var index = 0; index < nodes.Length; index++)
        {
            if (demand[index] == 0 || IsPartialSum(index) || lastColumn[index] < 0)
            {
                continue;
            }

            terms.Clear();
            PushOperands(pending, index, negated: false);
            while (pending.TryPop(out var operand))
            {
                if (IsPartialSum(operand.Index))
                {
                    PushOperands(pending, operand.Index, negated: operand.Factor == HessianLayout.MinusOne);
                }
                else if (lastColumn[operand.Index] >= 0)
                {
                    terms.Add(new Term(operand.Factor, gradients[operand.Index]));
                }
            }

            gradients[index] = nodes[index].IsLeaf
                ? program.Unit(nodes[index].A)
                : program.Sum(CollectionsMarshal.AsSpan(terms));
        }
    }

    /// <summary>For each node, 0 if its gradient is not needed, 1 if only one sum needs it, and otherwise more.</summary>
    private int[] Demand()
    {
        const int Outright = 2;
        var demand = new int[nodes.Length];
        for (var index = nodes.Length - 1; index >= 0; index--)
        {
            if (nodes[index] is { IsLeaf: false } node)
            {
                var partials = BendsOf(node);
                var forOwnGradient = demand[index] == 0 ? 0 : IsSum(node) ? 1 : Outright;
                demand[node.A] += (partials & (SecondPartials.AA | SecondPartials.AB)) != 0 ? Outright : forOwnGradient;
                demand[node.B] += (partials & (SecondPartials.BB | SecondPartials.AB)) != 0
                    ? Outright
                    : node.IsBinary ? forOwnGradient : 0;
            }
        }

        return demand;
    }

    private void PushOperands(Stack<(int Index, int Factor)> pending, int index, bool negated)
    {
        var (node, (byA, byB)) = (nodes[index], SlopeSlots(index, negated));
        if (node.IsBinary)
        {
            pending.Push((node.B, byB));
        }

        if (!node.IsLeaf)
        {
            pending.Push((node.A, byA));
        }
    }

    /// <summary>Hands each ∇adj down to the columns, and returns their rows of the Hessian.</summary>
    private SlotVector[] Reverse()
    {
        var rows = new SlotVector[tape.ColumnCount];
        for (var index = nodes.Length - 1; index >= 0; index--)
        {
            var (node, own) = (nodes[index], program.Sum(CollectionsMarshal.AsSpan(handedDown[index])));
            handedDown[index] = null;
            if (node.Operation == Operation.Column)
            {
                rows[node.A] = own;
            }
            else if (!node.IsLeaf)
            {
                HandDownFrom(index, own);
            }
        }

        return rows;
    }

    private void HandDownFrom(int index, SlotVector own)
    {
        var (node, partials, (byA, byB)) = (nodes[index], BendsOf(nodes[index]), SlopeSlots(index, negated: false));
        HandDown(node.A, byA, own);
        HandDown(node.B, byB, node.IsBinary ? own : default);
        if ((partials & SecondPartials.AA) != 0)
        {
            HandDown(node.A, layout.ByAA + index, gradients[node.A]);
        }

        if ((partials & SecondPartials.AB) != 0)
        {
            HandDown(node.A, layout.ByAB + index, gradients[node.B]);
            HandDown(node.B, layout.ByAB + index, gradients[node.A]);
        }

        if ((partials & SecondPartials.BB) != 0)
        {
            HandDown(node.B, layout.ByBB + index, gradients[node.B]);
        }
    }

    private void HandDown(int operand, int factor, SlotVector vector)
    {
        if (program.UpTo(vector, lastColumn[operand]) is { Length: > 0 } part)
        {
            (handedDown[operand] ??= []).Add(new Term(factor, part));
        }
    }

    private HessianPlan Collect(SlotVector[] rows)
    {
        Tape.CheckSteps(rows.Sum(row => (long)row.Length), "second derivatives");
        var rowStarts = new int[rows.Length + 1];
        List<int> columns = [], slots = [];
        foreach (var (index, row) in rows.Index())
        {
            columns.AddRange(program.ColumnsOf(row));
            slots.AddRange(Enumerable.Range(row.Start, row.Length));
            rowStarts[index + 1] = columns.Count;
        }

        var sparsity = new Sparsity(rowStarts, [.. columns]);
        return new HessianPlan(tape, sparsity, program.ToSteps(), [.. slots], program.ScratchLength);
    }

    /// <summary>Where a node's slopes lie. Those of a sum are known beforehand, and only they can be negated.</summary>
    private (int ByA, int ByB) SlopeSlots(int index, bool negated)
    {
        var (plus, minus) = negated ? (HessianLayout.MinusOne, HessianLayout.One) : (HessianLayout.One, HessianLayout.MinusOne);
        return nodes[index].Operation switch
        {
            Operation.Add => (plus, plus),
            Operation.Subtract => (plus, minus),
            Operation.Negate => (minus, minus),
            _ => (layout.ByA + index, layout.ByB + index),
        };
    }

    /// <summary>The operation's bends, less those by a constant operand.</summary>
    private SecondPartials BendsOf(GraphNode node) =>
        Calculus.BendsOf(node.Operation)
        & (lastColumn[node.A] < 0 ? SecondPartials.BB
            : lastColumn[node.B] < 0 ? SecondPartials.AA
            : SecondPartials.AA | SecondPartials.AB | SecondPartials.BB);
}
