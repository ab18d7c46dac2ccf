using Leeway.Evaluation;
using Leeway.Evaluation.Differences;
using Leeway.Evaluation.Models;
using Leeway.Formulas;
using Leeway.Numerics;
using Leeway.Numerics.Sparse;
using Leeway.Problems;

namespace Leeway.Tests.Search;

public class CancellationTests
{
    [Fact]
    public void Algebra_on_a_linearisation_stops_without_waiting_for_an_evaluation()
    {
        using var source = new CancellationTokenSource();
        var compiled = ProblemCompiler.Compile(Benchmark.All["hs42"].Formulas());
        var budget = new EvaluationBudget(null, 1, null, source.Token);
        var space = DesignSpace.Over(new(compiled, budget), FreeVariables.Of(compiled));
        var (point, scales) = (space.Evaluate(space.Free.Start), Vectors.Filled(space.Size, 1));
        var slopes = space.Differentiate(point, scales, Effort.Quick)!;
        var local = new Linearisation(space, point, slopes, scales);
        var (hessian, tangents) = (local.Hessian([1, 0, 0]), new RowSpace(local.Normals).NullSpace());
        var sparse = new SparseLinearisation(space, point, slopes, Units.At(point, slopes, scales));
        var system = new SaddleSystem(sparse.Hessian([1, 0, 0]), sparse.Jacobian, [true, true], space.ThrowIfCancelled);
        Func<object?>[] kernels =
        [
            () => local.Region(local.Values, 10).Nearest(),
            () => Cholesky.Of(hessian.Copy()),
            () => SymmetricEigen.Of(hessian),
            () => new RowSpace(local.NormalsOf([0], [1])),
            () => Matrix.Identity(space.Size).Along(tangents),
            () => system.Factor(sparse.Hessian([1, 0, 0]).Entries, sparse.Jacobian.Entries, new double[space.Size + 2]),
        ];
        Assert.All(kernels, kernel => Assert.NotNull(kernel()));

        source.Cancel();

        Assert.All(kernels, kernel => Assert.Equal(StopReason.Cancelled, Assert.Throws<RunStoppedException>(kernel).Reason));
    }

    [Theory]
    [InlineData("auto", false, true)]
    [InlineData("auto", true, true)]
    [InlineData("auto", false, false)]
    [InlineData("auto", true, false)]
    [InlineData("interior-point", false, true)]
    [InlineData("interior-point", false, false)]
    [InlineData("targeting", true, true)]
    [InlineData("variable-metric", false, true)]
    public void A_run_that_is_cancelled_at_any_evaluation_gives_a_result(string method, bool isHidden, bool isFeasible)
    {
        var benchmark = isFeasible ? Benchmark.All["hs12"] : new("x1", [3, 1], 0, "x1^2 + x2^2 <= 1", "x1 + x2 >= 2");
        Result Solve(int count)
        {
            using var source = new CancellationTokenSource();
            var problem = isHidden ? benchmark.Hidden().Problem : benchmark.Formulas();
            return problem.Solve(new() { Method = method, Depth = Depth.Full }, new Canceller(source, count), source.Token);
        }

        var whole = Solve(int.MaxValue).Evaluations;
        for (var count = 1; count < whole.Search + whole.Analysis; count += 1 + (count / 8))
        {
            Assert.Equal(StopReason.Cancelled, Solve(count).Stop);
        }
    }

    private sealed class Canceller(CancellationTokenSource source, int count) : IProgress<SolveProgress>
    {
        public void Report(SolveProgress value)
        {
            if (value.Evaluations >= count)
            {
                source.Cancel();
            }
        }
    }
}
