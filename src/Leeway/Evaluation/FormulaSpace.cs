using Leeway.Evaluation.Differences;
using Leeway.Evaluation.Models;
using Leeway.Numerics;
using Leeway.Problems;

namespace Leeway.Evaluation;

/// <summary>A design space made of formulas alone: derivatives are exact and sparse, and cost nothing.</summary>
internal sealed class FormulaSpace(Evaluator evaluator, FreeVariables free) : DesignSpace(evaluator, free)
{
    private Selection? jacobianEntries;
    private Selection? hessianEntries;

    public override Traits Traits => Traits.OfFormulas(Compiled.Responses.HasKinks);

    public override SparseMatrix Hessian(Point point, double[] weights)
    {
        var whole = FormulaHessian(point, weights);
        return (hessianEntries ??= Select(whole, Free.Columns)).From(whole);
    }

    public override ZeroLevel ZeroLevelAt(Point point, double[] scales) =>
        ZeroLevel.OfFormulas(this, point, scales, Differentiate(point, scales, Effort.Quick)!);

    public override Derivatives SlopesOf(IRowFunction formulas, Point point, double[] scales)
    {
        var (whole, rounding, _) = Free.SlopesOf(formulas, SnapshotAt(point).Columns, scales);
        return new(Select(whole, [.. Enumerable.Range(0, whole.Rows)]).From(whole), rounding);
    }

    protected override Derivatives Differentiate(Point point, Snapshot snapshot, double[] scales, Effort effort)
    {
        var (whole, rounding, steep) = Free.SlopesOf(Compiled.Responses, snapshot.Columns, scales);
        jacobianEntries ??= Select(whole, [.. Enumerable.Range(0, Rows)]);
        return new(jacobianEntries.From(whole), rounding) { Infinite = steep };
    }

    private Selection Select(SparseMatrix whole, int[] rows)
    {
        var (starts, sources) = (new int[rows.Length + 1], new List<int>());
        for (var i = 0; i < rows.Length; i++)
        {
            for (var k = whole.RowStarts[rows[i]]; k < whole.RowStarts[rows[i] + 1]; k++)
            {
                if (Free.Positions[whole.Columns[k]] >= 0)
                {
                    sources.Add(k);
                }
            }

            starts[i + 1] = sources.Count;
        }

        return new(Size, starts, [.. sources.Select(k => Free.Positions[whole.Columns[k]])], [.. sources]);
    }

    /// <summary>The entries of a fixed pattern that belong to free variables.</summary>
    private sealed record Selection(int Size, int[] RowStarts, int[] Columns, int[] Sources)
    {
        public SparseMatrix From(SparseMatrix whole)
        {
            var entries = new double[Sources.Length];
            for (var k = 0; k < entries.Length; k++)
            {
                entries[k] = whole.Entries[Sources[k]];
            }

            return new(Size, RowStarts, Columns, entries);
        }
    }
}
