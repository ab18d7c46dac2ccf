using CsCheck;

namespace Leeway.Tests.Methods;

public class SqpTests
{
    private static readonly SolveOptions Quick = new() { Depth = Depth.None };

    public static TheoryData<string> Names => [.. Benchmark.All.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    public void Formulas_reach_the_known_optimum(string name) =>
        Benchmark.All[name].AssertSolved(Benchmark.All[name].Formulas().Solve(Quick), 1e-7);

    [Theory]
    [MemberData(nameof(Names))]
    public void The_optimum_does_not_depend_on_units(string name) =>
        Gen.Int[-9, 9].Array[Benchmark.All[name].Start.Length].ForAll(
            10,
            powers => Benchmark.All[name].AssertSolved(
                Benchmark.All[name].Formulas([.. powers.Select(power => Math.Pow(10, power))]).Solve(Quick), 1e-7));

    [Theory]
    [MemberData(nameof(Names))]
    public void A_black_box_reaches_it_within_the_bounds_and_is_never_asked_twice(string name)
    {
        var benchmark = Benchmark.All[name];
        var (problem, model) = benchmark.Hidden();

        var result = problem.Solve(Quick);

        benchmark.AssertSolved(result, 1e-5);
        Assert.All(model.Requests.SelectMany(x => x), value => Assert.InRange(value, benchmark.Min, benchmark.Max));
        Assert.Equal(model.Requests.Count, model.Requests.Select(x => string.Join(' ', x)).Distinct().Count());
        Assert.Equal(model.Requests.Count, result.Evaluations.Search);
    }

    [Theory]
    [InlineData(1e-14)]
    [InlineData(1e14)]
    public void The_size_of_the_objective_does_not_matter(double factor)
    {
        var objective = FormattableString.Invariant($"{factor:R} * (1 + (x1 - 2)^2 + 5 * (x2 - x1^2)^2)");
        var result = new Benchmark(objective, [-1, 3], 0).Formulas().Solve(Quick);

        Assert.Equal(Status.Optimal, result.Status);
        Assert.Equal(4, result["x2"], 1e-5);
    }

    [Fact]
    public void A_start_that_is_zero_in_disguise_does_not_pin_its_variable()
    {
        var result = new Benchmark("x2", [-3e-17, 2e-17], 0, "x2 >= (x1 - 1)^2 - 1", "x2 >= (x1 + 3)^2 - 9")
            .Formulas().Solve(Quick);

        // The slopes -2 and 6 balance with weights 3/4 and 1/4.
        Assert.Equal(0.75, result.Constraints["c1"].Price!.Value, 1e-8);
        Assert.Equal(0.25, result.Constraints["c2"].Price!.Value, 1e-8);
    }

    [Fact]
    public void A_step_into_an_undefined_region_is_shortened() =>
        new Benchmark("100 * x1 - log(x1)", [5], 1 + Math.Log(100)).Verify();

    [Fact]
    public void Redundant_equalities_do_no_harm() =>
        new Benchmark("x1^2 + x2^2 + x3^2", [4, 0, 1], 3, "x1 + x2 == 2", "x2 + x3 == 2", "x1 == x3", "x1 + x2 + x3 == 3")
            .Verify();

    [Fact]
    public void Tangents_that_cannot_be_met_are_approached() =>
        (new Benchmark("x1", [0.01], 3, "x1^2 >= 9") { Min = 0, Max = 4 }).Verify();

    [Fact]
    public void An_infinite_slope_at_a_bound_is_optimal_but_has_no_price()
    {
        var result = (new Benchmark("3 * sqrt(x1) + (x2 - x1 - 1)^2", [2, 2], 0) { Min = 0 }).Formulas().Solve(Quick);

        Assert.Equal((Status.Optimal, 0.0), (result.Status, result["x1"]));
        Assert.Null(result.Bounds["u1"].Price);
    }

    [Theory]
    [InlineData("5 * abs(x2 - x1) + (x1 - 1)^2 + (x2 - 3)^2", 2)]
    [InlineData("hypot(x1 - 1, x2 - 1) + 0.5 * x2", 0.5)]
    [InlineData("max(x1^2 + x2^4, (2 - x1)^2 + (2 - x2)^2, 2 * exp(x2 - x1))", 1.9522245)]
    public void An_optimum_on_a_crease_is_reached(string objective, double best)
    {
        var benchmark = new Benchmark(objective, [-2, 2.5], best);

        Assert.Equal(best, benchmark.Formulas().Solve(Quick).Objective!.Value, 1e-6);
        Assert.Equal(best, benchmark.Hidden().Problem.Solve(Quick).Objective!.Value, 1e-5);
    }

    [Fact]
    public void A_constraint_with_a_crease_has_the_right_price()
    {
        // With limit b the corner is x1 = x2 = b / 2, worth -1.5 b.
        var result = new Benchmark("-x1 - 2 * x2", [0.1, 0.2], -3, "max(x1 + x2, 3 * x2 - x1) <= 2").Formulas().Solve(Quick);

        Assert.Equal(-1.5, result.Constraints["c1"].Price!.Value, 1e-4);
    }
}
