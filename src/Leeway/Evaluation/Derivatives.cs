using Leeway.Numerics;

namespace Leeway.Evaluation;

/// <summary>The first derivatives of every row at a point, and how far they and the values can be trusted.</summary>
/// <param name="Jacobian">One row for each row of the problem. Every entry is finite.</param>
/// <param name="Noise">For each row, the likely error of its value: rounding, printed digits or a solver's tolerance.</param>
/// <param name="Errors">The likely error of each entry of the Jacobian, in the same order; null when they are exact.</param>
internal sealed record Derivatives(SparseMatrix Jacobian, double[] Noise, double[]? Errors = null)
{
    /// <summary>The variables in which some slope is really infinite. Their entries are only very large.</summary>
    public IReadOnlyList<int> Infinite { get; init; } = [];

    /// <summary>Whether these are a blend of the slopes on the sides of a crease, so that they hold only along it.</summary>
    public bool IsOnKink { get; init; }

    /// <summary>Whether only some directions were measured here. Such slopes serve for a step, never for a claim.</summary>
    public bool IsPartial { get; init; }

    public Derivatives FirstRows(int rows)
    {
        var (starts, end) = (Jacobian.RowStarts[..(rows + 1)], Jacobian.RowStarts[rows]);
        return this with
        {
            Jacobian = new(Jacobian.ColumnCount, starts, Jacobian.Columns[..end], Jacobian.Entries[..end]),
            Noise = Noise[..rows],
            Errors = Errors?[..end],
        };
    }

    /// <summary>The most that one variable changes a row by, to first order, over its scale.</summary>
    public double Variation(int row, double[] scales)
    {
        var (largest, isNoneSteep) = (0.0, Infinite.Count == 0);
        for (var k = Jacobian.RowStarts[row]; k < Jacobian.RowStarts[row + 1]; k++)
        {
            if (isNoneSteep || !Infinite.Contains(Jacobian.Columns[k]))
            {
                largest = Math.Max(largest, Math.Abs(Jacobian.Entries[k]) * scales[Jacobian.Columns[k]]);
            }
        }

        return largest;
    }

    /// <summary>For each variable, the likely error in the slope of the weighted sum of the rows.</summary>
    public double[] ErrorOf(double[] weights) => Errors is null
        ? new double[Jacobian.ColumnCount]
        : new SparseMatrix(Jacobian.ColumnCount, Jacobian.RowStarts, Jacobian.Columns, Errors)
            .TransposedTimes(Array.ConvertAll(weights, Math.Abs));

    /// <summary>The likely error in the value of the weighted sum of the rows.</summary>
    public double NoiseOf(double[] weights) => Vectors.AbsoluteDot(Noise, weights);
}
