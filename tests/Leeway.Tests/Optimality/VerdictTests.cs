using CsCheck;
using Leeway.Evaluation;
using Leeway.Evaluation.Models;
using Leeway.Formulas;
using Leeway.Optimality;
using Leeway.Problems;
using static System.FormattableString;

namespace Leeway.Tests.Optimality;

public class VerdictTests
{
    private static readonly SolveOptions Quick = new() { Depth = Depth.None };

    [Theory]
    [InlineData("x1^2 - x2^2")]
    [InlineData("x1 * x2")]
    [InlineData("x1^3 + x2^2")]
    [InlineData("x1^2 - x2^4")]
    [InlineData("x1^2 + x2^2 - abs(x1)")]
    [InlineData("x1^2 + x2^2 - sqrt(x1^2 + x2^2)")]
    [InlineData("1 + 1e-3 * x1 + x2^2")]
    public void A_point_that_is_no_minimum_is_never_called_optimal(string objective)
    {
        var benchmark = new Benchmark(objective, [0, 0], 0);

        Assert.Equal(Status.Feasible, AtStart(benchmark.Formulas()).Status);
        Assert.Equal(Status.Feasible, AtStart(benchmark.Hidden().Problem).Status);
    }

    [Fact]
    public void Many_limits_that_are_parallel_at_the_optimum_do_not_hide_it()
    {
        double[] start = [.. Enumerable.Range(1, 20).Select(k => k > 10 ? -k : (double)k), 0];
        var problem = new Benchmark("x21", start, 0, [.. Enumerable.Range(1, 20).Select(k => $"x{k}^2 <= x21")]).Formulas();

        Assert.Equal(Status.Optimal, problem.Solve(new() { Depth = Depth.None }).Status);
    }

    [Fact]
    public void A_bound_that_pulls_the_wrong_way_is_no_optimum() =>
        Assert.Equal(Status.Feasible, AtStart((new Benchmark("(x1 - 1)^2", [0], 0) { Min = 0 }).Formulas()).Status);

    [Fact]
    public void A_search_that_starts_on_a_saddle_leaves_it() => new Benchmark("x1^2 + x2^4 - 2 * x2^2", [0, 0], -1).Verify();

    [Fact]
    public void A_product_of_zeros_is_left() =>
        (new Benchmark("-x1 * x2 * x3", [0, 0, 0], -8, "x1 + x2 + x3 <= 6") { Min = 0 }).Verify();

    [Fact]
    public void A_start_at_the_greatest_violation_is_left() =>
        new Benchmark("(x1 - 0.1)^2 + x2^2", [0, 0], 3.61, "x1^2 + x2^2 >= 4").Verify();

    [Fact]
    public void Constraints_that_conflict_are_infeasible()
    {
        var result = new Benchmark("x1", [3, 1], 0, "x1^2 + x2^2 <= 1", "x1 + x2 >= 2").Formulas().Solve(Quick);

        Assert.Equal(Status.Infeasible, result.Status);
        Assert.Contains("None near this one comes closer", result.Message);
        Assert.Null(result.Constraints["c1"].Price);
    }

    [Fact]
    public void A_constraint_of_tiny_scale_is_not_met_just_by_being_tiny() =>
        new Benchmark("x1", [1], 3, "1e-12 * x1 >= 3e-12").Verify();

    [Fact]
    public void An_endless_descent_is_unbounded_and_a_distant_limit_is_not()
    {
        Assert.Equal(Status.Unbounded, new Benchmark("x2 - 3 * x1", [1, 5], 0, "x2 >= x1 + 1").Formulas().Solve(Quick).Status);
        new Benchmark("-x1", [1], -1e15, "x1 <= 1e15").Verify();
    }

    [Fact]
    public void A_slope_that_fades_is_not_optimal() =>
        Assert.Equal(Status.Feasible, (new Benchmark("-log(x1)", [1], 0) { Min = 1 }).Formulas().Solve(Quick).Status);

    [Fact]
    public void Prices_are_the_slopes_of_the_best_objective() =>
        Gen.Select(Gen.Double[1, 5], Gen.Double[0.1, 0.9], Gen.Bool).ForAll(
            40,
            (area, share, maximise) =>
            {
                // With y at its bound, x = area / y and the sum is area / y + y.
                var (top, sign) = (share * Math.Sqrt(area), maximise ? -1 : 1);
                var problem = new Problem();
                problem.Variable("x", 9, min: 0.01);
                problem.Variable("y", 0.05, min: 0.01, max: top);
                (maximise ? problem.Maximize : (Action<string>)problem.Minimize)(Invariant($"{sign} * (x + y)"));
                problem.Require("area", Invariant($"{area:R} <= x * y <= 99"));
                problem.Require("idle", "x <= 1000");

                var result = problem.Solve(Quick);

                Assert.Equal(sign / top, result.Constraints["area"].Price!.Value, 1e-6);
                Assert.Equal(sign * (1 - (area / (top * top))), result.Bounds["y"].Price!.Value, 1e-5);
                Assert.Equal((false, 0.0), (result.Constraints["idle"].Active, result.Constraints["idle"].Price));
            });

    private static Verdict AtStart(Problem problem)
    {
        var compiled = ProblemCompiler.Compile(problem);
        var space =
            DesignSpace.Over(new Evaluator(compiled, new EvaluationBudget(null, 1, null, default)), FreeVariables.Of(compiled));
        var start = space.Evaluate(space.Free.Start);
        return Verdict.Of(space, start, new Scales(space, start.X).Values);
    }
}
