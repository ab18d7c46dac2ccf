using CsCheck;
using Leeway.Numerics;

namespace Leeway.Tests.Numerics;

public class QuadraticProgramTests
{
    [Fact]
    public void Solutions_meet_the_conditions_that_are_sufficient_for_a_convex_program() => Gen.ULong.ForAll(
        500,
        seed =>
        {
            var random = new SeededGenerator(seed);
            var (size, rows) = ((int)random.Between(1, 9), (int)random.Between(0, 12));
            double[] Draw(int count) => [.. Enumerable.Range(0, count).Select(_ => random.Between(-1, 1))];
            var hessian = new Matrix(size, size);
            hessian.AddToDiagonal(Math.Pow(10, random.Between(-9, 0)));
            var stiff = Draw(size);
            hessian.AddOuter(1, stiff, stiff);
            var normals = Matrix.FromRows([.. Enumerable.Range(0, rows).Select(_ => Draw(size))], size);
            bool[] isEquality = [.. Draw(rows).Select(value => value > 0.6)];
            double[] limits = [.. normals.Times(Draw(size)).Select((value, k) =>
                value + (isEquality[k] ? 0 : Math.Max(0, random.Between(-1, 1))))];
            var gradient = Draw(size);

            var (x, multipliers, onBounds) = QuadraticProgram.Solve(
                Cholesky.Of(hessian)!,
                gradient,
                new(normals, limits, isEquality, Vectors.Filled(size, -1), Vectors.Filled(size, 1)))!;

            var pushes = Vectors.Step(onBounds, 1, normals.TransposedTimes(multipliers));
            var slope = Vectors.Step(Vectors.Step(gradient, 1, hessian.Times(x)), 1, pushes);
            Assert.InRange(Vectors.Largest(slope), 0, 1e-7 * (1 + Vectors.Largest(multipliers)));
            Assert.InRange(Vectors.Largest(x), 0, 1 + 1e-9);
            Assert.All(x.Zip(onBounds), pair => Assert.True(pair.Second == 0 || pair.First == Math.Sign(pair.Second)));
            foreach (var (k, miss) in Vectors.Step(normals.Times(x), -1, limits).Index())
            {
                Assert.InRange(miss, isEquality[k] || multipliers[k] != 0 ? -1e-9 : -10, 1e-9);
                Assert.True(isEquality[k] || multipliers[k] >= 0);
            }
        });

    [Fact]
    public void An_empty_region_has_no_solution() =>
        Assert.Null(new Polytope(Matrix.FromRows([[1, 1], [-1, -1]], 2), [1, -2], [false, false], [-9, -9], [9, 9]).Nearest());

    [Fact]
    public void A_redundant_equality_is_passed_over()
    {
        var nearest = new Polytope(Matrix.FromRows([[1, 1], [2, 2]], 2), [2, 4], [true, true], [-9, -9], [9, 9]).Nearest()!;
        Assert.All(nearest, value => Assert.Equal(1, value, 1e-14));
    }
}
