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

        var evd = MathNet.Numerics.LinearAlgebra.Double.DenseMatrix
            .Create(size, size, (i, j) => (symmetric[i, j] + symmetric[j, i]) / 2)
            .Evd(MathNet.Numerics.LinearAlgebra.Symmetricity.Symmetric);
        var result = new SymmetricEigen(new double[size], new Matrix(size, size));
        for (var i = 0; i < size; i++)
        {
            result.Values[i] = evd.EigenValues[i].Real;
            for (var j = 0; j < size; j++)
            {
                result.Vectors[i, j] = evd.EigenVectors[j, i];
            }
        }

        return result;
    }
}
