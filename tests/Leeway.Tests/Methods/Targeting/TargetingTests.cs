namespace Leeway.Tests.Methods.Targeting;

public class TargetingTests
{
    public static TheoryData<string> Benchmarks => [.. Benchmark.All.Keys];

    [Theory]
    [MemberData(nameof(Benchmarks))]
    public void Published_problems_are_solved_as_formulas_and_as_black_boxes(string name)
    {
        var benchmark = Benchmark.All[name];

        benchmark.AssertSolved(Solve(benchmark.Formulas()), 1e-7);
        benchmark.AssertSolved(Solve(benchmark.Hidden().Problem), 1e-5);
    }

    [Fact]
    public void The_path_does_not_depend_on_units()
    {
        var benchmark = Benchmark.All["hs14"];
        IEnumerable<double> Path(double[]? units) =>
            Solve(benchmark.Formulas(units)).Targeting!.History.Take(6).Select(step => Math.Round(step.Objective!.Value, 6));

        Assert.Equal(Path(null), Path([1e6, 1e-5]));
    }

    [Fact]
    public void Sixty_variables_meet_sixty_windows_with_no_objective()
    {
        var problem = new Problem();
        problem.VariableArray("x", [.. Enumerable.Repeat(1.0, 60)]);
        problem.RequireEach("square", "i in 1..60", "i + 1 <= x[i]^2 <= i + 1.01");
        var result = Solve(
            problem, new() { ConstraintWeights = new Dictionary<string, double> { ["square"] = 2, ["square[7]"] = 3 } });

        Assert.Equal((Status.Feasible, StopReason.Converged), (result.Status, result.Stop));
        Assert.All(result.Targeting!.History, step => Assert.Equal((TargetingMode.Select, 1), (step.Mode, step.Guess)));
        Assert.InRange(Math.Pow(result["x[60]"], 2), 61, 61.01);
    }

    [Theory]
    [InlineData(1, 2)]
    [InlineData(3, 1.5)]
    public void Windows_that_cannot_both_be_met_give_the_weighted_least_squares_point(double weight, double best)
    {
        // The least of weight · (x - 1)² + (3 - x)².
        var problem = new Problem();
        problem.Variable("x", 7);
        problem.Require("low", "0 <= x <= 1");
        problem.Require("high", "3 <= x <= 4");
        problem.Require("easy", "x >= -5");
        var result = Solve(problem, new() { ConstraintWeights = new Dictionary<string, double> { ["low"] = weight } });

        Assert.Equal(Status.Infeasible, result.Status);
        Assert.Equal(best, result["x"], 1e-5);
        Assert.Equal(["low", "high"], result.Targeting!.Misses.Keys);
        Assert.Equal([best - 1, best - 3], result.Targeting.Misses.Values.Select(miss => Math.Round(miss, 4)));
    }

    [Fact]
    public void Windows_that_overlap_only_at_their_edges_are_met()
    {
        var problem = new Problem();
        problem.Variable("x", -20);
        problem.Variable("y", 5);
        problem.Require("a", "0 <= x <= 10");
        problem.Require("b", "0 <= y <= 10");
        problem.Require("c", "19.9 <= x + y <= 40");
        var result = Solve(problem, new() { OtherGuesses = 0 });

        Assert.InRange(result.Targeting!.History[^1].Values["c"], 19.8999, 20.0001);
        Assert.Empty(result.Targeting.Misses);
    }

    [Fact]
    public void A_heavier_variable_moves_less()
    {
        var problem = new Problem();
        problem.Variable("x", 1);
        problem.Variable("y", 1);
        problem.Require("sum", "x + y == 2.5");
        var result = Solve(problem, new() { VariableWeights = new Dictionary<string, double> { ["x"] = 4 } });

        Assert.Equal(1.1, result["x"], 1e-6);
        Assert.Equal(1.4, result["y"], 1e-6);
    }

    [Fact]
    public void A_variable_s_step_is_the_difference_step_and_is_reversed_where_a_run_fails()
    {
        var (problem, model) = Cube(2, x => x <= 2);
        problem.Variables[0].Step = 0.01;

        Assert.Equal(Math.Cbrt(2), Solve(problem)["x"], 1e-6);
        Assert.Equal([2.01, 1.99], model.Requests.Select(x => Math.Round(x[0], 9)).SkipWhile(x => x != 2.01).Take(2));
    }

    [Fact]
    public void A_first_guess_that_fails_is_recovered_from()
    {
        var result = Solve(Cube(3, x => x <= 2).Problem);

        Assert.Equal(Math.Cbrt(2), result["x"], 1e-6);
        Assert.True(result.Evaluations.Failed > 0);
    }

    [Fact]
    public void A_model_that_works_at_one_design_only_ends_the_run_honestly()
    {
        var result = Solve(Cube(2, x => x == 2).Problem);

        Assert.Equal((Status.Infeasible, StopReason.ModelFailed), (result.Status, result.Stop));
    }

    [Fact]
    public void Updating_the_partials_saves_runs()
    {
        int Runs(bool updates)
        {
            var names = Enumerable.Range(0, 8).Select(j => $"x{j}").ToArray();
            var problem = new Problem();
            var model = new RecordingModel(
                names, names, x => [.. x.Select((value, j) => value + (0.05 * value * x[(j + 1) % 8]))]);
            problem.Model("m", model, names.ToDictionary(name => name));
            foreach (var (j, name) in names.Index())
            {
                problem.Variable(name, 5);
                problem.Require(name, $"m.{name} == {5 + j}");
            }

            var result = Solve(problem, new() { UpdatePartials = updates });
            Assert.Equal(Status.Feasible, result.Status);
            return result.Evaluations.Search;
        }

        Assert.InRange(Runs(true), 1, 0.8 * Runs(false));
    }

    [Fact]
    public void Another_guess_gets_past_a_local_least_squares_point()
    {
        // x³ - 3x has a local minimum of -2 at 1, and reaches -3 only beyond a hump at -1.
        var problem = new Problem();
        problem.Variable("x", -0.8);
        problem.Require("deep", "x^3 - 3 * x == -3");
        var last = Solve(problem).Targeting!.History[^1];

        Assert.True(last.Guess > 1);
        Assert.Equal(-2.1038034, last.Variables["x"], 1e-6);
    }

    [Fact]
    public void Starting_in_optimise_mode_leaves_out_select_mode()
    {
        var result = Solve(Benchmark.All["hs14"].Formulas(), new() { StartOptimizing = true });

        Benchmark.All["hs14"].AssertSolved(result, 1e-7);
        Assert.DoesNotContain(result.Targeting!.History, step => step.Mode == TargetingMode.Select);
    }

    [Fact]
    public void A_limit_on_either_mode_ends_the_run()
    {
        var selecting = Solve(Benchmark.All["hs10"].Formulas(), new() { SelectIterations = 2 });
        var optimising = Solve(Benchmark.All["hs12"].Formulas(), new() { OptimizeIterations = 1 });

        Assert.Equal((Status.Infeasible, StopReason.Budget, 2), (selecting.Status, selecting.Stop, selecting.Iterations));
        Assert.Contains("select mode took its limit of 2 iterations", selecting.Message);
        Assert.Equal((Status.Feasible, StopReason.Budget, 1), (optimising.Status, optimising.Stop, optimising.Iterations));
    }

    [Fact]
    public void Any_budget_is_kept_and_nothing_false_is_claimed()
    {
        var benchmark = Benchmark.All["hs14"];
        for (var budget = 1; budget < 60; budget += 3)
        {
            var (problem, model) = benchmark.Hidden();
            var result = problem.Solve(new() { Method = "targeting", Depth = Depth.None, MaxEvaluations = budget });

            Assert.InRange(model.Requests.Count, 1, budget);
            Assert.True(result.Stop == StopReason.Budget || Math.Abs(result.Objective!.Value - benchmark.Best) < 1e-5);
            Assert.Equal(result.Status != Status.Infeasible, result.Constraints.Values.All(constraint => constraint.Met));
        }
    }

    [Fact]
    public void Wrong_settings_are_refused_before_any_run()
    {
        var (problem, model) = Cube(2, _ => true);
        string Cause(TargetingOptions options) => Assert.Throws<ProblemException>(() => Solve(problem, options)).Message;

        Assert.Contains("no objective", Cause(new() { StartOptimizing = true }));
        Assert.Contains("at least 1", Cause(new() { SelectIterations = 0 }));
        Assert.Contains("a weight must be", Cause(new() { ObjectiveWeight = double.NaN }));
        Assert.Contains(
            "did you mean 'cube'", Cause(new() { ConstraintWeights = new Dictionary<string, double> { ["cubes"] = 1 } }));
        Assert.Throws<ProblemException>(() => problem.Variables[0].Step = 0);
        problem.VariableArray("many", new double[2000]);
        Assert.Contains("at most 2000", Cause(new()));
        Assert.Empty(model.Requests);
    }

    [Theory]
    [InlineData("1.99 <= m.y <= 2.01", "targeting")]
    [InlineData("1 <= m.y <= 3", "sqp")]
    [InlineData("1.99 <= x^3 <= 2.01", "sqp")]
    public void Auto_chooses_targeting_for_a_model_far_outside_a_narrow_window(string rule, string method)
    {
        var result = Cube(2, _ => true, rule).Problem.Solve(new() { Depth = Depth.None });

        Assert.Equal((Status.Feasible, method), (result.Status, result.Method));
    }

    [Fact]
    public void Auto_falls_back_on_select_mode_when_sqp_ends_infeasible()
    {
        var result = Cube(-0.9, _ => true, "m.y - 3 * x == -3").Problem.Solve(new() { Depth = Depth.None });

        Assert.Equal(-2.1038034, result["x"], 1e-5);
        Assert.Contains(result.Notes, note => note.Contains("select mode", StringComparison.Ordinal));
    }

    private static Result Solve(Problem problem, TargetingOptions? options = null) =>
        problem.Solve(new() { Method = "targeting", Depth = Depth.None, Targeting = options ?? new() });

    private static (Problem Problem, RecordingModel Model) Cube(double start, Func<double, bool> works, string rule = "m.y == 2")
    {
        var (problem, model) = (new Problem(), new RecordingModel(["x"], ["y"], x => works(x[0]) ? [Math.Pow(x[0], 3)] : null));
        problem.Variable("x", start);
        problem.Model("m", model, new Dictionary<string, string> { ["x"] = "x" });
        problem.Require("cube", rule);
        return (problem, model);
    }
}
