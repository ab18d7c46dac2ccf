namespace Leeway.Numerics;

/// <summary>
/// A tall matrix as <c>U S Vᵀ</c>, by a QR and then one-sided Jacobi rotations. Unlike bidiagonalisation, this finds even the
/// least singular values to full relative accuracy however unequal the columns' lengths are (Demmel and Veselić, SIAM J. Matrix
/// Anal. Appl. 13, 1992).
/// </summary>
internal sealed class SingularValueDecomposition
{
    /// <summary>Convergence is quadratic, and takes under ten sweeps but for columns that are pure rounding.</summary>
    private const int MostSweeps = 30;

    private readonly RowSpace span;

    /// <summary>Each left vector times its singular value, in the coordinates of <see cref="span"/>.</summary>
    private readonly Matrix images;

    /// <param name="columns">The matrix's columns, as rows.</param>
    public SingularValueDecomposition(Matrix columns)
    {
        span = new(columns, dependence: 0);
        images = Matrix.FromRows([.. columns.RowList().Select(column => span.Coordinates(column))], span.Rank);
        RightVectors = Matrix.Identity(columns.Rows);
        for (var sweep = 0; sweep < MostSweeps && Sweep(); sweep++)
        {
            columns.Checkpoint?.Invoke();
        }

        Values = [.. images.RowList().Select(image => Vectors.Norm(image))];
    }

    /// <summary>One for each column, in no order.</summary>
    public double[] Values { get; }

    /// <summary>The columns of V, as rows.</summary>
    public Matrix RightVectors { get; }

    /// <summary><c>S Uᵀ</c> times a vector.</summary>
    public double[] Project(ReadOnlySpan<double> vector) => images.Times(span.Coordinates(vector));

    /// <summary>Makes each pair of images orthogonal in turn. Returns whether any was not.</summary>
    private bool Sweep()
    {
        var hasRotated = false;
        for (var a = 0; a < images.Rows; a++)
        {
            for (var b = 0; b < a; b++)
            {
                var (first, second) = (Vectors.Norm(images.Row(a)), Vectors.Norm(images.Row(b)));
                var product = Vectors.Dot(images.Row(a), images.Row(b));
                if (Math.Abs(product) > images.Columns * Vectors.Epsilon * first * second && first * second > 0)
                {
                    var cotangent = (first - second) * (first + second) / (2 * product);
                    var tangent = Math.CopySign(1, cotangent) / (Math.Abs(cotangent) + double.Hypot(1, cotangent));
                    var cos = 1 / double.Hypot(1, tangent);
                    Vectors.Rotate(images.Row(a), images.Row(b), cos, cos * tangent);
                    Vectors.Rotate(RightVectors.Row(a), RightVectors.Row(b), cos, cos * tangent);
                    hasRotated = true;
                }
            }
        }

        return hasRotated;
    }
}
