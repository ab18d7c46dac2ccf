using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Leeway.Numerics.Sparse;

/// <summary>
/// <c>L D Lᵀ</c> for a sparse symmetric indefinite matrix, by the multifrontal method of Duff and Reid (ACM Trans. Math.
/// Software 9, 1983). The pattern is analysed once. Pivots are chosen by their values each time, and an unknown that has no
/// stable pivot in its own <see cref="Front"/> is delayed to the parent's.
/// </summary>
/// <param name="ranks">Each unknown's place in the order of elimination. Unknowns of one rank share a front.</param>
/// <param name="rows">The row of each entry, which stands for its mirror image too. Repeated entries are summed.</param>
/// <param name="columns">The column of each.</param>
/// <param name="checkpoint">Called now and then; it may throw to abandon the work.</param>
internal sealed class MultifrontalLdl(int[] ranks, int[] rows, int[] columns, Action? checkpoint)
{
    private readonly AssemblyTree tree = new(ranks, rows, columns, checkpoint);
    private readonly Front front = new(ranks.Length, checkpoint);

    // The factor: the unknowns of each front in turn, and a column for each pivot.
    private readonly List<int> factorUnknowns = [];
    private readonly List<double> factorEntries = [];
    private readonly List<Pivot> pivots = [];

    // The stack of Schur complements that wait for their parents.
    private readonly List<Contribution> waiting = [];
    private readonly List<double> waitingEntries = [];

    /// <summary>
    /// Factors an equilibrated matrix. Returns how many of its eigenvalues are negative; null if it is singular.
    /// </summary>
    /// <exception cref="InsufficientMemoryException">The factor would be too large.</exception>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int? Factor(ReadOnlySpan<double> entries)
    {
        factorUnknowns.Clear();
        factorEntries.Clear();
        pivots.Clear();
        waiting.Clear();
        waitingEntries.Clear();
        int? negatives = 0;
        for (var node = 0; node < tree.ChildCounts.Length && negatives is not null; node++)
        {
            var summed = Assemble(node, entries);
            negatives += front.Eliminate(summed);
            Store(summed);
        }

        return pivots.Count == ranks.Length ? negatives : null;
    }

    /// <summary>Replaces a right side with the solution.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Solve(Span<double> x)
    {
        ReadOnlySpan<int> unknowns = CollectionsMarshal.AsSpan(factorUnknowns);
        ReadOnlySpan<double> entries = CollectionsMarshal.AsSpan(factorEntries);
        foreach (var (first, start, length, startsPair) in pivots)
        {
            var value = x[unknowns[first]];
            for (var k = startsPair ? 2 : 1; k < length; k++)
            {
                x[unknowns[first + k]] -= entries[start + k] * value;
            }
        }

        for (var k = 0; k < pivots.Count; k++)
        {
            var (first, start, length, startsPair) = pivots[k];
            ref var one = ref x[unknowns[first]];
            if (startsPair)
            {
                ref var other = ref x[unknowns[first + 1]];
                var (a, b, c) = (entries[start], entries[start + 1], entries[start + length]);
                (one, other, k) = ((a * one) + (b * other), (b * one) + (c * other), k + 1);
            }
            else
            {
                one *= entries[start];
            }
        }

        for (var pivot = pivots.Count - 1; pivot >= 0; pivot--)
        {
            var ((first, start, length, startsPair), sum) = (pivots[pivot], 0.0);
            for (var k = startsPair ? 2 : 1; k < length; k++)
            {
                sum += entries[start + k] * x[unknowns[first + k]];
            }

            x[unknowns[first]] -= sum;
        }
    }

    /// <summary>Sums a front from the matrix and from its children. Returns how many of its unknowns are fully summed.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int Assemble(int node, ReadOnlySpan<double> entries)
    {
        var children = CollectionsMarshal.AsSpan(waiting)[^tree.ChildCounts[node]..];
        var unknowns = CollectionsMarshal.AsSpan(factorUnknowns);
        front.Clear();
        Include(tree.Unknowns[node]);
        foreach (var child in children)
        {
            Include(unknowns.Slice(child.FirstUnknown, child.Delayed));
        }

        var (summed, length) = (front.Size, 0);
        foreach (var child in children)
        {
            Include(unknowns.Slice(child.FirstUnknown, child.Size));
            length += child.Size * (child.Size + 1) / 2;
        }

        foreach (var entry in tree.Entries[node])
        {
            front.Include(rows[entry]);
            front.Include(columns[entry]);
        }

        front.Allocate();
        foreach (var entry in tree.Entries[node])
        {
            front.Add(rows[entry], columns[entry], entries[entry]);
        }

        var next = waitingEntries.Count - length;
        foreach (var (first, size, _) in children)
        {
            for (var j = first; j < first + size; j++)
            {
                for (var i = j; i < first + size; i++)
                {
                    front.Add(unknowns[i], unknowns[j], waitingEntries[next++]);
                }
            }
        }

        CollectionsMarshal.SetCount(waitingEntries, waitingEntries.Count - length);
        CollectionsMarshal.SetCount(waiting, waiting.Count - children.Length);
        return summed;
    }

    private void Include(ReadOnlySpan<int> unknowns)
    {
        foreach (var unknown in unknowns)
        {
            front.Include(unknown);
        }
    }

    /// <summary>Adds the front's eliminated columns to the factor, and pushes the rest on the stack.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Store(int summed)
    {
        var (first, eliminated) = (factorUnknowns.Count, front.Eliminated);
        factorUnknowns.AddRange(front.Unknowns);
        for (var place = 0; place < eliminated; place++)
        {
            pivots.Add(new(first + place, factorEntries.Count, front.Size - place, front.StartsPair[place]));
            factorEntries.AddRange(front.Column(place));
        }

        for (var place = eliminated; place < front.Size; place++)
        {
            waitingEntries.AddRange(front.Column(place));
        }

        waiting.Add(new(first + eliminated, front.Size - eliminated, summed - eliminated));
        if (factorEntries.Count > AssemblyTree.MostEntries)
        {
            throw new InsufficientMemoryException();
        }
    }

    /// <summary>A column of the factor, from its diagonal down: where its unknowns and its entries begin.</summary>
    private readonly record struct Pivot(int FirstUnknown, int FirstEntry, int Length, bool StartsPair);

    /// <summary>A Schur complement, whose first unknowns may be ones that were delayed.</summary>
    private readonly record struct Contribution(int FirstUnknown, int Size, int Delayed);
}
