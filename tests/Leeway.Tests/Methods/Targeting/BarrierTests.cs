using Leeway.Methods.Targeting;

namespace Leeway.Tests.Methods.Targeting;

/// <summary>Each rule of the report's section 5.5, first on its own and then inside a search.</summary>
public class BarrierTests
{
    [Theory]
    [InlineData(0.0, 1.0)]
    [InlineData(0.0019, 1.0)]
    [InlineData(0.9981, 0.0)]
    [InlineData(0.0021, null)]
    [InlineData(-0.001, null)]
    [InlineData(1.001, null)]
    [InlineData(null, null)]
    public void Only_a_value_just_inside_a_limit_is_moved_towards_the_other(double? place, double? aim)
    {
        var barriers = new Barriers(1);
        barriers.Move([place]);

        Assert.Equal(aim, barriers.Aim(0));
    }

    [Fact]
    public void A_move_lasts_six_iterations_from_the_last_one_to_begin()
    {
        var barriers = new Barriers(2);
        var moving = Enumerable.Range(1, 10).Select(iteration =>
        {
            barriers.Move([iteration == 1 ? 0.001 : 0.5, iteration == 3 ? 0.999 : 0.5]);
            return new[] { barriers[0], barriers[1] }.Count(hold => hold == Hold.Moving);
        });

        Assert.Equal([1, 1, 2, 2, 2, 2, 2, 2, 0, 0], moving);
    }

    [Theory]
    [InlineData(-3.0, 0.0)]
    [InlineData(0.0, 0.0)]
    [InlineData(1.0, 1.0)]
    [InlineData(7.0, 1.0)]
    [InlineData(0.0001, null)]
    [InlineData(null, null)]
    public void A_value_at_or_past_a_limit_is_locked_to_it(double? place, double? aim)
    {
        var barriers = new Barriers(1);
        barriers.LockAndUnlock([place]);

        Assert.Equal(aim, barriers.Aim(0));
    }

    [Theory]
    [InlineData("oiiiim", "LLLLUF")]
    [InlineData("oiioiiim", "LLLLLLUF")]
    [InlineData("ooooiiiim", "LLLLLLLUF")]
    [InlineData("oioioioio", "LLLLLLLLL")]
    [InlineData("oiiiiio", "LLLLUFL")]
    public void A_lock_opens_once_the_value_has_kept_inside(string course, string holds)
    {
        foreach (var limit in new[] { 0.0, 1.0 })
        {
            var (barriers, inward) = (new Barriers(1), 1 - (2 * limit));
            foreach (var (where, hold) in course.Zip(holds))
            {
                // Outside, just inside, or well inside.
                barriers.LockAndUnlock([limit + (inward * (where == 'o' ? -1e-4 : where == 'i' ? 1e-4 : 0.3))]);

                Assert.Equal(hold switch { 'L' => limit, 'U' => limit + (0.016 * inward), _ => null }, barriers.Aim(0));
            }
        }
    }

    [Fact]
    public void A_search_moves_a_window_off_the_limit_that_it_starts_on()
    {
        var problem = new Problem();
        problem.Variable("x", 1.001);
        problem.Variable("y", 3);
        problem.Require("window", "1 <= x <= 2");
        problem.Require("aim", "y^3 == 2");
        var history = Solve(problem).Targeting!.History;

        // Nothing else has any reason to change x.
        Assert.Equal(BoundSide.Min, history[1].Moving["window"]);
        Assert.Equal(2, history[6].Values["window"], 1e-3);
        Assert.Equal(Math.Cbrt(2), history[^1].Variables["y"], 1e-6);
    }

    [Fact]
    public void A_move_that_leads_nowhere_is_dropped()
    {
        var problem = new Problem();
        problem.Variable("x", 1, max: 1);
        problem.Require("window", "1 <= x <= 2");
        problem.Require("never", "x >= 3");
        var result = Solve(problem, new() { OtherGuesses = 0 });

        Assert.Equal([false, true, false], result.Targeting!.History.Take(3).Select(step => step.Moving.Count > 0));
        Assert.Equal((Status.Infeasible, -2), (result.Status, result.Targeting.Misses["never"]));
    }

    [Fact]
    public void A_search_locks_the_window_that_the_objective_presses_on_and_says_so()
    {
        var problem = new Problem();
        problem.Variable("x", 1.5);
        problem.Variable("y", 0.5);
        problem.Minimize("(x - 3)^2 + (y - 3)^2");
        problem.Require("sum", "1 <= x + y <= 4");
        problem.Require("idle", "x - y <= 5");
        var reports = new Reports();
        var result = problem.Solve(new() { Method = "targeting", Depth = Depth.Verify }, reports);
        var last = result.Targeting!.History.Last(step => step.Mode == TargetingMode.Optimize);

        Assert.Equal([KeyValuePair.Create("sum", BoundSide.Max)], last.Locked);
        Assert.Equal(4, last.Values["sum"], 1e-5);
        Assert.Equal(2, last.Objective!.Value, 1e-5);
        Assert.Equal(-2, result.Constraints["sum"].Price!.Value, 1e-6);
        Assert.Contains(reports, report => report is { Stage: "optimise mode", Locked: ["sum"] });
        Assert.All(reports.Where(report => report.Stage != "optimise mode"), report => Assert.Empty(report.Locked));
    }

    [Fact]
    public void A_search_unlocks_a_window_whose_limit_turns_out_not_to_bind()
    {
        var problem = new Problem();
        problem.Variable("x", 1);
        problem.Minimize("(x - 1.6)^2");
        problem.Require("window", "1 <= x <= 2");
        var history = Solve(problem).Targeting!.History
            .Where(step => step is { Mode: TargetingMode.Optimize, Lambda: not null }).ToList();

        Assert.All(history.Take(4), step => Assert.Equal(BoundSide.Min, step.Locked["window"]));
        Assert.Equal(BoundSide.Min, history[4].Unlocking["window"]);
        Assert.Equal(1.016, history[4].Values["window"], 1e-3);
        Assert.Empty(history[^1].Locked);
        Assert.Equal(1.6, history[^1].Variables["x"], 1e-3);
    }

    private static Result Solve(Problem problem, TargetingOptions? options = null) =>
        problem.Solve(new() { Method = "targeting", Depth = Depth.None, Targeting = options ?? new() });

    private sealed class Reports : List<SolveProgress>, IProgress<SolveProgress>
    {
        public void Report(SolveProgress value) => Add(value);
    }
}
