using Leeway.Numerics;

namespace Leeway.Evaluation;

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

    /// <summary>Adds a row of the source, times a factor, with the variables counted in some units.</summary>
    public void AddFrom(int row, double factor, double[]? units = null)
    {
        for (var k = source.Jacobian.RowStarts[row]; k < source.Jacobian.RowStarts[row + 1]; k++)
        {
            var (column, unit) = (source.Jacobian.Columns[k], units?[source.Jacobian.Columns[k]] ?? 1);
            Add(column, factor * source.Jacobian.Entries[k] * unit, Math.Abs(factor) * (source.Errors?[k] ?? 0) * unit);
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
