using System.Runtime.InteropServices;

namespace Leeway.Formulas;

/// <summary>Adds the product of two slots of the scratch space to a third.</summary>
internal readonly record struct MultiplyAdd(int Target, int Factor, int Source);

/// <summary>A sparse vector over the columns, whose entries lie side by side in the scratch space, by ascending column.</summary>
internal readonly record struct SlotVector(int Start, int Length);

/// <summary>A vector times the number in the slot <paramref name="Factor"/>.</summary>
internal readonly record struct Term(int Factor, SlotVector Vector);

/// <summary>
/// Does sums of sparse vectors on their patterns alone, and writes down the steps that will do them on numbers. All
/// merging and searching is thus done once, and each later run is a flat loop.
/// </summary>
/// <param name="firstSlot">Where in the scratch space the vectors begin.</param>
/// <param name="columnCount">The length that the vectors would have if they were dense.</param>
internal sealed class VectorProgram(int firstSlot, int columnCount)
{
    private readonly List<MultiplyAdd> steps = [];

    /// <summary>The column of each slot from the first on.</summary>
    private readonly List<int> columns = [];

    /// <summary>For each column, its slot in the last sum that had it.</summary>
    private readonly int[] slotOf = new int[columnCount];

    public int ScratchLength => firstSlot + columns.Count;

    public MultiplyAdd[] ToSteps() => [.. steps];

    public ReadOnlySpan<int> ColumnsOf(SlotVector vector) =>
        vector.Length == 0 ? [] : CollectionsMarshal.AsSpan(columns).Slice(vector.Start - firstSlot, vector.Length);

    /// <summary>The vector with a 1 in one column.</summary>
    public SlotVector Unit(int column)
    {
        steps.Add(new MultiplyAdd(ScratchLength, HessianLayout.One, HessianLayout.One));
        columns.Add(column);
        return new SlotVector(ScratchLength - 1, 1);
    }

    /// <summary>The part of a vector up to and including a column.</summary>
    public SlotVector UpTo(SlotVector vector, int column)
    {
        var position = ColumnsOf(vector).BinarySearch(column);
        return vector with { Length = position >= 0 ? position + 1 : ~position };
    }

    public SlotVector Sum(ReadOnlySpan<Term> terms)
    {
        if (terms is [{ Factor: HessianLayout.One } only])
        {
            return only.Vector;
        }

        var sum = Union(terms);
        foreach (var (factor, vector) in terms)
        {
            Tape.CheckSteps((long)steps.Count + vector.Length, "second derivatives");
            var source = vector.Start;
            foreach (var column in ColumnsOf(vector))
            {
                steps.Add(new MultiplyAdd(slotOf[column], factor, source++));
            }
        }

        return sum;
    }

    /// <summary>Gives a new slot to each column that any term has.</summary>
    private SlotVector Union(ReadOnlySpan<Term> terms)
    {
        var start = ScratchLength;
        foreach (var (_, vector) in terms)
        {
            for (var slot = vector.Start; slot < vector.Start + vector.Length; slot++)
            {
                var column = columns[slot - firstSlot];
                if (slotOf[column] < start)
                {
                    slotOf[column] = start;
                    columns.Add(column);
                }
            }
        }

        var added = CollectionsMarshal.AsSpan(columns)[(start - firstSlot)..];
        added.Sort();
        for (var position = 0; position < added.Length; position++)
        {
            slotOf[added[position]] = start + position;
        }

        return new SlotVector(start, added.Length);
    }
}
