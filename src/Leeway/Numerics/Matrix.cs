namespace Leeway.Numerics;

/// <summary>A dense matrix stored row by row.</summary>
internal sealed class Matrix(int rows, int columns)
{
    public int Rows { get; } = rows;

    public int Columns { get; } = columns;

    public double[] Entries { get; } = new double[checked(rows * columns)];

    /// <summary>
    /// Called by work on this matrix at least once for each pass over it; it may throw to abandon that work. A matrix or a
    /// factorisation that is made from this one inherits it.
    /// </summary>
    public Action? Checkpoint { get; init; }

    public bool IsIdentity => Rows == Columns && Entries.AsSpan().SequenceEqual(Identity(Rows).Entries);

    public ref double this[int row, int column] => ref Entries[(row * Columns) + column];

    public static Matrix Identity(int size, Action? checkpoint = null)
    {
        var identity = new Matrix(size, size) { Checkpoint = checkpoint };
        identity.AddToDiagonal(1);
        return identity;
    }

    public static Matrix FromRows(IReadOnlyList<double[]> rows, int columns, Action? checkpoint = null)
    {
        var matrix = new Matrix(rows.Count, columns) { Checkpoint = checkpoint };
        for (var i = 0; i < rows.Count; i++)
        {
            rows[i].CopyTo(matrix.Row(i));
        }

        return matrix;
    }

    public Span<double> Row(int row) => Entries.AsSpan(row * Columns, Columns);

    /// <summary>A copy of each row.</summary>
    public List<double[]> RowList() => [.. Enumerable.Range(0, Rows).Select(row => Row(row).ToArray())];

    public Matrix Copy()
    {
        var copy = new Matrix(Rows, Columns) { Checkpoint = Checkpoint };
        Entries.CopyTo(copy.Entries, 0);
        return copy;
    }

    public Matrix Transposed()
    {
        var result = new Matrix(Columns, Rows) { Checkpoint = Checkpoint };
        for (var i = 0; i < Rows; i++)
        {
            for (var j = 0; j < Columns; j++)
            {
                result[j, i] = this[i, j];
            }
        }

        return result;
    }

    public void AddToDiagonal(double amount)
    {
        for (var i = 0; i < Rows; i++)
        {
            this[i, i] += amount;
        }
    }

    /// <summary>Adds <c>factor · left · rightᵀ</c>.</summary>
    public void AddOuter(double factor, ReadOnlySpan<double> left, ReadOnlySpan<double> right)
    {
        Checkpoint?.Invoke();
        for (var i = 0; i < Rows; i++)
        {
            if (left[i] != 0)
            {
                Vectors.AddScaled(Row(i), factor * left[i], right);
            }
        }
    }

    public double[] Times(ReadOnlySpan<double> vector)
    {
        Checkpoint?.Invoke();
        var result = new double[Rows];
        for (var i = 0; i < Rows; i++)
        {
            result[i] = Vectors.Dot(Row(i), vector);
        }

        return result;
    }

    /// <summary>The sum of the rows, each times its weight.</summary>
    public double[] TransposedTimes(ReadOnlySpan<double> weights)
    {
        Checkpoint?.Invoke();
        var result = new double[Columns];
        for (var i = 0; i < Rows; i++)
        {
            if (weights[i] != 0)
            {
                Vectors.AddScaled(result, weights[i], Row(i));
            }
        }

        return result;
    }

    public Matrix Times(Matrix right)
    {
        var result = new Matrix(Rows, right.Columns) { Checkpoint = Checkpoint ?? right.Checkpoint };
        for (var i = 0; i < Rows; i++)
        {
            result.Checkpoint?.Invoke();
            for (var k = 0; k < Columns; k++)
            {
                if (this[i, k] != 0)
                {
                    Vectors.AddScaled(result.Row(i), this[i, k], right.Row(k));
                }
            }
        }

        return result;
    }

    /// <summary><c>vᵀ M v</c>.</summary>
    public double Quadratic(ReadOnlySpan<double> vector) => Vectors.Dot(Times(vector), vector);

    /// <summary>This symmetric matrix as seen along the rows of <paramref name="directions"/>: <c>D M Dᵀ</c>.</summary>
    public Matrix Along(Matrix directions)
    {
        var half = directions.Times(this);
        var result = new Matrix(directions.Rows, directions.Rows) { Checkpoint = half.Checkpoint };
        for (var i = 0; i < result.Rows; i++)
        {
            result.Checkpoint?.Invoke();
            for (var j = 0; j <= i; j++)
            {
                result[i, j] = result[j, i] = Vectors.Dot(half.Row(i), directions.Row(j));
            }
        }

        return result;
    }
}
