namespace Leeway.Numerics;

/// <summary>
/// The factors J and R that Goldfarb and Idnani (1983, section 4) keep for the active normals N: <c>J Jᵀ</c> is the
/// inverse Hessian and <c>Jᵀ N = [R; 0]</c>. J is stored transposed, so that rotations run along rows.
/// </summary>
internal sealed class ActiveFactors(Cholesky hessian)
{
    private readonly Matrix basis = hessian.InverseFactor.Copy();
    private readonly List<double[]> triangle = [];
    private readonly double[] work = new double[hessian.Size];

    public int Count => triangle.Count;

    /// <summary>Writes <c>Jᵀ normal</c>.</summary>
    public void Transform(ReadOnlySpan<double> normal, Span<double> image)
    {
        for (var i = 0; i < basis.Rows; i++)
        {
            image[i] = Vectors.Dot(basis.Row(i), normal);
        }
    }

    /// <summary>The same for a normal that is <paramref name="sign"/> in one variable and otherwise 0.</summary>
    public void Transform(int variable, double sign, Span<double> image)
    {
        for (var i = 0; i < basis.Rows; i++)
        {
            image[i] = sign * basis[i, variable];
        }
    }

    /// <summary>Moves x by <c>factor · J₂ image₂</c>, which changes no active constraint.</summary>
    public void MoveFreely(Span<double> x, double factor, ReadOnlySpan<double> image)
    {
        for (var i = Count; i < basis.Rows; i++)
        {
            if (image[i] != 0)
            {
                Vectors.AddScaled(x, factor * image[i], basis.Row(i));
            }
        }
    }

    /// <summary>Moves x at the least cost so that each active constraint falls by its miss. Overwrites the misses.</summary>
    public void Remove(Span<double> x, Span<double> misses)
    {
        for (var i = 0; i < Count; i++)
        {
            misses[i] = (misses[i] - Vectors.Dot(triangle[i].AsSpan(0, i), misses[..i])) / triangle[i][i];
            Vectors.AddScaled(x, -misses[i], basis.Row(i));
        }
    }

    /// <summary>Writes <c>R⁻¹ image₁</c>: the weights of the active normals in the transformed one.</summary>
    public void Weigh(ReadOnlySpan<double> image, Span<double> weights)
    {
        image[..Count].CopyTo(weights);
        for (var i = Count - 1; i >= 0; i--)
        {
            weights[i] /= triangle[i][i];
            Vectors.AddScaled(weights[..i], -weights[i], triangle[i].AsSpan(0, i));
        }
    }

    /// <summary>Makes a normal active, given its image, with one Householder reflection. Overwrites the image.</summary>
    public void Add(Span<double> image)
    {
        var tail = image[Count..];
        var diagonal = -Math.CopySign(Vectors.Norm(tail), tail[0]);
        var column = image[..(Count + 1)].ToArray();
        column[^1] = diagonal;
        tail[0] -= diagonal;
        Array.Clear(work);
        MoveFreely(work, 1 / (diagonal * tail[0]), image);
        for (var i = Count; i < basis.Rows; i++)
        {
            if (image[i] != 0)
            {
                Vectors.AddScaled(basis.Row(i), image[i], work);
            }
        }

        triangle.Add(column);
    }

    /// <summary>Releases the active constraint at this position, restoring R with Givens rotations.</summary>
    public void Drop(int position)
    {
        triangle.RemoveAt(position);
        for (var i = position; i < Count; i++)
        {
            var length = double.Hypot(triangle[i][i], triangle[i][i + 1]);
            var (cos, sin) = (triangle[i][i] / length, triangle[i][i + 1] / length);
            for (var k = i; k < Count; k++)
            {
                var column = triangle[k];
                (column[i], column[i + 1]) =
                    ((cos * column[i]) + (sin * column[i + 1]), (cos * column[i + 1]) - (sin * column[i]));
            }

            Vectors.Rotate(basis.Row(i), basis.Row(i + 1), cos, sin);
        }
    }
}
