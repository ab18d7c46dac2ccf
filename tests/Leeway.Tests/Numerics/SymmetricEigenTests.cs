using CsCheck;
using Leeway.Numerics;
using MathNet.Numerics.LinearAlgebra;
using Matrix = Leeway.Numerics.Matrix;

namespace Leeway.Tests.Numerics;

public class SymmetricEigenTests
{
    private static Gen<(int Size, double Density, int Grading, int Power, int Seed)> Cases =>
        Gen.Select(Gen.Int[2, 30], Gen.Double[0, 1], Gen.Int[0, 12], Gen.Int[-200, 200], Gen.Int[0, 1_000_000]);

    [Fact]
    public void It_agrees_with_a_second_routine_on_full_sparse_and_graded_matrices() =>
        Cases.ForAll(200, drawn =>
        {
            var (size, density, grading, power, seed) = drawn;
            var (random, matrix, unit) = (new Random(seed), new Matrix(size, size), Math.Pow(10, power));
            var sizes = Enumerable.Range(0, size).Select(_ => Math.Pow(10, -grading * random.NextDouble())).ToArray();
            foreach (var (i, j) in Enumerable.Range(0, size).SelectMany(i => Enumerable.Range(0, i + 1).Select(j => (i, j))))
            {
                matrix[i, j] = matrix[j, i] = random.NextDouble() < density ? random.Next(-3, 4) * sizes[i] * sizes[j] * unit : 0;
            }

            var eigen = SymmetricEigen.Of(matrix);

            var dense = Matrix<double>.Build.Dense(size, size, (i, j) => matrix[i, j] / unit);
            var truth = dense.Evd(Symmetricity.Symmetric).EigenValues;
            var (seen, overlaps) = (matrix.Along(eigen.Vectors), Matrix.Identity(size).Along(eigen.Vectors));
            foreach (var (i, j) in Enumerable.Range(0, size).SelectMany(i => Enumerable.Range(0, size).Select(j => (i, j))))
            {
                Assert.Equal(truth[i].Real, eigen.Values[i] / unit, 1e-12);
                Assert.Equal(i == j ? truth[i].Real : 0, seen[i, j] / unit, 1e-12);
                Assert.Equal(i == j ? 1 : 0, overlaps[i, j], 1e-13);
            }
        });
}
