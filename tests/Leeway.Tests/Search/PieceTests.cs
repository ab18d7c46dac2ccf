using CsCheck;

namespace Leeway.Tests.Search;

public class PieceTests
{
    private static readonly SolveOptions SearchOnly = new() { Depth = Depth.None };

    [Theory]
    [InlineData("1200 * if(x >= 500, 9, 10) + 60000 / x + x", 100, 500)]
    [InlineData("1200 * if(x < 500, 10, if(x < 900, 9.99, 8)) + 60000 / x + x", 100, 900)]
    [InlineData("50 * ceil(x / 40) * 1000 / x + 9000 / x + x", 33, 80)]
    [InlineData("(round(x) - 800)^2 + x / 1000", 12, 799.5)]
    [InlineData("if(x == 250, 0, 5) + x / 100", 700, 250)]
    public void The_best_design_is_exactly_on_a_jump(string objective, double start, double best)
    {
        var result = Of(objective, (start, 10, 3000)).Solve(SearchOnly);

        Assert.Equal((Status.Optimal, best), (result.Status, result["x"]));
        Assert.Contains(result.Notes, note => note.Contains("exactly on the jump of"));
    }

    [Fact]
    public void A_design_stays_short_of_a_jump_that_it_may_not_reach()
    {
        var result = Of("if(x < 5, 20 - x, 30)", (1, 0, 9)).Solve(SearchOnly);

        Assert.Equal(Status.Optimal, result.Status);
        Assert.InRange(result["x"], 5 - 1e-9, Math.BitDecrement(5));
        Assert.Contains(result.Notes, note => note.Contains("just short of the jump of 'x < 5'"));
    }

    [Fact]
    public void A_constraint_s_tolerance_is_not_used_to_get_across_a_jump()
    {
        var problem = Of("floor(x) + x", (7.5, 0, 9));
        problem.Require("least", "x >= 3");

        var result = problem.Solve();

        Assert.Equal((Status.Optimal, 6), (result.Status, result.Objective));
    }

    [Fact]
    public void A_gain_that_needs_two_crossings_is_found()
    {
        var result = Of("(x - 2)^2 + (y - 2)^2 - if(x >= 3 and y >= 4, 9, 0)", (1, 0, 6), (1, 0, 6)).Solve(SearchOnly);

        Assert.Equal((Status.Optimal, 3, 4), (result.Status, result["x"], result["y"]));
    }

    [Fact]
    public void Constraints_that_only_another_piece_meets_are_met()
    {
        var problem = Of("x", (0.5, 0, 90));
        problem.Require("enough", "12 * floor(x) >= 500");

        Assert.Equal(42, problem.Solve(SearchOnly)["x"]);
    }

    [Fact]
    public void Fixed_charges_match_an_enumeration_of_the_plants_that_run() => Gen.Double[10, 200].Array[3].Sample(
        c =>
        {
            string[] names = ["x", "y", "z"];
            var costs = names.Select(
                (name, k) => FormattableString.Invariant($"if({name} > 0, {c[k]} + {k + 1} * {name}^2 / 50, 0)"));
            var problem = Of(string.Join(" + ", costs), (30, 0, 100), (30, 0, 100), (30, 0, 100));
            problem.Require("demand", "x + y + z == 90");
            var best = Enumerable.Range(1, 7).Select(set => Enumerable.Range(0, 3).Where(k => ((set >> k) & 1) == 1).ToList())
                .Min(running => running.Sum(k => c[k]) + (90 * 90 / running.Sum(k => 50.0 / (k + 1))));

            var result = problem.Solve(SearchOnly);

            Assert.Equal(Status.Optimal, result.Status);
            Assert.Equal(best, result.Objective!.Value, 1e-5);
        },
        seed: "0000000000a1", iter: 8, threads: 1);

    [Fact]
    public void Ranges_go_on_across_a_small_jump_and_end_at_a_large_or_narrow_one()
    {
        const string Objective = "10 + x^2 + (y - x)^2 + if(x > 0.2, 0.5, 0) + if(x < -0.3, 2, 0) + if(0.501 < y < 0.502, 9, 0)";

        var leeway = Of(Objective, (0.1, -9, 9), (0.3, -9, 9)).Solve(new() { Loss = Loss.Absolute(1) }).Leeway;

        Assert.Equal(-0.3, leeway.Alone["x"].Low!.Value!.Value, 1e-7);
        Assert.Equal(0.5, leeway.Alone["x"].High!.Value!.Value, 1e-7);
        Assert.Equal(0.501, leeway.Alone["y"].High!.Value!.Value, 1e-7);
        Assert.Equal(Math.Sqrt(0.5), leeway.Readjusted["x"].High!.Value!.Value, 1e-5);
        Assert.InRange(leeway.Readjusted["x"].Low!.Value!.Value, -0.3, -0.3 + 1e-7);
        Assert.InRange(leeway.Box["x"].Low, -0.3, 0);
    }

    [Fact]
    public void An_end_that_a_constraint_limits_is_not_across_a_jump_either() => Gen.Double[1, 4].Sample(
        limit =>
        {
            var objective = FormattableString.Invariant($"9 + (x - 2.4)^2 + (y - 1.2)^2 - if(x^2 + y^2 <= {limit}, 6, 0)");
            var problem = Of(objective, (0, -4, 4), (0, -4, 4));
            problem.Require("c", "x - y <= 0.292");

            var result = problem.Solve(new() { Depth = Depth.Verify });

            var (x, y) = (result.Leeway.Alone["x"].High!.Value!.Value, result["y"]);
            Assert.True((x * x) + (y * y) <= limit);
        },
        seed: "0000000000a1", iter: 20, threads: 1);

    [Fact]
    public void On_a_jump_the_design_moves_with_the_parameter_that_places_it()
    {
        var problem = Of("1200 * if(x >= least, 9, 10) + 60000 / x + x", (100, 10, 3000));
        problem.Parameter("least", 500);

        var sensitivity = problem.Solve().Sensitivity["least"];

        Assert.Equal(1 - (60000.0 / 500 / 500), sensitivity.Objective!.Value, 1e-9);
        Assert.Equal(1, sensitivity.Variables["x"], 1e-9);
    }

    [Theory]
    [InlineData("x", "m.y + if(m.u > 16, 0, 5)", 4, 3)]
    [InlineData("ceil(x)", "m.y - x / 10", 3, 1.7)]
    public void A_jump_may_follow_a_model_or_feed_it(string input, string objective, double x, double best)
    {
        var problem = Of(objective, (1.2, 0, 9), (1, -5, 5));
        problem.Model("m", new Bowl(), new Dictionary<string, string> { ["a"] = input, ["b"] = "y" });

        var result = problem.Solve(SearchOnly);

        Assert.Equal(Status.Optimal, result.Status);
        Assert.Equal(x, result["x"], 1e-5);
        Assert.Equal(best, result.Objective!.Value, 1e-5);
        Assert.InRange(result.Evaluations.Search, 1, 120);
    }

    [Fact]
    public void Any_budget_leaves_a_true_design_and_no_false_claim()
    {
        for (var budget = 1; budget < 16; budget++)
        {
            var result = Of("1200 * if(x >= 500, 9, 10) + 60000 / x + x", (100, 10, 3000))
                .Solve(SearchOnly with { MaxEvaluations = budget });

            var x = result["x"];
            Assert.Equal((x >= 500 ? 10800 : 12000) + (60000 / x) + x, result.Objective!.Value, 1e-9);
            Assert.True(result.Status == Status.Optimal ? x == 500 : result.Stop == StopReason.Budget, result.Message);
        }
    }

    [Fact]
    public void The_best_design_is_exactly_on_a_table_s_row()
    {
        var problem = Of("(y - x / 10)^2 - interpolate(t.x, t.y, x)", (12, 0, 60), (0, -9, 9));
        problem.Table("t", ("x", [0, 20, 40, 60]), ("y", [0, 0.62, 0.78, 0.52]));

        var result = problem.Solve(SearchOnly);

        Assert.Equal((Status.Optimal, 40), (result.Status, result["x"]));
    }

    [Theory]
    [InlineData("sum((x[i] - 2 * sin(i))^2 + 2 * abs(x[i]) for i in 1..n)")]
    [InlineData("sum((x[i] - 2 * sin(i))^2 - 2 * min(x[i], -x[i], 7) for i in 1..n)")]
    [InlineData("sum((x[i] - 2 * sin(i))^2 + interpolate(t.x, t.y, x[i]) for i in 1..n)")]
    public void Corners_work_above_the_size_of_dense_algebra(string objective)
    {
        var problem = new Problem();
        problem.Parameter("n", 620);
        problem.Table("t", ("x", [-3, 0, 3]), ("y", [6, 0, 6]));
        problem.VariableArray("x", "n", "1", "-3", "3");
        problem.Minimize(objective);

        var result = problem.Solve(SearchOnly);

        // Each is the soft threshold of its target.
        Assert.Equal(Status.Optimal, result.Status);
        Assert.All(Enumerable.Range(1, 620), i =>
            Assert.Equal(Math.CopySign(Math.Max(0, Math.Abs(2 * Math.Sin(i)) - 1), Math.Sin(i)), result[$"x[{i}]"], 1e-3));
    }

    private static Problem Of(string objective, params (double Start, double Min, double Max)[] variables)
    {
        var problem = new Problem();
        foreach (var (name, (start, min, max)) in "xyz".Zip(variables))
        {
            problem.Variable(name.ToString(), start, min, max);
        }

        problem.Minimize(objective);
        return problem;
    }

    private sealed class Bowl : Model
    {
        public override IReadOnlyList<string> Inputs => ["a", "b"];

        public override IReadOnlyList<string> Outputs => ["y", "u"];

        public override ModelAnswer Evaluate(IReadOnlyList<double> inputs, CancellationToken cancellation) =>
            ModelAnswer.Of([2 + Math.Pow(inputs[0] - 3, 2) + Math.Pow(inputs[1] - 2, 2), inputs[0] * inputs[0]]);
    }
}
