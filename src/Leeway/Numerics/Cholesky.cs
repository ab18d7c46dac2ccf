namespace Leeway.Numerics;

/// <summary>A positive definite matrix as <c>L Lᵀ</c>.</summary>
internal sealed class Cholesky
{
    /// <summary>A pivot that keeps less than this share of its diagonal entry is mostly rounding error.</summary>
    private const double LeastPivot = 1e-14;

    private readonly Matrix lower;
    private Matrix? inverse;

    private Cholesky(Matrix lower) => this.lower = lower;

    public int Size => lower.Rows;

    /// <summary>The inverse of L. Callers must not change it.</summary>
    public Matrix InverseFactor => inverse ??= Invert();

    /// <summary>Factors <c>symmetric + shift · I</c>; null if that is not positive definite.</summary>
    public static Cholesky? Of(Matrix symmetric, double shift = 0)
    {
        var lower = new Matrix(symmetric.Rows, symmetric.Rows) { Checkpoint = symmetric.Checkpoint };
        for (var i = 0; i < lower.Rows; i++)
        {
            lower.Checkpoint?.Invoke();
            var row = lower.Row(i);

            // Leading zeros stay zeros, so a diagonal or banded matrix is quick.
            for (var j = symmetric.Row(i).IndexOfAnyExcept(0.0); j >= 0 && j < i; j++)
            {
                row[j] = (symmetric[i, j] - Vectors.Dot(row[..j], lower.Row(j)[..j])) / lower[j, j];
            }

            var diagonal = symmetric[i, i] + shift;
            var pivot = diagonal - Vectors.Dot(row[..i], row[..i]);
            if (!(pivot > LeastPivot * Math.Abs(diagonal)))
            {
                return null;
            }

            row[i] = Math.Sqrt(pivot);
        }

        return new(lower);
    }

    /// <summary>The factored matrix times a vector.</summary>
    public double[] Times(ReadOnlySpan<double> vector) => lower.Times(lower.TransposedTimes(vector));

    /// <summary>L times a vector.</summary>
    public double[] FactorTimes(ReadOnlySpan<double> vector) => lower.Times(vector);

    public double[] Solve(ReadOnlySpan<double> right)
    {
        var x = right.ToArray();
        for (var i = 0; i < Size; i++)
        {
            x[i] = (x[i] - Vectors.Dot(lower.Row(i)[..i], x.AsSpan(0, i))) / lower[i, i];
        }

        for (var i = Size - 1; i >= 0; i--)
        {
            x[i] /= lower[i, i];
            Vectors.AddScaled(x.AsSpan(0, i), -x[i], lower.Row(i)[..i]);
        }

        return x;
    }

    private Matrix Invert()
    {
        var result = Matrix.Identity(Size, lower.Checkpoint);
        for (var i = 0; i < Size; i++)
        {
            lower.Checkpoint?.Invoke();
            for (var k = 0; k < i; k++)
            {
                if (lower[i, k] != 0)
                {
                    Vectors.AddScaled(result.Row(i)[..(k + 1)], -lower[i, k], result.Row(k)[..(k + 1)]);
                }
            }

            Vectors.Scale(result.Row(i)[..(i + 1)], 1 / lower[i, i]);
        }

        return result;
    }
}
