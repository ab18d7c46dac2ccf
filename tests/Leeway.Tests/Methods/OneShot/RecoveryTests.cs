using static Leeway.Tests.Methods.OneShot.OneShotTests;

namespace Leeway.Tests.Methods.OneShot;

/// <summary>Marches that go wrong, or are cut short.</summary>
public class RecoveryTests
{
    [Fact]
    public void A_solver_that_diverges_after_long_steps_is_started_again_with_shorter_ones()
    {
        var model =
            new LaggingModel(1, 1, u => [Squares(u, 6)]) { Breaks = (x, u) => x[0] - u[0] > 1 && u[0] > 1.5, IsOpen = false };
        var problem = model.Problem(1);
        problem.Minimize("m.f");

        var result = problem.Solve(With(new()));

        AssertMarchedTo(result, 6);
        Assert.InRange(result.OneShot!.Recoveries, 1, 4);
        Assert.Contains(result.Notes, note => note.Contains("shorter steps", StringComparison.Ordinal));
        Assert.Equal(0, model.Living);
    }

    [Fact]
    public void A_start_that_fails_is_left_for_one_near_it()
    {
        var problem = new LaggingModel(1, 1, u => [Squares(u, 3)]) { Breaks = (x, _) => x[0] < 1.01 }.Problem(1);
        problem.Minimize("m.f");

        AssertMarchedTo(problem.Solve(With(new())), 3);
    }

    [Fact]
    public void A_model_that_always_fails_gives_no_design()
    {
        var model = new LaggingModel(1, 1, u => [u[0]]) { Breaks = (_, _) => true };
        var problem = model.Problem(1);
        problem.Minimize("m.f");

        var result = problem.Solve(With(new()));

        Assert.Equal((Status.Failed, StopReason.ModelFailed, 0), (result.Status, result.Stop, model.Living));
    }

    [Fact]
    public void Where_the_march_keeps_failing_SQP_takes_over_and_the_result_says_so()
    {
        var problem = new LaggingModel(1, 1, u => [Squares(u, 3)]) { Breaks = (x, _) => x[0] > 2 }.Problem(1);
        problem.Minimize("m.f");

        var result = problem.Solve(With(new()));

        Assert.True(result.OneShot!.WasFinishedBySqp);
        Assert.Contains(result.Notes, note => note.Contains("SQP went on", StringComparison.Ordinal));
        Assert.InRange(result["x"], 1.95, 2);
    }

    [Fact]
    public void Constraints_that_cannot_be_met_and_an_objective_without_a_floor_get_their_verdicts()
    {
        var impossible = Sphere(1).Problem((1, 0, 2), (1, 0, 2), (1, 0, 2));
        var endless = new LaggingModel(1, 1, u => [u[0] * u[0]]) { Rate = 1 }.Problem(1);
        impossible.Minimize("m.f");
        impossible.Require("sphere", "m.g == 20");
        endless.Maximize("m.f");

        Assert.Equal(Status.Infeasible, impossible.Solve(With(new())).Status);
        Assert.Equal(Status.Unbounded, endless.Solve(With(new())).Status);
    }

    [Fact]
    public void A_march_that_ends_where_nothing_converges_leaves_SQP_its_start()
    {
        // Far out, rounding keeps the residual above this tolerance.
        var problem = new LaggingModel(1, 1, u => [u[0]]) { Rate = 0.2, Stop = 1e-13 }.Problem((1, 0, 3e4));
        problem.Maximize("m.f");

        var result = problem.Solve(With(new()) with { MaxEvaluations = 1300 });

        Assert.NotEqual(Status.Failed, result.Status);
        Assert.True(result.OneShot!.WasFinishedBySqp);
    }

    [Fact]
    public void A_slow_mode_that_hides_behind_a_fast_one_is_waited_for()
    {
        // The fast solver's residual is far the larger at first, so the opening sees only its pace.
        var problem = new Problem();
        problem.Variable("x", 1);
        var inputs = new Dictionary<string, string> { ["x"] = "x" };
        problem.Model("fast", new LaggingModel(1, 1, u => [Squares(u, 2)]) { Rate = 0.3, Stop = 1e-13 }, inputs);
        problem.Model("slow", new LaggingModel(1, 1, u => [Squares(u, 4)]) { Rate = 0.002, Stop = 1e-6 }, inputs);
        problem.Minimize("fast.f + slow.f");

        AssertMarchedTo(problem.Solve(With(new())), 3);
    }

    [Fact]
    public void A_budget_is_kept_and_the_figures_still_come_from_a_converged_solution()
    {
        foreach (var budget in (int[])[1, 7, 150, 400])
        {
            var result = Constrained(Sphere(1)).Solve(With(new()) with { MaxEvaluations = budget });

            Assert.Equal(StopReason.Budget, result.Stop);
            Assert.InRange(result.Evaluations.Search, 1, budget);
            Assert.Equal(Squares([.. result.Variables.Values], 4, 4, 2), result.Objective!.Value, 1e-8);
        }
    }

    [Fact]
    public void A_cancelled_run_keeps_its_design_and_history_claims_nothing_and_can_be_restarted()
    {
        using var file = new ScratchFile();
        using var interrupt = new CancellationTokenSource();
        var calls = 0;
        var model = new LaggingModel(3, 2, u => [Squares(u, 4, 4, 2), Squares(u, 0, 0, 0)])
        {
            OnAdvance = _ => (++calls == 302 ? interrupt.Cancel : (Action?)null)?.Invoke(),
        };
        var options = With(new() { Save = file.Path, Restart = file.Path });

        var result = Constrained(model).Solve(options, cancellation: interrupt.Token);

        Assert.Equal(
            (Status.Failed, StopReason.Cancelled, null, 0), (result.Status, result.Stop, result.Objective, model.Living));
        Assert.InRange(result["y"], 1, 3);
        Assert.NotEmpty(result.OneShot!.History);
        AssertMarchedTo(Constrained(model).Solve(options), 2, 2, 1);
    }

    [Theory]
    [InlineData(AxisRotation.Measured)]
    [InlineData(AxisRotation.Chord)]
    public void A_restarted_run_ends_exactly_where_an_unbroken_one_does(AxisRotation rotation)
    {
        using var file = new ScratchFile();
        var (problem, options) = (Constrained(Sphere(1)), new OneShotOptions { Rotation = rotation });

        var whole = problem.Solve(With(options));
        var first = problem.Solve(With(options with { MaxIterations = 200, Save = file.Path }));
        var second = problem.Solve(With(options with { Restart = file.Path }));

        Assert.Equal(StopReason.Budget, first.Stop);
        Assert.All(first.Variables.Values, value => Assert.InRange(value, -1, 6));
        Assert.Equal(whole.Variables, second.Variables);
        Assert.Equal(whole.OneShot!.History.Select(step => step.Residual), second.OneShot!.History.Select(step => step.Residual));
        Assert.InRange(second.SolverCost!.Iterations, 1, whole.SolverCost!.Iterations - 600);
    }

    [Fact]
    public void A_saved_analysis_starts_an_optimisation()
    {
        using var file = new ScratchFile();
        var analysis = Sphere(1).Problem((3, 3, 3), (0.5, 0.5, 0.5), (0.5, 0.5, 0.5));
        analysis.Minimize("m.f");
        analysis.Solve(With(new() { Save = file.Path }));

        var result = Constrained(Sphere(1)).Solve(With(new() { Restart = file.Path }));

        AssertMarchedTo(result, 2, 2, 1);
        Assert.Equal(9.5, result.OneShot!.History[0].Outputs["m.g"], 1e-8);
    }

    [Fact]
    public void Files_that_cannot_serve_are_refused_before_any_iteration_and_are_left_alone()
    {
        using var file = new ScratchFile();
        var (model, closed) = (Sphere(1), new LaggingModel(3, 2, u => u[..2]) { IsOpen = false });
        var other = new LaggingModel(3, 2, u => u[..2]) { Lags = 2 };
        string Fault(LaggingModel solver, OneShotOptions options) =>
            Assert.Throws<ProblemException>(() => Constrained(solver).Solve(With(options))).Message;

        Constrained(Sphere(1)).Solve(With(new() { Save = file.Path }));
        Assert.Contains("do not fit", Fault(other, new() { Restart = file.Path }));
        File.WriteAllBytes(file.Path, File.ReadAllBytes(file.Path)[..^9]);
        Assert.Contains("damaged", Fault(model, new() { Restart = file.Path }));
        File.WriteAllText(file.Path, "leeway one-shot state 2\n");
        Assert.Contains("format", Fault(model, new() { Restart = file.Path }));
        File.WriteAllText(file.Path, "notes");
        Assert.Contains("not a saved", Fault(model, new() { Restart = file.Path }));
        Assert.Contains("choose another name", Fault(model, new() { Save = file.Path }));
        Assert.Contains("folder does not exist", Fault(model, new() { Save = Path.Combine(file.Path + "s", "state") }));
        Assert.Contains("cannot save", Fault(closed, new() { Save = file.Path }));

        Assert.Equal(("notes", 0, 0), (File.ReadAllText(file.Path), model.Iterations + other.Iterations, other.Living));
    }

    private static Problem Constrained(LaggingModel model)
    {
        var problem = model.Problem(3, 0.5, 0.5);
        problem.Minimize("m.f");
        problem.Require("sphere", "m.g == 9");
        return problem;
    }

    private sealed class ScratchFile : IDisposable
    {
        private readonly DirectoryInfo folder = Directory.CreateTempSubdirectory("leeway-");

        public string Path => System.IO.Path.Combine(folder.FullName, "state");

        public void Dispose() => folder.Delete(recursive: true);
    }
}
