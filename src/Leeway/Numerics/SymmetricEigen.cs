namespace Leeway.Numerics;

/// <summary>The eigenvalues of a symmetric matrix, least first, with unit eigenvectors as the rows of <see cref="Vectors"/>.</summary>
internal sealed record SymmetricEigen(double[] Values, Matrix Vectors)
{
    public static SymmetricEigen Of(Matrix symmetric)
    {
        var size = symmetric.Rows;
        if (size <= 1)
        {
            return new([.. symmetric.Entries], Matrix.Identity(size));
        }

        // The library's iteration need not end if squares of the entries overflow or vanish.
        var largest = Numerics.Vectors.Largest(symmetric.Entries);
        if (!double.IsNormal(largest))
        {
            return new(new double[size], Matrix.Identity(size));
        }

        var evd = MathNet.Numerics.LinearAlgebra.Double.DenseMatrix
            .Create(size, size, (i, j) => ((symmetric[i, j] / largest) + (symmetric[j, i] / largest)) / 2)
            .Evd(MathNet.Numerics.LinearAlgebra.Symmetricity.Symmetric);
        var result = new SymmetricEigen(new double[size], new Matrix(size, size));
        for (var i = 0; i < size; i++)
        {
            result.Values[i] = evd.EigenValues[i].Real * largest;
            for (var j = 0; j < size; j++)
            {
                result.Vectors[i, j] = evd.EigenVectors[j, i];
            }
        }

        return result;
    }
}
