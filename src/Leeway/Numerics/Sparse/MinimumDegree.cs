namespace Leeway.Numerics.Sparse;

/// <summary>
/// An order of elimination that keeps a sparse factor sparse: always the node with the fewest neighbours next. Cliques
/// are kept as elements rather than edges, and degrees are the upper bounds of Amestoy, Davis and Duff (SIAM J. Matrix Anal.
/// Appl. 17, 1996).
/// </summary>
internal sealed class MinimumDegree
{
    private readonly List<int>[] neighbours;
    private readonly List<int>[] elementsOf;
    private readonly List<int>?[] members;
    private readonly int[] degrees;
    private readonly int[] marks;
    private readonly int[] outside;
    private readonly bool[] isGone;
    private readonly PriorityQueue<int, long> queue = new();
    private int stamp;

    private MinimumDegree(List<int>[] graph)
    {
        var size = graph.Length;
        (neighbours, elementsOf, members) = (graph, new List<int>[size], new List<int>?[size]);
        (degrees, marks, outside, isGone) = (new int[size], new int[size], new int[size], new bool[size]);
        for (var node = 0; node < size; node++)
        {
            elementsOf[node] = [];
        }
    }

    /// <summary>Orders a graph, whose lists it uses up.</summary>
    /// <param name="graph">Each node's neighbours, without repeats.</param>
    /// <param name="checkpoint">Called now and then; it may throw to abandon the work.</param>
    public static List<int> Order(List<int>[] graph, Action? checkpoint = null)
    {
        // A node that touches nearly everything would make each step slow, and belongs at the end anyway.
        var crowded = 16 + (4 * Math.Sqrt(graph.Length));
        var (ordering, order) = (new MinimumDegree(graph), new List<int>(graph.Length));
        var dense = Enumerable.Range(0, graph.Length).Where(node => graph[node].Count > crowded).ToList();
        dense.ForEach(node => ordering.isGone[node] = true);
        for (var node = 0; node < graph.Length; node++)
        {
            ordering.Offer(node, graph[node].Count);
        }

        while (ordering.queue.TryDequeue(out var node, out var key))
        {
            if (key == Key(node, ordering.degrees[node]))
            {
                checkpoint?.Invoke();
                ordering.Eliminate(node, order);
            }
        }

        order.AddRange(dense);
        return order;
    }

    private static long Key(int node, int degree) => ((long)degree << 32) | (uint)node;

    private void Offer(int node, int degree) => queue.Enqueue(node, Key(node, degrees[node] = degree));

    private void Eliminate(int pivot, List<int> order)
    {
        if (isGone[pivot])
        {
            return;
        }

        order.Add(pivot);
        var clique = Absorb(pivot);
        var inClique = stamp++;

        // For each older element that touches the clique, how many of its members lie outside it.
        foreach (var node in clique)
        {
            foreach (var element in elementsOf[node])
            {
                if (members[element] is { } others)
                {
                    (outside[element], marks[element]) = ((marks[element] == stamp ? outside[element] : others.Count) - 1, stamp);
                }
            }
        }

        foreach (var node in clique)
        {
            var degree = clique.Count - 1 + Prune(node, inClique);
            elementsOf[node].Add(pivot);
            if (degree != degrees[node])
            {
                Offer(node, degree);
            }
        }
    }

    /// <summary>Makes the pivot an element, whose members are its neighbours and those of the elements that it was in.</summary>
    private List<int> Absorb(int pivot)
    {
        var clique = new List<int>();
        (isGone[pivot], stamp) = (true, stamp + 1);
        Gather(neighbours[pivot], clique);
        foreach (var element in elementsOf[pivot])
        {
            Gather(members[element] ?? [], clique);
            members[element] = null;
        }

        return members[pivot] = clique;
    }

    private void Gather(List<int> nodes, List<int> clique)
    {
        foreach (var node in nodes)
        {
            if (!isGone[node] && marks[node] != stamp)
            {
                marks[node] = stamp;
                clique.Add(node);
            }
        }
    }

    /// <summary>Drops the links that the new element makes needless, and returns how many nodes the rest reach.</summary>
    private int Prune(int node, int inClique)
    {
        var (links, elements, kept, reach) = (neighbours[node], elementsOf[node], 0, 0);
        for (var k = 0; k < links.Count; k++)
        {
            if (!isGone[links[k]] && marks[links[k]] != inClique)
            {
                links[kept++] = links[k];
            }
        }

        links.RemoveRange(kept, links.Count - kept);
        kept = 0;
        for (var k = 0; k < elements.Count; k++)
        {
            var element = elements[k];
            members[element] = outside[element] > 0 ? members[element] : null;
            if (members[element] is not null)
            {
                (elements[kept++], reach) = (element, reach + outside[element]);
            }
        }

        elements.RemoveRange(kept, elements.Count - kept);
        return links.Count + reach;
    }
}
