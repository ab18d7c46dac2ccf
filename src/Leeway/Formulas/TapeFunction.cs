using System.Buffers;
using Leeway.Problems;

namespace Leeway.Formulas;

/// <summary>
/// A tape as a row function. The plan for each order of derivatives is made when it is first needed. Each call borrows
/// its own scratch space, so calls allocate nothing and may overlap.
/// </summary>
internal sealed class TapeFunction(Tape tape) : IRowFunction
{
    private readonly Lazy<JacobianPlan> jacobian = new(() => new JacobianPlan(tape));
    private readonly Lazy<HessianPlan> hessian = new(() => HessianPlanner.Plan(tape));

    public Tape Tape => tape;

    public int Rows => tape.Roots.Length;

    public Sparsity JacobianSparsity => jacobian.Value.Sparsity;

    public Sparsity HessianSparsity => hessian.Value.Sparsity;

    public bool HasKinks { get; } = tape.Nodes.Any(node => Calculus.HasKink(node.Operation));

    public void Evaluate(ReadOnlySpan<double> columns, Span<double> rows)
    {
        var values = ArrayPool<double>.Shared.Rent(tape.Nodes.Length);
        tape.Run(columns, values);
        for (var row = 0; row < tape.Roots.Length; row++)
        {
            rows[row] = values[tape.Roots[row]];
        }

        ArrayPool<double>.Shared.Return(values);
    }

    public void Jacobian(ReadOnlySpan<double> columns, Span<double> entries, Span<double> rounding)
    {
        var plan = jacobian.Value;
        var scratch = ArrayPool<double>.Shared.Rent(plan.ScratchLength);
        plan.Run(columns, entries, rounding, scratch);
        ArrayPool<double>.Shared.Return(scratch);
    }

    public void Hessian(ReadOnlySpan<double> columns, ReadOnlySpan<double> weights, Span<double> entries)
    {
        var plan = hessian.Value;
        var scratch = ArrayPool<double>.Shared.Rent(plan.ScratchLength);
        plan.Run(columns, weights, entries, scratch);
        ArrayPool<double>.Shared.Return(scratch);
    }
}
