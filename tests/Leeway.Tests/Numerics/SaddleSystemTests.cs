using CsCheck;
using Leeway.Numerics;
using Leeway.Numerics.Sparse;

namespace Leeway.Tests.Numerics;

public class SaddleSystemTests
{
    [Fact]
    public void Inertia_and_solutions_agree_with_dense_algebra() => Gen.ULong.ForAll(
        300,
        seed =>
        {
            var random = new SeededGenerator(seed);
            var size = (int)random.Between(1, 25);
            var rows = (int)random.Between(0, size);
            var whole = new Matrix(size + rows, size + rows);
            var hessian = Sparse(size, size, (i, j) => j <= i && (i == j || random.Between(0, 1) < 0.15), 0);
            var jacobian = Sparse(rows, size, (i, j) => i == j || random.Between(0, 1) < 0.2, size);
            bool[] isEquality = [.. Enumerable.Range(0, rows).Select(_ => random.Between(0, 1) < 0.6)];
            double[] diagonal =
            [
                .. Vectors.Filled(size, random.Between(0, 3)),
                .. isEquality.Select(equal => equal ? 0 : -random.Between(0.01, 2)),
            ];
            diagonal.Index().ToList().ForEach(entry => whole[entry.Index, entry.Index] += entry.Item);
            var eigenvalues = SymmetricEigen.Of(whole).Values;
            double[] wanted = [.. diagonal.Select(_ => random.Between(-1, 1))];
            var found = whole.Times(wanted);

            var system = new SaddleSystem(hessian, jacobian, isEquality);
            var hasRightInertia = system.Factor(hessian.Entries, jacobian.Entries, diagonal);
            system.Solve(found);

            Assert.Equal(eigenvalues.Count(value => value < 0) == rows, hasRightInertia);
            Assert.InRange(Vectors.Largest(Vectors.Step(found, -1, wanted)), 0, 1e-10 / eigenvalues.Min(Math.Abs));

            SparseMatrix Sparse(int count, int columns, Func<int, int, bool> has, int first)
            {
                var (starts, places, entries) = (new List<int> { 0 }, new List<int>(), new List<double>());
                for (var i = 0; i < count; i++)
                {
                    foreach (var j in Enumerable.Range(0, columns).Where(j => has(i, j)))
                    {
                        places.Add(j);
                        entries.Add(whole[first + i, j] = whole[j, first + i] = random.Between(-1, 1));
                    }

                    starts.Add(places.Count);
                }

                return new(columns, [.. starts], [.. places], [.. entries]);
            }
        });

    [Fact]
    public void Pivots_that_were_sound_when_the_order_was_chosen_may_vanish()
    {
        // Row k is first paired with variable k. It then comes to depend on variable k + 1 alone, and variable 0 is left free.
        const int Count = 50;
        int[] starts = [.. Enumerable.Range(0, Count + 1).Select(k => 2 * k)];
        int[] columns = [.. Enumerable.Range(0, 2 * Count).Select(k => (k + 1) / 2)];
        double[] Entries(double own) => [.. columns.Select((_, k) => k % 2 == 0 ? own : 1)];
        var system = new SaddleSystem(
            new(Count + 1, new int[Count + 2], [], []),
            new(Count + 1, starts, columns, Entries(2)),
            [.. starts[1..].Select(_ => true)]);
        double[] vector = [3, .. new double[Count], .. Enumerable.Range(1, Count)];

        Assert.True(system.Factor([], Entries(0), [1, .. new double[2 * Count]]));
        system.Solve(vector);

        Assert.Equal([3, .. Enumerable.Range(1, Count), .. new double[Count]], vector);
    }

    [Theory]
    [InlineData(1, 0, false, true)]
    [InlineData(1, -1e-8, true, false)]
    [InlineData(-1, -1e-8, false, false)]
    public void A_repeated_row_is_told_from_negative_curvature(double curvature, double shift, bool isConvex, bool isDeficient)
    {
        var jacobian = new SparseMatrix(2, [0, 2, 4], [0, 1, 0, 1], [1, 2, 1, 2]);
        var system = new SaddleSystem(new(2, [0, 0, 0], [], []), jacobian, [true, true]);

        Assert.Equal(isConvex, system.Factor([], jacobian.Entries, [curvature, curvature, shift, shift]));
        Assert.Equal(isDeficient, system.IsRankDeficient);
    }

    [Fact]
    public void The_hub_of_a_star_is_eliminated_after_nearly_all_its_leaves()
    {
        List<int>[] star = [[.. Enumerable.Range(1, 9)], .. Enumerable.Range(1, 9).Select(_ => new List<int> { 0 })];

        var order = MinimumDegree.Order(star);

        Assert.Equal(Enumerable.Range(0, 10), order.Order());
        Assert.InRange(order.IndexOf(0), 8, 9);
    }
}
