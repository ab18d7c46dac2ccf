namespace Leeway.Numerics.Sparse;

/// <summary>
/// Chooses the pivots of a saddle-point matrix once, so that no later factorisation has to search for any. An equality has
/// nothing on its diagonal, so it shares a 2 × 2 pivot with the variable that it depends on most. Short inequalities go
/// first, which gives their variables a sound diagonal. Unknown j is variable j; constraints follow.
/// </summary>
internal static class PivotPlan
{
    /// <summary>Eliminating an inequality joins all its variables, which is cheap up to this many.</summary>
    private const int ShortRow = 12;

    /// <summary>Each unknown's slot: twice its block's place in the order, plus 1 if it is the second of the block.</summary>
    public static int[] Slots(SparseMatrix hessian, SparseMatrix jacobian, bool[] isEquality)
    {
        var size = jacobian.ColumnCount;
        var (owners, count) = Owners(jacobian, isEquality);
        var graph = Graph(hessian, jacobian, owners, count);
        var alone = Enumerable.Range(0, jacobian.Rows).Where(row => owners[size + row] >= size).ToList();
        var shortRows = alone.Where(row => !isEquality[row] && Length(jacobian, row) <= ShortRow);
        var order = MinimumDegree.Order(graph, shortRows.Select(row => owners[size + row]));
        var places = new long[count];
        for (var k = 0; k < count; k++)
        {
            places[order[k]] = 2L * k;
        }

        // An equality that found no partner gets its diagonal from its variables, so it waits for them.
        foreach (var row in alone.Where(row => isEquality[row]))
        {
            for (var k = jacobian.RowStarts[row]; k < jacobian.RowStarts[row + 1]; k++)
            {
                places[owners[size + row]] = Math.Max(places[owners[size + row]], places[jacobian.Columns[k]] + 1);
            }
        }

        int[] blocks = [.. Enumerable.Range(0, count)];
        Array.Sort(places, blocks);
        var ranks = new int[count];
        for (var k = 0; k < count; k++)
        {
            ranks[blocks[k]] = k;
        }

        return [.. owners.Select((owner, unknown) => (2 * ranks[owner]) + (unknown >= size && owner < size ? 1 : 0))];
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
