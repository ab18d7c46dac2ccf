using Leeway.Problems;

namespace Leeway.Formulas;

/// <summary>
/// A tape as a row function. The plan for each order of derivatives is made when it is first needed. Each call takes the
/// spare scratch space and puts it back, so calls allocate nothing unless they overlap.
/// </summary>
internal sealed class TapeFunction(Tape tape) : IRowFunction
{
    private readonly Lazy<JacobianPlan> jacobian = new(() => new JacobianPlan(tape));
    private readonly Lazy<HessianPlan> hessian = new(() => HessianPlanner.Plan(tape));
    private Scratch? spare;

    public Tape Tape => tape;

    public int Rows => tape.Roots.Length;

    public Sparsity JacobianSparsity => jacobian.Value.Sparsity;

    public Sparsity HessianSparsity => hessian.Value.Sparsity;

    public bool HasKinks { get; } = Array.Exists(tape.Nodes, node => Calculus.HasKink(node.Operation));

    public void Evaluate(ReadOnlySpan<double> columns, Span<double> rows)
    {
        var scratch = Take();
        var values = scratch.At(columns, HessianLayout.Values + tape.Nodes.Length, order: 0)[HessianLayout.Values..];
        for (var row = 0; row < tape.Roots.Length; row++)
        {
            rows[row] = values[tape.Roots[row]];
        }

        Volatile.Write(ref spare, scratch);
    }

    public void Jacobian(ReadOnlySpan<double> columns, Span<double> entries, Span<double> rounding)
    {
        var (plan, scratch) = (jacobian.Value, Take());
        plan.Run(entries, rounding, scratch.At(columns, plan.ScratchLength, order: 1));
        Volatile.Write(ref spare, scratch);
    }

    public void Hessian(ReadOnlySpan<double> columns, ReadOnlySpan<double> weights, Span<double> entries)
    {
        if (hessian.Value is { EntrySlots.Length: > 0 } plan)
        {
            var scratch = Take();
            plan.Run(weights, entries, scratch.At(columns, plan.ScratchLength, order: 2));
            Volatile.Write(ref spare, scratch);
        }
    }

    private Scratch Take() => Interlocked.Exchange(ref spare, null) ?? new(tape);
}
