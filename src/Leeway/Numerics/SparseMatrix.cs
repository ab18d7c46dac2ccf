namespace Leeway.Numerics;

/// <summary>A sparse matrix stored row by row. Matrices of one pattern share its arrays, which are never changed.</summary>
internal sealed class SparseMatrix(int columnCount, int[] rowStarts, int[] columns, double[] entries)
{
    public int Rows => RowStarts.Length - 1;

    public int ColumnCount { get; } = columnCount;

    /// <summary>Row r is at the positions from <c>RowStarts[r]</c> up to <c>RowStarts[r + 1]</c>.</summary>
    public int[] RowStarts { get; } = rowStarts;

    /// <summary>The column at each position, ascending within a row.</summary>
    public int[] Columns { get; } = columns;

    public double[] Entries { get; } = entries;

    /// <summary>Keeps every entry, or with <paramref name="lowerTriangle"/> those on and below the diagonal.</summary>
    public static SparseMatrix FromDense(Matrix dense, bool lowerTriangle = false)
    {
        var starts = new int[dense.Rows + 1];
        for (var i = 0; i < dense.Rows; i++)
        {
            starts[i + 1] = starts[i] + (lowerTriangle ? i + 1 : dense.Columns);
        }

        var result = new SparseMatrix(dense.Columns, starts, new int[starts[^1]], new double[starts[^1]]);
        for (var i = 0; i < dense.Rows; i++)
        {
            for (var k = starts[i]; k < starts[i + 1]; k++)
            {
                result.Columns[k] = k - starts[i];
                result.Entries[k] = dense[i, k - starts[i]];
            }
        }

        return result;
    }

    public double RowTimes(int row, ReadOnlySpan<double> vector)
    {
        var sum = 0.0;
        for (var k = RowStarts[row]; k < RowStarts[row + 1]; k++)
        {
            sum += Entries[k] * vector[Columns[k]];
        }

        return sum;
    }

    /// <summary>The sum of the rows, each times its weight.</summary>
    public double[] TransposedTimes(ReadOnlySpan<double> weights)
    {
        var result = new double[ColumnCount];
        for (var i = 0; i < Rows; i++)
        {
            for (var k = RowStarts[i]; k < RowStarts[i + 1] && weights[i] != 0; k++)
            {
                result[Columns[k]] += weights[i] * Entries[k];
            }
        }

        return result;
    }

    /// <summary><c>vᵀ M v</c>, where this is the lower triangle of M.</summary>
    public double Quadratic(ReadOnlySpan<double> vector)
    {
        var sum = 0.0;
        for (var i = 0; i < Rows; i++)
        {
            for (var k = RowStarts[i]; k < RowStarts[i + 1]; k++)
            {
                sum += (Columns[k] == i ? 1 : 2) * vector[i] * Entries[k] * vector[Columns[k]];
            }
        }

        return sum;
    }

    /// <summary>Multiplies each entry, in place, by a factor and by the units of its row and its column.</summary>
    public SparseMatrix Scaled(double[] units, double factor)
    {
        for (var i = 0; i < Rows; i++)
        {
            for (var k = RowStarts[i]; k < RowStarts[i + 1]; k++)
            {
                Entries[k] *= units[i] * units[Columns[k]] * factor;
            }
        }

        return this;
    }

    public double[] DenseRow(int row)
    {
        var result = new double[ColumnCount];
        for (var k = RowStarts[row]; k < RowStarts[row + 1]; k++)
        {
            result[Columns[k]] = Entries[k];
        }

        return result;
    }

    /// <summary>With <paramref name="symmetric"/>, this is a lower triangle and the upper one is filled in too.</summary>
    public Matrix ToDense(bool symmetric = false)
    {
        var dense = new Matrix(Rows, ColumnCount);
        for (var i = 0; i < Rows; i++)
        {
            for (var k = RowStarts[i]; k < RowStarts[i + 1]; k++)
            {
                dense[i, Columns[k]] = Entries[k];
                if (symmetric)
                {
                    dense[Columns[k], i] = Entries[k];
                }
            }
        }

        return dense;
    }

    /// <summary>Of a lower triangle.</summary>
    public double[] Diagonal() => [.. Enumerable.Range(0, Rows).Select(j =>
        RowStarts[j + 1] - 1 is var last && last >= RowStarts[j] && Columns[last] == j ? Entries[last] : 0)];
}
