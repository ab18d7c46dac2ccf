using Leeway.Numerics;

namespace Leeway.Methods.Multilevel;

/// <summary>Adds up a square matrix from entries that come in the same order every time, and may repeat a position.</summary>
internal sealed class SparsePattern
{
    private readonly int[] starts, columns, targets;

    public SparsePattern(int size, List<(int Row, int Column, double Entry)> entries)
    {
        long[] wanted = [.. entries.Select(entry => ((long)entry.Row * size) + entry.Column)],
            positions = [.. wanted.Distinct().Order()];
        columns = Array.ConvertAll(positions, position => (int)(position % size));
        targets = Array.ConvertAll(wanted, position => Array.BinarySearch(positions, position));
        starts = [.. Enumerable.Range(0, size + 1).Select(row => Array.BinarySearch(positions, (long)row * size))
            .Select(k => k < 0 ? ~k : k)];
    }

    public static IEnumerable<(int Row, int Column, double Entry)> EntriesOf(SparseMatrix matrix) =>
        from row in Enumerable.Range(0, matrix.Rows)
        from k in Enumerable.Range(matrix.RowStarts[row], matrix.RowStarts[row + 1] - matrix.RowStarts[row])
        select (row, matrix.Columns[k], matrix.Entries[k]);

    public SparseMatrix Sum(List<(int Row, int Column, double Entry)> entries)
    {
        var sums = new double[columns.Length];
        for (var k = 0; k < targets.Length; k++)
        {
            sums[targets[k]] += entries[k].Entry;
        }

        return new(starts.Length - 1, starts, columns, sums);
    }
}
