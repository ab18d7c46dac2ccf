namespace Leeway.Aerospace.Frames;

/// <summary>
/// A symmetric matrix that keeps each row from its first entry to the diagonal, and its Cholesky factor in place.
/// </summary>
internal sealed class Skyline(int[] firstColumns)
{
    /// <summary>A pivot below this share of its diagonal has too few digits left to be told from 0.</summary>
    private const double LeastPivot = 1e-12;

    private readonly double[][] rows = [.. firstColumns.Select((first, row) => new double[row - first + 1])];

    public void Add(int row, int column, double value) => rows[row][column - firstColumns[row]] += value;

    /// <summary>Factors the matrix. Returns the first row that has no stiffness left, or null.</summary>
    public int? Factor()
    {
        for (var i = 0; i < rows.Length; i++)
        {
            var (row, first, diagonal) = (rows[i], firstColumns[i], rows[i][^1]);
            for (var j = first; j <= i; j++)
            {
                var from = Math.Max(first, firstColumns[j]);
                var rest = row[j - first] - Dot(row.AsSpan(from - first, j - from), rows[j].AsSpan(from - firstColumns[j]));
                if (j == i && !(rest > LeastPivot * diagonal))
                {
                    return i;
                }

                row[j - first] = j == i ? Math.Sqrt(rest) : rest / rows[j][^1];
            }
        }

        return null;
    }

    public double[] Solve(double[] right)
    {
        double[] x = [.. right];
        for (var i = 0; i < rows.Length; i++)
        {
            x[i] = (x[i] - Dot(rows[i].AsSpan(..^1), x.AsSpan(firstColumns[i]))) / rows[i][^1];
        }

        for (var i = rows.Length - 1; i >= 0; i--)
        {
            x[i] /= rows[i][^1];
            for (var j = firstColumns[i]; j < i; j++)
            {
                x[j] -= rows[i][j - firstColumns[i]] * x[i];
            }
        }

        return x;
    }

    public static double Dot(ReadOnlySpan<double> a, ReadOnlySpan<double> b)
    {
        var sum = 0.0;
        for (var k = 0; k < a.Length; k++)
        {
            sum += a[k] * b[k];
        }

        return sum;
    }
}
