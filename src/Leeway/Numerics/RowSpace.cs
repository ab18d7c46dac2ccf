namespace Leeway.Numerics;

/// <summary>
/// The space spanned by some rows, such as the gradients of the active constraints, and the directions at right angles
/// to it. A Householder QR that takes the rows in order and skips each one that depends on those before it.
/// </summary>
internal sealed class RowSpace
{
    /// <summary>
    /// A row is dependent when less than this share of its length is new. Exact gradients are good to about 1e-14.
    /// </summary>
    public const double Dependence = 1e-9;

    private readonly int size;
    private readonly int rowCount;
    private readonly Action? checkpoint;
    private readonly List<double[]> reflectors = [];
    private readonly List<double[]> triangle = [];
    private readonly List<int> independent = [];

    public RowSpace(Matrix rows, double dependence = Dependence)
    {
        (size, rowCount, checkpoint) = (rows.Columns, rows.Rows, rows.Checkpoint);
        for (var i = 0; i < rows.Rows && Rank < size; i++)
        {
            var row = rows.Row(i).ToArray();
            var length = Vectors.Norm(row);
            Rotate(row);
            var fresh = Vectors.Norm(row.AsSpan(Rank));
            if (fresh > dependence * length)
            {
                var reflector = row[Rank..];
                var diagonal = -Math.CopySign(fresh, reflector[0]);
                reflector[0] -= diagonal;
                Vectors.Scale(reflector, 1 / Vectors.Norm(reflector));
                row[Rank] = diagonal;
                triangle.Add(row[..(Rank + 1)]);
                reflectors.Add(reflector);
                independent.Add(i);
            }
        }
    }

    public int Rank => independent.Count;

    /// <summary>The indices of the rows that were kept.</summary>
    public IReadOnlyList<int> Independent => independent;

    /// <summary>An orthonormal basis, as rows, of the directions that change none of the rows.</summary>
    public Matrix NullSpace()
    {
        var basis = new Matrix(size - Rank, size) { Checkpoint = checkpoint };
        for (var i = 0; i < basis.Rows; i++)
        {
            basis[i, Rank + i] = 1;
            RotateBack(basis.Row(i));
        }

        return basis;
    }

    /// <summary>The shortest step that changes each independent row by its entry in <paramref name="changes"/>.</summary>
    public double[] ShortestStep(ReadOnlySpan<double> changes)
    {
        var step = new double[size];
        for (var i = 0; i < Rank; i++)
        {
            step[i] = (changes[independent[i]] - Vectors.Dot(triangle[i].AsSpan(0, i), step.AsSpan(0, i))) / triangle[i][i];
        }

        RotateBack(step);
        return step;
    }

    /// <summary>The part of a vector that lies in the space, along an orthonormal basis of it.</summary>
    public double[] Coordinates(ReadOnlySpan<double> vector)
    {
        var rotated = vector.ToArray();
        Rotate(rotated);
        return rotated[..Rank];
    }

    /// <summary>The weights of the rows whose sum comes nearest to <paramref name="target"/>; 0 for dependent rows.</summary>
    public double[] Weights(ReadOnlySpan<double> target)
    {
        var rest = target.ToArray();
        Rotate(rest);
        var weights = new double[rowCount];
        for (var i = Rank - 1; i >= 0; i--)
        {
            var weight = weights[independent[i]] = rest[i] / triangle[i][i];
            Vectors.AddScaled(rest.AsSpan(0, i), -weight, triangle[i].AsSpan(0, i));
        }

        return weights;
    }

    private void Rotate(Span<double> vector)
    {
        checkpoint?.Invoke();
        for (var i = 0; i < Rank; i++)
        {
            Reflect(i, vector);
        }
    }

    private void RotateBack(Span<double> vector)
    {
        checkpoint?.Invoke();
        for (var i = Rank - 1; i >= 0; i--)
        {
            Reflect(i, vector);
        }
    }

    private void Reflect(int index, Span<double> vector) =>
        Vectors.AddScaled(vector[index..], -2 * Vectors.Dot(reflectors[index], vector[index..]), reflectors[index]);
}
