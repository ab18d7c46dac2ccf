using Leeway.Evaluation;
using Leeway.Evaluation.Models;
using Leeway.Formulas;
using Leeway.Optimality;
using Leeway.Problems;

namespace Leeway.Tests.Methods;

public class InteriorPointTests
{
    private static readonly SolveOptions Options = new() { Method = "interior-point", Depth = Depth.None };

    public static TheoryData<string> Names => [.. Benchmark.All.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    public void It_reaches_the_known_optimum(string name) =>
        Benchmark.All[name].AssertSolved(Benchmark.All[name].Formulas().Solve(Options), 1e-7);

    [Theory]
    [InlineData("hs12")]
    [InlineData("hs34")]
    [InlineData("hs42")]
    public void It_solves_a_black_box(string name) =>
        Benchmark.All[name].AssertSolved(Benchmark.All[name].Hidden().Problem.Solve(Options), 1e-5);

    [Fact]
    public void A_large_problem_gets_its_analytic_optimum_and_prices()
    {
        // Each x is its own k, cut off at 600 by a bound. The sum then fixes the y, which are all alike.
        const int Count = 700;
        var (problem, ks) = (new Problem(), Enumerable.Range(1, Count).ToArray());
        foreach (var k in ks)
        {
            problem.Variable($"x{k}", 100, max: 600.5);
            problem.Variable($"y{k}", 1, min: 0.1);
        }

        problem.Minimize(string.Join(" + ", ks.Select(k => $"(x{k} - {k})^2 + 1 / y{k}")));
        problem.Require("total", string.Join(" + ", ks.Select(k => $"y{k}")) + $" <= {2 * Count}");
        problem.Require("idle", "x1 <= 50");

        var result = problem.Solve(Options with { Method = "auto" });

        Assert.Equal((Status.Optimal, "interior-point"), (result.Status, result.Method));
        Assert.Equal(ks.Sum(k => Math.Pow(Math.Max(0, k - 600.5), 2)) + (Count / 2.0), result.Objective!.Value, 1e-3);
        Assert.Equal(-0.25, result.Constraints["total"].Price!.Value, 1e-5);
        Assert.Equal((false, 0.0), (result.Constraints["idle"].Active, result.Constraints["idle"].Price));
        Assert.Equal(100, result.Bounds.Count);
        Assert.Equal(-199, result.Bounds["x700"].Price!.Value, 1e-3);
    }

    [Theory]
    [InlineData("x1^2", 0, true)]
    [InlineData("-x1^2", 0, false)]
    [InlineData("x1^3", 0, false)]
    [InlineData("(x1 - 0.01)^2", 0, false)]
    [InlineData("x1^2", 0.5, false)]
    public void The_large_verdict_trusts_nothing_that_it_is_offered(string first, double offeredPrice, bool isOptimal)
    {
        var others = Enumerable.Range(2, NumericProblem.LargeSize).Select(k => $" + x{k}^2");
        var objective = "1 + " + first + string.Concat(others);
        var benchmark = new Benchmark(objective, new double[NumericProblem.LargeSize + 1], 0, "x2 <= 1");
        var compiled = ProblemCompiler.Compile(benchmark.Formulas());
        var space = DesignSpace.Over(new(compiled, new EvaluationBudget(null, 1, null, default)), FreeVariables.Of(compiled));
        var point = space.Evaluate(space.Free.Start);

        var verdict = Verdict.Of(
            space, point, new Scales(space, point.X).Values, new(Multipliers: ([1, offeredPrice], new double[space.Size])));

        Assert.Equal(isOptimal ? Status.Optimal : Status.Feasible, verdict.Status);
    }

    [Theory]
    [InlineData("x[i]^2 + y[i]^4 - 0.01 * y[i]^2", null, -0.005 * 0.005)]
    [InlineData("x[i]^2 - y[i]^2", "x[i]^2 + y[i]^2 <= 1", -1)]
    [InlineData("(x[i] - i / 100)^4 + y[i]^4", null, 0)]
    public void A_large_search_leaves_a_saddle_s_ridge_and_finishes_a_flat_bowl(string term, string? rule, double each)
    {
        var result = Pairs(term, rule, ("0.5", null, null), ("0", null, null)).Solve(Options);

        Assert.Equal(Status.Optimal, result.Status);
        Assert.Equal(each, result.Objective!.Value / 400, 1e-9);
    }

    [Fact]
    public void A_large_optimum_among_equally_good_designs_is_certified_and_priced()
    {
        var result = Pairs("x[i] * y[i]", "log(x[i]) + log(y[i]) >= i / 400", ("3", "0.5", "9"), ("2", "0.2", "4"))
            .Solve(Options);

        Assert.Equal(Status.Optimal, result.Status);
        Assert.Equal(Math.Exp(0.5), result.Constraints["rule[200]"].Price!.Value, 1e-5);
    }

    [Fact]
    public void A_search_that_jams_among_close_limits_frees_itself()
    {
        // The largest convex cam takes each radius as far out as the two before it allow.
        const int Count = 1000;
        const double Angle = 0.4 * Math.PI / (Count + 1);
        List<double> radii = [1, 1];
        while (radii.Count < Count)
        {
            var straight = 1 / ((2 * Math.Cos(Angle) / radii[^1]) - (1 / radii[^2]));
            radii.Add(Math.Min(Math.Min(straight, 2), radii[^1] + (1.5 * Angle)));
        }

        var problem = new Problem();
        problem.Parameter("n", Count);
        problem.Parameter("d", Angle);
        problem.VariableArray("r", "n", "1.5", "1", "2");
        problem.Maximize("sum(r[i] for i in 1..n) / n");
        problem.Require("first", "r[1] + r[2] <= 2.000000001");
        problem.RequireEach("convex", "i in 2..n - 1", "2 * r[i - 1] * r[i + 1] * cos(d) <= r[i] * (r[i - 1] + r[i + 1])");
        problem.RequireEach("slope", "i in 2..n", "-1.5 <= (r[i] - r[i - 1]) / d <= 1.5");

        var result = problem.Solve(Options);

        Assert.Equal(radii.Average(), result.Objective!.Value, 1e-5);
        Assert.InRange(result.Iterations, 1, 300);
    }

    [Fact]
    public void A_large_runaway_that_rounding_stops_is_unbounded()
    {
        var problem = new Problem();
        problem.VariableArray("x", "2000", "1", min: "0");
        problem.Maximize("sum(x[i] for i in 1..2000)");
        problem.RequireEach("up", "i in 1..1999", "x[i + 1] >= x[i]");

        Assert.Equal(Status.Unbounded, problem.Solve(Options).Status);
    }

    [Fact]
    public void Corners_do_not_stop_a_large_search()
    {
        var result = Pairs("(x[i] - sin(i))^2 + y[i]^2 + abs(x[i] - y[i])", null, ("1", null, null), ("0", null, null))
            .Solve(Options);

        // The corner holds each pair together, halfway between sin(i) and 0.
        Assert.Equal(Status.Optimal, result.Status);
        Assert.Equal(Math.Sin(3) / 2, result["y[3]"], 1e-5);
    }

    [Fact]
    public void A_variable_that_the_barrier_pushed_onto_a_plateau_is_brought_back()
    {
        var result = new Benchmark("1 - 0.01 * x1 * exp(-x1)", [30], 1 - (0.01 / Math.E)) { Min = 0 }.Formulas().Solve(Options);

        Assert.Equal(1, result["x1"], 1e-3);
    }

    [Fact]
    public void A_large_objective_that_has_only_levelled_out_is_not_optimal()
    {
        // The first term falls for ever, and by less than any threshold beyond 40.
        var others = Enumerable.Range(2, NumericProblem.LargeSize).Select(k => $" + x{k}^2");
        var benchmark = new Benchmark("1 + exp(-x1)" + string.Concat(others), [40, .. new double[NumericProblem.LargeSize]], 0);
        var compiled = ProblemCompiler.Compile(benchmark.Formulas());
        var space = DesignSpace.Over(new(compiled, new EvaluationBudget(null, 1, null, default)), FreeVariables.Of(compiled));
        var point = space.Evaluate(space.Free.Start);

        var verdict = Verdict.Of(
            space, point, new Scales(space, point.X).Values, new(Multipliers: ([1], new double[space.Size])));

        Assert.Equal((Status.Feasible, true), (verdict.Status, verdict.Gap?.IsPlateau));
    }

    [Fact]
    public void A_long_chain_of_equalities_takes_as_few_steps_as_a_short_one()
    {
        // COPS, "Hanging chain". The continuous optimum is 5.06848.
        var problem = new Problem();
        problem.Parameter("n", 20_000);
        problem.VariableArray("y", "n + 1", "1 + 8 * (i - 1) / n * ((i - 1) / (2 * n) - 0.25)", min: "-10");
        problem.VariableArray("u", "n + 1", "8 * ((i - 1) / n - 0.25)");
        problem.Minimize("sum(y[i] * sqrt(1 + u[i]^2) + y[i + 1] * sqrt(1 + u[i + 1]^2) for i in 1..n) / (2 * n)");
        problem.RequireEach("end", "i in 0..1", "y[1 + i * n] == 1 + 2 * i");
        problem.RequireEach("rise", "i in 1..n", "y[i + 1] - y[i] == (u[i] + u[i + 1]) / (2 * n)");
        problem.Require("length", "sum(sqrt(1 + u[i]^2) + sqrt(1 + u[i + 1]^2) for i in 1..n) / (2 * n) == 4");

        var result = problem.Solve(Options with { MaxEvaluations = 40 });

        Assert.Equal(Status.Optimal, result.Status);
        Assert.Equal(5.06848, result.Objective!.Value, 1e-5);
    }

    [Fact]
    public void Endless_descent_along_a_curve_is_unbounded() =>
        Assert.Equal(
            Status.Unbounded, new Benchmark("x2 - 2 * x1", [0, 3], 0, "x2 >= sqrt(1 + x1^2)").Formulas().Solve(Options).Status);

    [Fact]
    public void Conflicting_constraints_are_infeasible() =>
        Assert.Equal(
            Status.Infeasible,
            new Benchmark("x1", [3, 1], 0, "x1^2 + x2^2 <= 1", "x1 + x2 >= 2").Formulas().Solve(Options).Status);

    private static Problem Pairs(string term, string? rule, params (string Start, string? Min, string? Max)[] arrays)
    {
        var problem = new Problem();
        foreach (var (name, (start, min, max)) in "xy".Zip(arrays))
        {
            problem.VariableArray($"{name}", "400", start, min, max);
        }

        problem.Minimize($"sum({term} for i in 1..400)");
        if (rule is not null)
        {
            problem.RequireEach("rule", "i in 1..400", rule);
        }

        return problem;
    }
}
