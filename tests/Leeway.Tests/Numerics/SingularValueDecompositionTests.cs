using CsCheck;
using Leeway.Numerics;

namespace Leeway.Tests.Numerics;

public class SingularValueDecompositionTests
{
    [Fact]
    public void It_agrees_with_another_library_for_any_shape() =>
        Gen.Select(Gen.Int[1, 6], Gen.Int[1, 8], Gen.Int[0, 999]).ForAll(
        40, (count, length, seed) =>
        {
            var columns = Seeded(count, length, seed);
            var (found, vector) = (new SingularValueDecomposition(columns), Seeded(1, length, seed + 1).Entries);

            var known = MathNet.Numerics.LinearAlgebra.CreateMatrix.DenseOfRowArrays(columns.RowList()).Svd(false).S;
            Assert.All(found.Values.OrderDescending(), (value, k) => Assert.Equal(known.ElementAtOrDefault(k), value, 1e-12));
            Assert.All(
                found.RightVectors.TransposedTimes(found.Project(vector)).Zip(columns.Times(vector)),
                pair => Assert.Equal(pair.Second, pair.First, 1e-12));
        });

    [Fact]
    public void Columns_of_very_unequal_lengths_keep_their_determinant()
    {
        var (even, uneven) = (Seeded(4, 7, 1), Seeded(4, 7, 1));
        Vectors.Scale(uneven.Row(0), 1e-40);
        Vectors.Scale(uneven.Row(2), 1e40);

        static double Volume(Matrix columns) => new SingularValueDecomposition(columns).Values.Aggregate((a, b) => a * b);
        Assert.Equal(1, Volume(uneven) / Volume(even), 1e-12);
    }

    private static Matrix Seeded(int rows, int columns, int seed)
    {
        var (random, matrix) = (new SeededGenerator((ulong)seed), new Matrix(rows, columns));
        Array.ConvertAll(matrix.Entries, _ => random.Between(-1, 1)).CopyTo(matrix.Entries, 0);
        return matrix;
    }
}
