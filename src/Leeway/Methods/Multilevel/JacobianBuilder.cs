using Leeway.Evaluation;
using Leeway.Numerics;

namespace Leeway.Methods.Multilevel;

/// <summary>Builds the slopes of a problem that is made from another, row by row and in ascending columns.</summary>
internal sealed class JacobianBuilder(Derivatives source)
{
    private readonly List<int> starts = [0], columns = [];
    private readonly List<double> entries = [], errors = [], noise = [];
    private double inherited;

    public void Add(int column, double entry, double error = 0)
    {
        columns.Add(column);
        entries.Add(entry);
        errors.Add(error);
    }

    /// <summary>Adds a row of the source, times a factor.</summary>
    public void AddFrom(int row, double factor)
    {
        for (var k = source.Jacobian.RowStarts[row]; k < source.Jacobian.RowStarts[row + 1]; k++)
        {
            Add(source.Jacobian.Columns[k], factor * source.Jacobian.Entries[k], Math.Abs(factor) * (source.Errors?[k] ?? 0));
        }

        inherited += Math.Abs(factor) * source.Noise[row];
    }

    /// <param name="size">Of the terms that were added to make the row, for their rounding.</param>
    public void EndRow(double size)
    {
        starts.Add(columns.Count);
        noise.Add(inherited + (Vectors.Epsilon * size));
        inherited = 0;
    }

    public Derivatives Finish(int size) =>
        new(new(size, [.. starts], [.. columns], [.. entries]), [.. noise],
            source.Errors is null ? null : [.. errors])
        { Infinite = source.Infinite };
}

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
