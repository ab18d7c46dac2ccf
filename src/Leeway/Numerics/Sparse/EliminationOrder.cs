namespace Leeway.Numerics.Sparse;

/// <summary>
/// Orders the unknowns of a saddle-point matrix so that its factor is sparse and few pivots are delayed. An equality has nothing
/// on its diagonal, so it is ordered together with the variable that it depends on most, with which it can form a 2 × 2 pivot.
/// Unknown j is variable j; constraints follow.
/// </summary>
internal static class EliminationOrder
{
    /// <summary>Each unknown's place in the order. An equality and its variable have the same.</summary>
    public static int[] Ranks(SparseMatrix hessian, SparseMatrix jacobian, bool[] isEquality, Action? checkpoint)
    {
        var (owners, count) = Owners(jacobian, isEquality);
        var order = MinimumDegree.Order(Graph(hessian, jacobian, owners, count), checkpoint);
        var ranks = new int[count];
        for (var k = 0; k < count; k++)
        {
            ranks[order[k]] = k;
        }

        return Array.ConvertAll(owners, owner => ranks[owner]);
    }

    private static int Length(SparseMatrix matrix, int row) => matrix.RowStarts[row + 1] - matrix.RowStarts[row];

    /// <summary>
    /// The block of each unknown. Block j is variable j's. The shortest equalities, which have least choice, choose first.
    /// </summary>
    private static (int[] Owners, int Count) Owners(SparseMatrix jacobian, bool[] isEquality)
    {
        var (size, count) = (jacobian.ColumnCount, jacobian.ColumnCount);
        var (owners, isTaken) = (Enumerable.Range(0, size + jacobian.Rows).ToArray(), new bool[size]);
        foreach (var row in Enumerable.Range(0, jacobian.Rows).OrderBy(row => isEquality[row] ? Length(jacobian, row) : 0))
        {
            var (partner, strength) = (-1, 0.0);
            for (var k = jacobian.RowStarts[row]; k < jacobian.RowStarts[row + 1] && isEquality[row]; k++)
            {
                if (!isTaken[jacobian.Columns[k]] && Math.Abs(jacobian.Entries[k]) > strength)
                {
                    (partner, strength) = (jacobian.Columns[k], Math.Abs(jacobian.Entries[k]));
                }
            }

            owners[size + row] = partner < 0 ? count++ : partner;
            if (partner >= 0)
            {
                isTaken[partner] = true;
            }
        }

        return (owners, count);
    }

    private static List<int>[] Graph(SparseMatrix hessian, SparseMatrix jacobian, int[] owners, int count)
    {
        var graph = new List<int>[count];
        for (var block = 0; block < count; block++)
        {
            graph[block] = [];
        }

        foreach (var (matrix, first) in (ReadOnlySpan<(SparseMatrix, int)>)[(hessian, 0), (jacobian, jacobian.ColumnCount)])
        {
            for (var row = 0; row < matrix.Rows; row++)
            {
                for (var k = matrix.RowStarts[row]; k < matrix.RowStarts[row + 1]; k++)
                {
                    graph[owners[first + row]].Add(matrix.Columns[k]);
                    graph[matrix.Columns[k]].Add(owners[first + row]);
                }
            }
        }

        var lastSeenBy = new int[count];
        Array.Fill(lastSeenBy, -1);
        for (var block = 0; block < count; block++)
        {
            var (links, kept) = (graph[block], 0);
            lastSeenBy[block] = block;
            for (var k = 0; k < links.Count; k++)
            {
                if (lastSeenBy[links[k]] != block)
                {
                    lastSeenBy[links[kept++] = links[k]] = block;
                }
            }

            links.RemoveRange(kept, links.Count - kept);
        }

        return graph;
    }
}
