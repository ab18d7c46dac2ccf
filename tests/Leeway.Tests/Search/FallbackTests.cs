using CsCheck;
using Leeway.Evaluation;
using Leeway.Numerics;
using static System.FormattableString;

namespace Leeway.Tests.Search;

public class FallbackTests
{
    private const string Shown = "None near this one comes closer", NotShown = "does not show that no design meets them";

    /// <summary>
    /// Polynomial equations with a planted root, from a start far from it. A least violation may be claimed only where random
    /// designs close by bear it out. Each row's weight in the violation is the search's own choice, so the test asks only that no
    /// neighbour comes clearly closer to every row that is missed.
    /// </summary>
    [Theory]
    [InlineData("sqp", "interior-point")]
    [InlineData("interior-point", "sqp")]
    public void A_search_that_stalls_does_not_say_that_no_design_exists(string method, string other) => Gen.ULong.ForAll(
        30,
        seed =>
        {
            var random = new SeededGenerator(seed);
            var size = (int)random.Between(2, 7);
            double[] Draw(double reach) => [.. Enumerable.Range(0, size).Select(_ => random.Between(-reach, reach))];
            var (root, weights) = (Draw(1), Enumerable.Range(0, size).Select(_ => Draw(1)).ToArray());
            double Row(int k, double[] x) => x.Select((value, j) => weights[k][j] * Math.Pow(value, k + 1)).Sum();
            double[] Misses(double[] x) => [.. weights.Select((_, k) => Math.Abs(Row(k, x) - Row(k, root)))];
            string[] rules = [.. weights.Select((row, k) =>
                string.Join(" + ", row.Select((weight, j) => Invariant($"({weight:R}) * x{j + 1}^{k + 1}")))
                + Invariant($" == {Row(k, root):R}"))];

            var result = new Benchmark("x1", Draw(3), 0, rules).Formulas().Solve(new() { Method = method, Depth = Depth.None });

            double[] design = [.. result.Variables.Values];
            if (result.Status != Status.Infeasible)
            {
                Assert.InRange(Misses(design).Max(), 0, 1e-5);
                return;
            }

            Assert.Contains(other, result.Stages.Select(stage => stage.Method));
            Assert.Contains(result.Stop == StopReason.Converged ? Shown : NotShown, result.Message, StringComparison.Ordinal);
            for (var count = 0; count < 200 && result.Stop == StopReason.Converged; count++)
            {
                var nearby = Misses(Vectors.Step(design, 1, Draw(1e-3)));
                Assert.Contains(Misses(design).Zip(nearby), pair => pair.Second > 0.99 * pair.First);
            }
        });

    [Fact]
    public void A_search_that_runs_out_of_evaluations_shows_nothing()
    {
        var result = Benchmark.All["hs10"].Formulas().Solve(new() { MaxEvaluations = 2, Depth = Depth.None });

        Assert.Equal((Status.Infeasible, StopReason.Budget), (result.Status, result.Stop));
        Assert.Contains(NotShown, result.Message, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(2)]
    [InlineData(NumericProblem.LargeSize)]
    public void A_true_conflict_is_shown_at_any_size(int count)
    {
        // In the unit ball the sum is at most the root of the count.
        var problem = new Problem();
        problem.Parameter("n", count);
        problem.VariableArray("x", "n", "sin(i)");
        problem.Minimize("x[1]");
        problem.Require("ball", "sum(x[i]^2 for i in 1..n) <= 1");
        problem.Require("total", "sum(x[i] for i in 1..n) >= 2 * sqrt(n)");

        var result = problem.Solve(new() { Depth = Depth.None });

        Assert.Equal((Status.Infeasible, StopReason.Converged), (result.Status, result.Stop));
        Assert.Contains(Shown, result.Message, StringComparison.Ordinal);
    }

    [Fact]
    public void Ill_conditioned_equations_with_a_root_are_solved()
    {
        var problem = new Problem();
        problem.VariableArray("x", "12", "(i - 1) / 12");
        problem.RequireEach("power", "k in 1..12", "sum(x[i]^k - (i / 12)^k for i in 1..12) == 0");
        problem.RequireEach("order", "i in 1..11", "x[i + 1] >= x[i]");

        Assert.Equal(Status.Feasible, problem.Solve(new() { Depth = Depth.None }).Status);
    }

    [Theory]
    [InlineData(40, "x[i + 1] - x[i]", "sqp")]
    [InlineData(150, "x[i + 1] - x[i]", "interior-point")]
    [InlineData(150, "abs(x[i + 1]) - x[i]", "sqp")]
    [InlineData(150, "sum(x[k] / (i + k) for k in 1..n)", "sqp")]
    public void Auto_chooses_by_size_sparsity_and_smoothness(int count, string row, string method)
    {
        var problem = new Problem();
        problem.Parameter("n", count);
        problem.VariableArray("x", "n", "1");
        problem.Minimize("sum(x[i]^2 for i in 1..n)");
        problem.RequireEach("rule", "i in 1..n - 1", row + " <= 1");

        Assert.Equal(method, problem.Solve(new() { MaxEvaluations = 1, Depth = Depth.None }).Method);
    }
}
