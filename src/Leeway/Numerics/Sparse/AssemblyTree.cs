namespace Leeway.Numerics.Sparse;

/// <summary>
/// The fronts of a multifrontal factorisation, children before parents: the elimination tree, with each chain of columns that
/// share a pattern merged into one supernode (Liu, SIAM Review 34, 1992).
/// </summary>
internal sealed class AssemblyTree
{
    /// <summary>A factor with more entries than this would take over 1 GB.</summary>
    public const int MostEntries = 100_000_000;

    /// <param name="ranks">Each unknown's place in the order of elimination. Unknowns of one rank share a front.</param>
    /// <param name="rows">The row of each entry of the matrix.</param>
    /// <param name="columns">The column of each.</param>
    /// <param name="checkpoint">Called now and then; it may throw to abandon the work.</param>
    /// <exception cref="InsufficientMemoryException">The factor would be too large.</exception>
    public AssemblyTree(int[] ranks, int[] rows, int[] columns, Action? checkpoint)
    {
        var count = ranks.Length == 0 ? 0 : ranks.Max() + 1;
        var (earlier, later) = (new int[rows.Length], new int[rows.Length]);
        for (var k = 0; k < rows.Length; k++)
        {
            (earlier[k], later[k]) = (Math.Min(ranks[rows[k]], ranks[columns[k]]), Math.Max(ranks[rows[k]], ranks[columns[k]]));
        }

        var (parents, heights) = EliminationTree(new(later, count), earlier, checkpoint);
        var (fronts, childCounts) = Supernodes(parents, heights);
        ChildCounts = childCounts;
        Unknowns = new(Array.ConvertAll(ranks, rank => fronts[rank]), childCounts.Length);
        Entries = new(Array.ConvertAll(earlier, rank => fronts[rank]), childCounts.Length);
    }

    /// <summary>For each front, how many children it has. They are the latest fronts that have no parent yet.</summary>
    public int[] ChildCounts { get; }

    /// <summary>The unknowns that are fully summed at each front.</summary>
    public Buckets Unknowns { get; }

    /// <summary>The entries of the matrix that each front takes in.</summary>
    public Buckets Entries { get; }

    /// <summary>Each rank's parent, or -1, and the number of ranks below the diagonal in its column of the factor.</summary>
    private static (int[] Parents, int[] Heights) EliminationTree(Buckets byRow, int[] columns, Action? checkpoint)
    {
        var (parents, heights, visits, total) = (new int[byRow.Count], new int[byRow.Count], new int[byRow.Count], 0);
        for (var row = 0; row < byRow.Count; row++)
        {
            checkpoint?.Invoke();
            (parents[row], visits[row]) = (-1, row);
            foreach (var entry in byRow[row])
            {
                for (var node = columns[entry]; visits[node] != row; node = parents[node])
                {
                    (parents[node], visits[node]) = (parents[node] < 0 ? row : parents[node], row);
                    (heights[node], total) = (heights[node] + 1, total + 1);
                }
            }

            if (total > MostEntries)
            {
                throw new InsufficientMemoryException();
            }
        }

        return (parents, heights);
    }

    /// <summary>The front of each rank, numbered in postorder, and the number of children of each front.</summary>
    private static (int[] Fronts, int[] ChildCounts) Supernodes(int[] parents, int[] heights)
    {
        var count = parents.Length;
        var (isMerged, hasMerged, subtrees) = (new bool[count], new bool[count], new int[count]);
        for (var node = 0; node < count; node++)
        {
            var parent = parents[node];
            isMerged[node] = parent >= 0 && !hasMerged[parent] && heights[node] == heights[parent] + 1;
            subtrees[node] += isMerged[node] ? 0 : 1;
            if (parent >= 0)
            {
                (hasMerged[parent], subtrees[parent]) = (hasMerged[parent] || isMerged[node], subtrees[parent] + subtrees[node]);
            }
        }

        // From the roots down, each subtree takes the highest numbers that are still free below its parent's.
        var free = isMerged.Count(merged => !merged);
        var (fronts, childCounts, freeBelow) = (new int[count], new int[free], new int[free]);
        for (var node = count - 1; node >= 0; node--)
        {
            if (isMerged[node])
            {
                fronts[node] = fronts[parents[node]];
                continue;
            }

            ref var next = ref parents[node] < 0 ? ref free : ref freeBelow[fronts[parents[node]]];
            (fronts[node], next) = (next - 1, next - subtrees[node]);
            freeBelow[fronts[node]] = fronts[node];
            if (parents[node] >= 0)
            {
                childCounts[fronts[parents[node]]]++;
            }
        }

        return (fronts, childCounts);
    }
}
