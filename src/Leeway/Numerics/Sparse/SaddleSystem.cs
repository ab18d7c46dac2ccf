using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Leeway.Numerics.Sparse;

/// <summary>
/// Solves with <c>[H + diag, Jᵀ; J, diag]</c>, the matrix of the optimality conditions. The order of elimination is found
/// once, and serves every matrix of the same pattern.
/// </summary>
internal sealed class SaddleSystem
{
    /// <summary>A solution is refined until its residual is this share of the terms, or this many times.</summary>
    private const double Refined = 1e-14;
    private const int MostRefinements = 6;

    private readonly int[] slots;
    private readonly int[] rowStarts;
    private readonly int[] columns;
    private readonly int[] targets;
    private readonly Block[] entries;
    private readonly BlockLdl factors;
    private readonly double[] right;
    private readonly double[] solution;
    private readonly double[] residual;

    /// <param name="hessian">The lower triangle of H.</param>
    /// <param name="jacobian">J. Its present values guide the choice of pivots.</param>
    /// <param name="isEquality">For each row of J, whether its diagonal entry will be next to nothing.</param>
    public SaddleSystem(SparseMatrix hessian, SparseMatrix jacobian, bool[] isEquality)
    {
        (Size, slots) = (jacobian.ColumnCount, PivotPlan.Slots(hessian, jacobian, isEquality));
        var blocks = slots.Length == 0 ? 0 : (slots.Max() / 2) + 1;

        // Every entry in turn (H, then J, then the diagonal), as the slots of its row and column in the lower triangle.
        var (pairs, count) = (new (int Row, int Column)[hessian.Entries.Length + jacobian.Entries.Length + slots.Length], 0);
        foreach (var (matrix, first) in (ReadOnlySpan<(SparseMatrix, int)>)[(hessian, 0), (jacobian, Size)])
        {
            for (var row = 0; row < matrix.Rows; row++)
            {
                for (var k = matrix.RowStarts[row]; k < matrix.RowStarts[row + 1]; k++)
                {
                    var (a, b) = (slots[first + row], slots[matrix.Columns[k]]);
                    pairs[count++] = (Math.Max(a, b), Math.Min(a, b));
                }
            }
        }

        Array.ForEach(slots, slot => pairs[count++] = (slot, slot));
        (rowStarts, columns, targets) = Layout(pairs, blocks);
        (entries, factors) = (new Block[columns.Length], new BlockLdl(rowStarts, columns));
        (right, solution, residual) = (new double[2 * blocks], new double[2 * blocks], new double[2 * blocks]);
    }

    /// <summary>The number of variables.</summary>
    public int Size { get; }

    /// <summary>
    /// Factors the matrix. Returns whether it has one negative eigenvalue for each constraint and is not singular, which
    /// holds exactly when H + diag curves upward in every direction that the constraints leave free.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Factor(ReadOnlySpan<double> hessian, ReadOnlySpan<double> jacobian, ReadOnlySpan<double> diagonal)
    {
        Array.Clear(entries);
        var flat = MemoryMarshal.Cast<Block, double>(entries.AsSpan());
        Scatter(hessian, targets, flat);
        Scatter(jacobian, targets.AsSpan(hessian.Length), flat);

        // The spare half of a block that holds one unknown is the identity.
        for (var unknown = 0; unknown < slots.Length; unknown++)
        {
            flat[targets[hessian.Length + jacobian.Length + unknown]] += diagonal[unknown];
            residual[slots[unknown]] = double.NaN;
        }

        for (var block = 0; block + 1 < rowStarts.Length; block++)
        {
            ref var pivot = ref entries[rowStarts[block + 1] - 1];
            pivot = pivot with { B = pivot.C, D = double.IsNaN(residual[(2 * block) + 1]) ? pivot.D : 1 };
        }

        Array.Clear(residual);
        return factors.Factor(entries) == slots.Length - Size;
    }

    /// <summary>Replaces a right side with the solution. Returns the residual as a share of the right side.</summary>
    public double Solve(Span<double> vector)
    {
        for (var unknown = 0; unknown < slots.Length; unknown++)
        {
            right[slots[unknown]] = vector[unknown];
        }

        right.CopyTo(residual, 0);
        Array.Clear(solution);
        var (size, left) = (Vectors.Largest(right), double.PositiveInfinity);
        for (var (count, isFalling) = (0, true); count < MostRefinements && isFalling && left > Refined * size; count++)
        {
            factors.Solve(residual);
            Vectors.AddScaled(solution, 1, residual);
            var next = Residual();
            (isFalling, left) = (next < left / 4, next);
        }

        for (var unknown = 0; unknown < slots.Length; unknown++)
        {
            vector[unknown] = solution[slots[unknown]];
        }

        return size > 0 ? left / size : 0;
    }

    private static void Scatter(ReadOnlySpan<double> values, ReadOnlySpan<int> places, Span<double> flat)
    {
        for (var k = 0; k < values.Length; k++)
        {
            flat[places[k]] += values[k];
        }
    }

    /// <summary>The pattern of blocks, and where each entry goes among the blocks' numbers.</summary>
    private static (int[] RowStarts, int[] Columns, int[] Targets) Layout((int Row, int Column)[] pairs, int blocks)
    {
        var keys = Array.ConvertAll(pairs, pair => ((long)(pair.Row / 2) << 32) | (uint)(pair.Column / 2));
        int[] order = [.. Enumerable.Range(0, pairs.Length)];
        Array.Sort(keys, order);
        var (starts, columns, targets) = (new int[blocks + 1], new List<int>(), new int[pairs.Length]);
        for (var k = 0; k < keys.Length; k++)
        {
            var (row, column) = pairs[order[k]];
            if (k == 0 || keys[k] != keys[k - 1])
            {
                columns.Add(column / 2);
            }

            (starts[(row / 2) + 1], targets[order[k]]) =
                (columns.Count, (4 * (columns.Count - 1)) + (2 * (row % 2)) + (column % 2));
        }

        return (starts, [.. columns], targets);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Residual()
    {
        right.CopyTo(residual, 0);
        for (var row = 0; row + 1 < rowStarts.Length; row++)
        {
            for (var k = rowStarts[row]; k < rowStarts[row + 1]; k++)
            {
                var (block, i, j) = (entries[k], 2 * row, 2 * columns[k]);
                residual[i] -= (block.A * solution[j]) + (block.B * solution[j + 1]);
                residual[i + 1] -= (block.C * solution[j]) + (block.D * solution[j + 1]);
                if (i != j)
                {
                    residual[j] -= (block.A * solution[i]) + (block.C * solution[i + 1]);
                    residual[j + 1] -= (block.B * solution[i]) + (block.D * solution[i + 1]);
                }
            }
        }

        return Vectors.Largest(residual);
    }
}
