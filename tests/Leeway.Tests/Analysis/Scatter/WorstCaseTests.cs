using CsCheck;

namespace Leeway.Tests.Analysis.Scatter;

public class WorstCaseTests
{
    private static readonly SolveOptions Quick = new() { Depth = Depth.None };

    [Fact]
    public void A_tie_rod_has_its_closed_form_size_range_and_prices() =>
        Gen.Select(Gen.Double[1, 20], Gen.Double[1, 3000], Gen.Bool).ForAll(6, (percent, extra, isFunction) =>
        {
            var result = Rod(percent, extra, isFunction).Solve(new() { Depth = Depth.Predict });

            static double Area(double percent, double extra) => (2e4 + extra) / 250 / (1 - (percent / 100));
            var (area, stress) = (Area(percent, extra), result.Scatter!.Constraints["stress"]);
            Assert.Equal(Status.Optimal, result.Status);
            Assert.Equal(area, result.Objective!.Value, 1e-3);
            Assert.Equal(250, stress.High, 1e-3);
            Assert.Equal((2e4 - extra) / area / (1 + (percent / 100)), stress.Low, 1e-2);
            Assert.Equal(2e4 + extra, stress.WorstAt["load"], 1e-9);
            Assert.Equal(-area / 250, result.Constraints["stress"].Price!.Value, 1e-3);
            Assert.Equal(Area(percent / 2, extra) - area, result.Scatter.Prices["area"], 1e-3);
            Assert.Equal(Area(percent, extra / 2) - area, result.Scatter.Prices["load"], 1e-3);
        });

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Thirty_tolerances_take_no_walk_through_the_corners(bool isFunction)
    {
        var problem = new Problem();
        var (gap, parts) = (problem.Variable("gap", 0), problem.ParameterArray("part", new double[30]));
        problem.Minimize("gap");
        problem.Scatter("part", Spread.Within(0.01));
        if (isFunction)
        {
            problem.Require("fits", at => at[gap] - parts.Select((part, k) => Math.Sin(k + 1) * at[part]).Sum(), atLeast: 0);
        }
        else
        {
            problem.Require("fits", "gap >= sum(sin(i) * part[i] for i in 1..30)");
        }

        var result = problem.Solve(Quick);

        Assert.Equal(0.01 * Enumerable.Range(1, 30).Sum(k => Math.Abs(Math.Sin(k))), result.Objective!.Value, 1e-6);
        Assert.InRange(result.Evaluations.Search, 1, isFunction ? 400 : 3000);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_resonance_inside_a_range_is_the_worst_case(bool isFunction)
    {
        var problem = new Problem();
        var (damping, ratio) = (problem.Variable("damping", 0.5, min: 0.01), problem.Parameter("ratio", 0.8));
        problem.Minimize("damping");
        problem.Scatter("ratio", Spread.Within(0.6));
        if (isFunction)
        {
            problem.Require("gain", at => 1 / double.Hypot(1 - (at[ratio] * at[ratio]), 2 * at[damping] * at[ratio]), atMost: 3);
        }
        else
        {
            problem.Require("gain", "1 / sqrt((1 - ratio^2)^2 + (2 * damping * ratio)^2) <= 3");
        }

        // The peak is 1 / (2 z sqrt(1 - z^2)).
        Assert.Equal(Math.Sqrt((1 - Math.Sqrt(8.0 / 9)) / 2), problem.Solve(Quick).Objective!.Value, 1e-5);
    }

    [Fact]
    public void The_worst_objective_is_least_between_its_two_worst_cases()
    {
        var problem = new Problem();
        problem.Variable("x", 2);
        problem.Minimize("exp(x) - x");
        problem.Scatter("x", Spread.Within(1));

        var result = problem.Solve(Quick with { Objective = ObjectiveValue.Worst });

        var best = -Math.Log(Math.Sinh(1));
        Assert.Equal(best, result.Variables["x"], 1e-5);
        Assert.Equal(Math.Exp(best + 1) - best - 1, result.Objective!.Value, 1e-5);
    }

    [Fact]
    public void Tolerances_that_cannot_be_met_say_how_far_they_must_shrink()
    {
        var problem = new Problem();
        problem.Variable("shaft", 10);
        problem.Parameter("bore", 10.05);
        problem.Require("play", "0 <= bore - shaft <= 0.1");
        problem.Scatter("shaft", Spread.Within(0.02));
        problem.Scatter("bore", Spread.Within(0.06));

        var result = problem.Solve();

        Assert.Equal(Status.Infeasible, result.Status);
        Assert.InRange(result.Scatter!.ShrinkAll!.Value, 0.6, 0.625);
        Assert.Equal(["bore"], result.Scatter.Shrink.Keys);
        Assert.InRange(result.Scatter.Shrink["bore"], 0.48, 0.5);
        Assert.Equal(["play"], result.Conflict!.Constraints.Keys);
    }

    [Fact]
    public void A_design_is_kept_clear_of_where_its_tolerance_is_undefined()
    {
        var problem = new Problem();
        problem.Variable("x", 3, min: 0.5);
        problem.Minimize("x");
        problem.Require("root", "sqrt(x) <= 9");
        problem.Scatter("x", Spread.Within(1));

        Assert.InRange(problem.Solve(Quick).Objective!.Value, 1, 1.01);
    }

    [Fact]
    public void No_budget_gives_a_design_that_breaks_its_tolerances_or_runs_the_model_more_than_it_counts() =>
        Assert.All([1, 3, 8, 15, 25, 40, 80], budget =>
        {
            var (problem, model) = (new Problem(), new RecordingModel(["a"], ["stress"], at => [2e4 / at[0]]));
            problem.Variable("area", 100, min: 1);
            problem.Minimize("area");
            problem.Model("rod", model, new Dictionary<string, string> { ["a"] = "area" });
            problem.Require("stress", "rod.stress <= 250");
            problem.Scatter("area", Spread.WithinPercent(10));

            var result = problem.Solve(new() { MaxEvaluations = budget });

            Assert.InRange(model.Requests.Count, 1, Math.Min(budget, result.Evaluations.Search + result.Evaluations.Analysis));
            Assert.True(result.Status == Status.Infeasible || result.Objective >= (80 / 0.9) - 1e-3, result.Message);
            Assert.True(result.Status == Status.Optimal || result.Stop == StopReason.Budget, result.Message);
        });

    [Fact]
    public void A_box_takes_a_percentage_of_the_best_value()
    {
        var problem = new Problem();
        problem.VariableArray("x", [1, 1]);
        problem.Minimize("1 + (x[1] - 4)^2 + (x[2] - 2)^2");

        var box = problem.Solve(new() { BoxPercentages = new Dictionary<string, double> { ["x[1]"] = 1 } }).Leeway.Box["x[1]"];

        Assert.Equal(0.08, box.High - box.Low, 1e-9);
    }

    private static Problem Rod(double percent, double extra, bool isFunction)
    {
        var problem = new Problem();
        var (area, load) = (problem.Variable("area", 100, min: 1), problem.Parameter("load", 2e4));
        problem.Minimize("area");
        problem.Scatter(area, Spread.WithinPercent(percent));
        problem.Scatter("load", Spread.Within(extra));
        if (isFunction)
        {
            problem.Require("stress", at => at[load] / at[area], atMost: 250);
        }
        else
        {
            problem.Require("stress", "load / area <= 250");
        }

        return problem;
    }
}
