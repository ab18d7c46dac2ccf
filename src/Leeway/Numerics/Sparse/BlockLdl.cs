using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Leeway.Numerics.Sparse;

/// <summary>
/// <c>L D Lᵀ</c> for a sparse symmetric matrix of 2 × 2 blocks, in the order given, row by row along the elimination tree.
/// The pattern is analysed once; factoring and solving allocate nothing.
/// </summary>
internal sealed class BlockLdl
{
    /// <summary>A factor with more blocks than this would take over 1 GB.</summary>
    private const int MostBlocks = 25_000_000;

    private readonly int[] rowStarts;
    private readonly int[] columns;
    private readonly int[] factorRowStarts;
    private readonly int[] factorColumns;
    private readonly int[] columnStarts;
    private readonly int[] columnEnds;
    private readonly int[] factorRows;
    private readonly Block[] factor;
    private readonly Block[] inversePivots;
    private readonly Block[] work;

    /// <summary>Takes the pattern of the lower triangle by rows, each ending with its diagonal.</summary>
    /// <exception cref="InsufficientMemoryException">The factor would be too large.</exception>
    public BlockLdl(int[] rowStarts, int[] columns)
    {
        (this.rowStarts, this.columns) = (rowStarts, columns);
        var size = rowStarts.Length - 1;
        var (parents, visits, pattern) = (new int[size], new int[size], new List<int>(columns.Length));
        (factorRowStarts, columnStarts, columnEnds) = (new int[size + 1], new int[size + 1], new int[size]);
        for (var row = 0; row < size; row++)
        {
            (parents[row], visits[row]) = (-1, row);
            for (var k = rowStarts[row]; k < rowStarts[row + 1]; k++)
            {
                for (var node = columns[k]; visits[node] != row; node = parents[node])
                {
                    (parents[node], visits[node]) = (parents[node] < 0 ? row : parents[node], row);
                    pattern.Add(node);
                    columnStarts[node + 1]++;
                }
            }

            factorRowStarts[row + 1] = pattern.Count <= MostBlocks ? pattern.Count : throw new InsufficientMemoryException();
            CollectionsMarshal.AsSpan(pattern)[factorRowStarts[row]..].Sort();
        }

        for (var column = 0; column < size; column++)
        {
            columnStarts[column + 1] += columnStarts[column];
        }

        (factorColumns, factorRows, factor) = ([.. pattern], new int[pattern.Count], new Block[pattern.Count]);
        (inversePivots, work) = (new Block[size], new Block[size]);
    }

    /// <summary>
    /// Factors a matrix with this pattern. Returns how many of its eigenvalues are negative; null if it is singular.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int? Factor(ReadOnlySpan<Block> entries)
    {
        var negatives = 0;
        for (var row = 0; row < work.Length; row++)
        {
            for (var k = rowStarts[row]; k < rowStarts[row + 1]; k++)
            {
                work[columns[k]] = entries[k];
            }

            var pivot = work[row];
            (work[row], columnEnds[row]) = (default, columnStarts[row]);
            for (var k = factorRowStarts[row]; k < factorRowStarts[row + 1]; k++)
            {
                var column = factorColumns[k];
                var (entry, end) = (work[column], columnEnds[column]++);
                for (var below = columnStarts[column]; below < end; below++)
                {
                    work[factorRows[below]] -= entry * factor[below].Transposed;
                }

                (factor[end], factorRows[end], work[column]) = (entry * inversePivots[column], row, default);
                pivot -= factor[end] * entry.Transposed;
            }

            if (!double.IsNormal(pivot.Determinant))
            {
                return null;
            }

            inversePivots[row] = pivot.Inverse;
            negatives += pivot.Determinant < 0 ? 1 : pivot.A < 0 ? 2 : 0;
        }

        return negatives;
    }

    /// <summary>Replaces a right side, two entries for each block row, with the solution.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Solve(Span<double> x)
    {
        for (var column = 0; column < work.Length; column++)
        {
            var (first, second, inverse) = (x[2 * column], x[(2 * column) + 1], inversePivots[column]);
            for (var k = columnStarts[column]; k < columnStarts[column + 1]; k++)
            {
                x[2 * factorRows[k]] -= (factor[k].A * first) + (factor[k].B * second);
                x[(2 * factorRows[k]) + 1] -= (factor[k].C * first) + (factor[k].D * second);
            }

            (x[2 * column], x[(2 * column) + 1]) =
                ((inverse.A * first) + (inverse.B * second), (inverse.C * first) + (inverse.D * second));
        }

        for (var column = work.Length - 1; column >= 0; column--)
        {
            for (var k = columnStarts[column]; k < columnStarts[column + 1]; k++)
            {
                var (first, second) = (x[2 * factorRows[k]], x[(2 * factorRows[k]) + 1]);
                x[2 * column] -= (factor[k].A * first) + (factor[k].C * second);
                x[(2 * column) + 1] -= (factor[k].B * first) + (factor[k].D * second);
            }
        }
    }
}
