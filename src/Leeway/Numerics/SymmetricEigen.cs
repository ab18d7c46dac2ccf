using static Leeway.Numerics.Vectors;

namespace Leeway.Numerics;

/// <summary>
/// The eigenvalues of a symmetric matrix, least first, with unit eigenvectors as the rows of <see cref="Vectors"/>.
/// </summary>
/// <remarks>
/// Householder reflections and then implicit QR steps (Golub and Van Loan, section 8.3), all along rows. Math.NET's routine
/// runs down columns, and took a fifth of the time of small solves.
/// </remarks>
internal sealed record SymmetricEigen(double[] Values, Matrix Vectors)
{
    /// <summary>An eigenvalue takes two or three steps. Only rounding could make it take this many.</summary>
    private const int MostSteps = 60;

    public static SymmetricEigen Of(Matrix symmetric)
    {
        var (size, largest) = (symmetric.Rows, Largest(symmetric.Entries));
        if (size <= 1 || !double.IsNormal(largest))
        {
            return new(size <= 1 ? [.. symmetric.Entries] : new double[size], Matrix.Identity(size));
        }

        // Scaled, so that squares of the entries neither overflow nor vanish.
        var work = new Matrix(size, size) { Checkpoint = symmetric.Checkpoint };
        for (var i = 0; i < size; i++)
        {
            for (var j = 0; j <= i; j++)
            {
                work[i, j] = ((symmetric[i, j] / largest) + (symmetric[j, i] / largest)) / 2;
            }
        }

        var (diagonal, beside) = Tridiagonalize(work);
        var vectors = Reflections(work);
        Diagonalize(diagonal, beside, vectors);
        var (order, sorted) = (Where(size, _ => true), new Matrix(size, size) { Checkpoint = symmetric.Checkpoint });
        Array.Sort(diagonal, order);
        Scale(diagonal, largest);
        for (var i = 0; i < size; i++)
        {
            vectors.Row(order[i]).CopyTo(sorted.Row(i));
        }

        return new(diagonal, sorted);
    }

    /// <summary>Works on the lower triangle, from the last row up, and leaves each row's unit reflector in its place.</summary>
    private static (double[] Diagonal, double[] Beside) Tridiagonalize(Matrix lower)
    {
        var (diagonal, beside, image) = (new double[lower.Rows], new double[lower.Rows], new double[lower.Rows]);
        for (var row = lower.Rows - 1; row > 0; row--)
        {
            lower.Checkpoint?.Invoke();
            Span<double> reflector = lower.Row(row)[..row], pull = image.AsSpan(0, row);
            (diagonal[row], beside[row - 1]) = (lower[row, row], reflector[^1]);
            if (Norm(reflector[..^1]) < 1e-150)
            {
                reflector.Clear();
                continue;
            }

            reflector[^1] -= beside[row - 1] = -Math.CopySign(Norm(reflector), reflector[^1]);
            Scale(reflector, 1 / Norm(reflector));
            for (var i = 0; i < row; i++)
            {
                pull[i] = Dot(lower.Row(i)[..(i + 1)], reflector);
                AddScaled(pull[..i], reflector[i], lower.Row(i));
            }

            AddScaled(pull, -Dot(pull, reflector), reflector);
            for (var i = 0; i < row; i++)
            {
                AddScaled(lower.Row(i)[..(i + 1)], -2 * reflector[i], pull);
                AddScaled(lower.Row(i)[..(i + 1)], -2 * pull[i], reflector);
            }
        }

        diagonal[0] = lower[0, 0];
        return (diagonal, beside);
    }

    /// <summary>The product of the reflections. Each touches only the rows and columns before its own.</summary>
    private static Matrix Reflections(Matrix reflectors)
    {
        var product = Matrix.Identity(reflectors.Rows, reflectors.Checkpoint);
        for (var row = 2; row < product.Rows; row++)
        {
            product.Checkpoint?.Invoke();
            var reflector = reflectors.Row(row)[..row];
            for (var i = 0; i < row; i++)
            {
                AddScaled(product.Row(i)[..row], -2 * Dot(reflector, product.Row(i)), reflector);
            }
        }

        return product;
    }

    private static void Diagonalize(double[] diagonal, double[] beside, Matrix vectors)
    {
        bool IsSplit(int k) =>
            Math.Abs(beside[k]) <= (Epsilon * (Math.Abs(diagonal[k]) + Math.Abs(diagonal[k + 1])) / 2) + 1e-150;
        for (var (last, steps) = (diagonal.Length - 1, 0); last > 0;)
        {
            vectors.Checkpoint?.Invoke();
            var first = last;
            while (first > 0 && !IsSplit(first - 1))
            {
                first--;
            }

            if (first == last || steps++ == MostSteps)
            {
                (last, steps) = (last - 1, 0);
                continue;
            }

            // Wilkinson's shift, and then the bulge is chased down the diagonal.
            var (half, square) = ((diagonal[last - 1] - diagonal[last]) / 2, beside[last - 1] * beside[last - 1]);
            var shift = diagonal[last] - (square / (half + Math.CopySign(Math.Sqrt((half * half) + square), half)));
            var (lead, bulge) = (diagonal[first] - shift, beside[first]);
            for (var k = first; k < last; k++)
            {
                var length = Math.Sqrt((lead * lead) + (bulge * bulge));
                var (cos, sin) = length > 1e-150 ? (lead / length, bulge / length) : (1, 0);
                if (k > first)
                {
                    beside[k - 1] = (cos * lead) + (sin * bulge);
                }

                var mixed = (sin * (diagonal[k + 1] - diagonal[k])) + (2 * cos * beside[k]);
                (diagonal[k], diagonal[k + 1]) = (diagonal[k] + (sin * mixed), diagonal[k + 1] - (sin * mixed));
                lead = beside[k] = (cos * mixed) - beside[k];
                (bulge, beside[k + 1]) = k + 1 < last ? (sin * beside[k + 1], cos * beside[k + 1]) : (0, beside[k + 1]);
                Rotate(vectors.Row(k), vectors.Row(k + 1), cos, sin);
            }
        }
    }
}
