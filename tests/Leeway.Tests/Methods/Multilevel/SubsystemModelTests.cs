using static Leeway.Tests.Methods.Multilevel.Hierarchies;

namespace Leeway.Tests.Methods.Multilevel;

public class SubsystemModelTests
{
    /// <summary>Each part k must carry k times a load that the top's model gives, so the best is 2 + 4 + 6 at x = 2.</summary>
    private static Problem Rig(out RecordingModel[] models, Func<int, double, bool>? works = null)
    {
        var top = new Problem();
        top.Variable("x", 3, 0.5, 10);
        top.VariableArray("size", [9, 9, 9], 0.1, 20);
        top.Minimize("size[1] + size[2] + size[3]");
        models = [new(["x"], ["load"], x => [4 + ((x[0] - 2) * (x[0] - 2))]), .. Enumerable.Range(1, 3).Select(k =>
            new RecordingModel(["y"], ["strength"], y => works?.Invoke(k, y[0]) is false ? null : [y[0] * y[0] / k]))];
        top.Model("loads", models[0], new Dictionary<string, string> { ["x"] = "x" });
        foreach (var (k, part) in top.Subsystems("part", "k in 1..3").Index())
        {
            part.Variable("y", 9, 0.1, 20);
            part.Model("test", models[k + 1], new Dictionary<string, string> { ["y"] = "y" });
            part.Require("fit", "y == size[k]");
            part.Require("strong", "test.strength >= k * loads.load");
        }

        return top;
    }

    [Fact]
    public void No_model_runs_twice_on_the_same_inputs_and_jobs_change_nothing()
    {
        var (alone, together) = (Rig(out var first).Solve(LevelByLevel), Rig(out var second).Solve(With(new(), jobs: 3)));

        Assert.Equal(Status.Optimal, alone.Status);
        Assert.Equal(12, alone.Objective!.Value, 1e-4);
        Assert.Equal(alone.Variables, together.Variables);
        Assert.Equal(first.Select(model => model.Requests.Count), second.Select(model => model.Requests.Count));
        Assert.All(second, model => Assert.Distinct(model.Requests.Select(inputs => inputs[0])));
    }

    [Fact]
    public void Siblings_run_side_by_side_within_the_jobs()
    {
        using var meeting = new Barrier(2);
        var (running, most, met) = (0, 0, 0);
        Rig(out _, (k, y) =>
        {
            most = Math.Max(most, Interlocked.Increment(ref running));
            var isFirstOwnCall = k <= 2 && y != 9 && Interlocked.Or(ref met, k) is var before && (before & k) == 0;
            Assert.True(!isFirstOwnCall || meeting.SignalAndWait(TimeSpan.FromSeconds(30)));
            return Interlocked.Decrement(ref running) >= 0;
        }).Solve(With(new(), jobs: 2));

        Assert.Equal((2, 3), (most, met));
    }

    [Fact]
    public void The_asynchronous_mode_goes_on_without_a_slow_subsystem()
    {
        // Part 3 answers nothing from the second cycle until the fourth has begun, which a synchronous run would never reach.
        using var release = new ManualResetEventSlim(true);
        var progress = new Watcher(stage => (stage is "cycle 2" or "cycle 3" ? (Action)release.Reset : release.Set)());
        var result = Rig(out _, (k, _) => k < 3 || release.Wait(TimeSpan.FromSeconds(30)))
            .Solve(With(new() { Asynchronous = true }, jobs: 3), progress, TestContext.Current.CancellationToken);
        var history = result.Multilevel!.Subsystems["part[3]"].History;

        Assert.Equal((false, true, true, false), (history[0].Late, history[1].Late, history[2].Late, history[^1].Late));
        Assert.Equal((Status.Optimal, StopReason.Converged), (result.Status, result.Stop));
        Assert.Equal(12, result.Objective!.Value, 1e-4);
    }

    [Fact]
    public void The_search_steps_back_from_where_a_subsystem_s_model_fails()
    {
        var result = Rig(out _, (k, y) => k != 1 || y is < 4.2 or > 4.4).Solve(LevelByLevel);

        Assert.Equal(12, result.Objective!.Value, 1e-4);
    }

    [Fact]
    public void A_subsystem_whose_model_fails_is_named()
    {
        var result = Rig(out _, (k, y) => k != 2 || y == 9).Solve(LevelByLevel);

        Assert.Equal((Status.Feasible, StopReason.ModelFailed), (result.Status, result.Stop));
        Assert.Contains("subsystem part[2] could not be analysed", result.Message);
    }

    [Fact]
    public void A_budget_keeps_the_last_design_that_was_checked()
    {
        var result = Rig(out _).Solve(LevelByLevel with { MaxEvaluations = 60 });

        Assert.Equal(StopReason.Budget, result.Stop);
        Assert.InRange(result.Evaluations.Search, 1, 60);
        Assert.InRange(result.Objective!.Value, 11, 26);
    }

    private sealed class Watcher(Action<string> onStage) : IProgress<SolveProgress>
    {
        public void Report(SolveProgress value) => onStage(value.Stage);
    }
}
