using Leeway.Numerics;
using static System.FormattableString;

namespace Leeway.Tests.Search;

/// <summary>Listed variables in formulas, against brute force.</summary>
public class ListedFormulaTests
{
    private static readonly double[] Stock = [0.5, 0.8, 1.7, 2, 4.5];
    private static readonly double[] Areas = [3, 1.5, 4, 2.2, 6, 2.2];
    private static readonly double[] Inertias = [5, 1, 4.5, 3.9, 14, 2];

    /// <summary>Every design of <see cref="Listed"/>, as n, s, h, area and inertia.</summary>
    private static IEnumerable<double[]> Designs =>
        from n in Enumerable.Range(1, 6)
        from s in Stock
        from h in Enumerable.Range(0, 5)
        from row in Enumerable.Range(0, Areas.Length)
        select new[] { n, s, 1 + (0.25 * h), Areas[row], Inertias[row] };

    [Fact]
    public void A_linear_problem_has_the_optimum_the_runners_up_and_the_leeway_of_brute_force() => Seeded(25, random =>
    {
        var (cost, first, second) = (Sum(random), Sum(random), Sum(random));
        var (least, most) = (random.Between(-12, 6), random.Between(-6, 12));
        var problem = Listed();
        problem.Minimize(cost.Text);
        problem.Require("first", Invariant($"{first.Text} >= {least}"));
        problem.Require("second", Invariant($"{second.Text} <= {most}"));
        var result = problem.Solve(new() { Loss = Loss.Absolute(2) });

        var feasible = Designs.Where(x => first.Of(x) >= least && second.Of(x) <= most).OrderBy(cost.Of).ToList();
        AssertBest(feasible.Select(cost.Of), result);
        Assert.Equal(
            feasible.Skip(1).Take(5).Select(cost.Of), result.Listed!.RunnersUp.Select(other => other.Objective!.Value), Close);
        Assert.Equal(
            feasible.Where(x => cost.Of(x) <= result.Objective + 2).Select(x => x[3]).Distinct().Order(),
            result.Listed.Values["tube"].Where(row => row.Readjusted).Select(row => Areas[row.Row![0] - 'A']).Distinct().Order());
    });

    [Fact]
    public void A_problem_with_many_dips_is_proved_by_enumeration() => Seeded(25, random =>
    {
        var (angle, gap, pole) = (Sum(random), Sum(random), Sum(random));
        var problem = Listed();
        problem.Minimize($"cos({angle.Text}) * abs({gap.Text}) + ({pole.Text})^-1 + ({gap.Text})^3 / 500 - s^(h - n / 3)");
        problem.Require("root", $"sqrt({pole.Text}) * sin({gap.Text}) >= 0.3");

        AssertBest(
            from x in Designs
            where Math.Sqrt(pole.Of(x)) * Math.Sin(gap.Of(x)) >= 0.3
            select (Math.Cos(angle.Of(x)) * Math.Abs(gap.Of(x))) + (1 / pole.Of(x)) + (Math.Pow(gap.Of(x), 3) / 500)
                - Math.Pow(x[1], x[2] - (x[0] / 3)),
            problem.Solve(new() { Depth = Depth.None }));
    });

    [Fact]
    public void Jumps_and_tables_are_bounded_on_the_right_side() => Seeded(20, random =>
    {
        var (first, second) = (Sum(random), Sum(random));
        var problem = Listed();
        problem.Table("curve", ("x", [1, 2.5, 4, 6]), ("y", [3, -3, 0, 4]));
        problem.Minimize(
            $"if(n >= 3, {first.Text}, floor({second.Text})) + ceil(h / 0.25 / n) + interpolate(curve.x, curve.y, n)");
        double[] curve = [3, -1, -2, 0, 2, 4];

        AssertBest(
            from x in Designs
            select (x[0] >= 3 ? first.Of(x) : Math.Floor(second.Of(x))) + Math.Ceiling(x[2] / 0.25 / x[0]) + curve[(int)x[0] - 1],
            problem.Solve(new() { Depth = Depth.None }));
    });

    [Fact]
    public void A_convex_problem_is_proved_by_branch_and_bound() => Seeded(25, random =>
    {
        var (cost, miss, load) = (Sum(random), Sum(random), Sum(random));
        var problem = Listed();
        problem.Variable("t", 1);
        problem.Minimize($"{cost.Text} + t^2 + ({miss.Text} - t)^2");
        problem.Require("load", $"({load.Text})^2 + 9 / tube.inertia <= 4");
        var result = problem.Solve(new() { Depth = Depth.None });

        // The best t is half of the miss.
        AssertBest(
            Designs.Where(x => Math.Pow(load.Of(x), 2) + (9 / x[4]) <= 4).Select(x => cost.Of(x) + (Math.Pow(miss.Of(x), 2) / 2)),
            result);
    });

    [Fact]
    public void A_geometric_program_is_proved_by_branch_and_bound() => Seeded(12, random =>
    {
        var (price, limit) = (random.Between(0.1, 3), random.Between(0.1, 1.5));
        var problem = Listed();
        problem.Variable("t", 1, min: 1e-3, max: 1e3);
        problem.Minimize(Invariant($"n * tube.area * s * t + {price} * h^3 / t"));
        problem.Require("sag", Invariant($"3 / (n * tube.inertia) + 2 / sqrt(s) <= {limit} * h * n^0.3"));
        var result = problem.Solve(new() { Depth = Depth.None });

        AssertBest(
            from x in Designs
            where (3 / (x[0] * x[4])) + (2 / Math.Sqrt(x[1])) <= limit * x[2] * Math.Pow(x[0], 0.3)
            select 2 * Math.Sqrt(x[0] * x[3] * x[1] * price * Math.Pow(x[2], 3)),
            result);
    });

    [Fact]
    public void Lots_with_a_fixed_charge_cost_what_dynamic_programming_says_and_a_cut_search_brackets_it()
    {
        var random = new SeededGenerator(3);
        double[] demand = [.. Enumerable.Range(0, 26).Select(_ => Math.Round(random.Between(20, 120)))];
        var problem = new Problem();
        problem.Parameter("n", demand.Length);
        problem.ParameterArray("demand", demand);
        problem.VariableArray("made", "n", "0", min: "0");
        problem.VariableArray("runs", "n", "0", min: "0", max: "1").ToList().ForEach(each => each.WholeNumbers());
        problem.DefineArray("stock", "n", "sum(made[k] - demand[k] for k in 1..i)");
        problem.Minimize("sum(200 * runs[i] + stock[i] for i in 1..n)");
        problem.RequireEach("served", "i in 1..n", "stock[i] >= 0");
        problem.RequireEach("charged", "i in 1..n", "made[i] <= 2000 * runs[i]");

        var least = new double[demand.Length + 1];
        for (var end = 1; end < least.Length; end++)
        {
            least[end] = Enumerable.Range(0, end).Min(run => least[run] + 200 + demand[run..end].Select((d, k) => d * k).Sum());
        }

        AssertBest([least[^1]], problem.Solve(new() { Depth = Depth.None }));
        var cut = problem.Solve(new() { Depth = Depth.None, MaxNodes = 50 });
        Assert.Equal((Status.Feasible, StopReason.Budget, ListedProof.Gap), (cut.Status, cut.Stop, cut.Listed!.Proof));
        Assert.InRange(least[^1], cut.Listed.Bound!.Value, cut.Objective!.Value + 1e-6);
    }

    [Theory]
    [InlineData("n == 2.6", 0.5, 3)]
    [InlineData("n^2 <= 8.5", 0.6, 3)]
    [InlineData("0.1 * n <= 0.3", null, 3)]
    public void A_tolerance_lets_a_listed_value_in(string rule, double? tolerance, double expected)
    {
        var problem = new Problem();
        var n = problem.Variable("n", 0, 0, 9).WholeNumbers();
        problem.Maximize("n");
        problem.Require("rule", rule, tolerance);

        Assert.Equal(expected, problem.Solve()[n]);
    }

    [Theory]
    [InlineData("-n", Status.Unbounded)]
    [InlineData("-n^2", Status.Unbounded)]
    [InlineData("(n - 1234.4)^2 + 1", Status.Optimal)]
    public void A_whole_number_needs_no_bounds(string objective, Status status)
    {
        var problem = new Problem();
        var n = problem.Variable("n", 3).WholeNumbers();
        problem.Minimize(objective);
        var result = problem.Solve();

        Assert.Equal(status, result.Status);
        Assert.True(status == Status.Unbounded ? result.Runaways["n"] == 1 : result[n] == 1234, result.Message);
    }

    [Fact]
    public void An_infeasible_problem_ends_on_the_design_that_comes_nearest()
    {
        var problem = new Problem();
        var (x, n) = (problem.Variable("x", 1, 0, 3), problem.Variable("n", 1, 0, 4).WholeNumbers());
        problem.Minimize("x + n");
        problem.Require("large", "x + n >= 9");
        var result = problem.Solve();

        Assert.Equal((Status.Infeasible, ListedProof.Proved, 3, 4), (result.Status, result.Listed!.Proof, result[x], result[n]));
        Assert.Equal(-2, result.Conflict!.Constraints["large"]!.Value, 1e-6);
    }

    [Fact]
    public void The_sample_of_the_docs_picks_the_lighter_tube()
    {
        var problem = new Problem();
        problem.Table("tubes", ("area", [454, 707, 906]), ("inertia", [1.9e5, 2.8e5, 5.9e5]));
        var tube = problem.Choice("tube", "tubes", start: "large", rowNames: ["small", "thick", "large"]);
        var bays = problem.Variable("bays", start: 2, min: 1, max: 6).WholeNumbers();
        problem.Minimize(x => (0.07 * x[tube["area"]]) + (14 * x[bays]));
        problem.Require("buckling", "tube.inertia * bays^2 >= 1.5e6");

        var result = problem.Solve();

        Assert.Equal(("small", 3, 454), (result.Choices["tube"], result[bays], result["tube.area"]));
    }

    private static bool Close(double expected, double actual) => Math.Abs(expected - actual) <= 1e-6 * (1 + Math.Abs(expected));

    private static void Seeded(int count, Action<SeededGenerator> check) =>
        Assert.All(Enumerable.Range(0, count), seed => check(new((ulong)seed)));

    private static Problem Listed()
    {
        var problem = new Problem();
        problem.Variable("n", 2, 1, 6).WholeNumbers();
        problem.Variable("s", 2).OneOf(Stock);
        problem.Variable("h", 1, 1, 2).InIncrements(0.25);
        problem.Table("tubes", ("area", Areas), ("inertia", Inertias));
        problem.Choice("tube", "tubes", "A", ["A", "B", "C", "D", "E", "F"]);
        return problem;
    }

    /// <summary>A random weighted sum of a design's numbers.</summary>
    private static (string Text, Func<double[], double> Of) Sum(SeededGenerator random)
    {
        string[] names = ["n", "s", "h", "tube.area", "tube.inertia"];
        var weights = Array.ConvertAll(names, _ => random.Between(-1.5, 1.5));
        return (string.Join(" + ", names.Zip(weights, (name, weight) => Invariant($"({weight}) * {name}"))),
            x => Vectors.Dot(weights, x));
    }

    private static void AssertBest(IEnumerable<double> feasible, Result result)
    {
        var best = feasible.Append(double.PositiveInfinity).Min();
        Assert.True(result.Listed!.Proof == ListedProof.Proved, result.Message);
        Assert.Contains(result.Status, double.IsFinite(best) ? [Status.Optimal] : (Status[])[Status.Infeasible, Status.Failed]);
        Assert.True(!double.IsFinite(best) || Close(best, result.Objective!.Value), Invariant($"{result.Objective}, not {best}"));
    }
}
