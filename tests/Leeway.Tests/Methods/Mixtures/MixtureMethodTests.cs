using CsCheck;
using Leeway.Evaluation;
using Leeway.Evaluation.Differences;
using Leeway.Evaluation.Models;
using Leeway.Formulas;
using Leeway.Methods.Mixtures;
using Leeway.Numerics;
using Leeway.Problems;

namespace Leeway.Tests.Methods.Mixtures;

public class MixtureMethodTests
{
    private static readonly SolveOptions Climbing = new() { Method = "mixture", Depth = Depth.None };

    /// <summary>Nothing else may finish the search here, so the peak is the method's own.</summary>
    [Theory]
    [InlineData(2, 1, 0, 60)]
    [InlineData(3, 0, 0, 50)]
    [InlineData(3, 1, 0, 200)]
    [InlineData(3, 2, 0, 250)]
    [InlineData(4, 1, 1, 250)]
    [InlineData(10, 0, 3, 300)]
    [InlineData(10, 1, 3, 700)]
    public void The_method_alone_reaches_ridged_and_creased_peaks(int size, int creases, int absent, int most) =>
        Gen.Int[0, 1_000_000].ForAll(6, seed =>
        {
            var surface = Surface.Random(seed, size, creases, absent);
            var (problem, model) = surface.Pose();
            var compiled = ProblemCompiler.Compile(problem);
            var space = DesignSpace.Over(
                new Evaluator(compiled, new EvaluationBudget(null, 1, null, default)), FreeVariables.Of(compiled));

            var outcome = new MixtureMethod(space).Search(space, space.Evaluate(space.Free.Start), null);

            Assert.Equal(Surface.Top, surface.Height(outcome.Point.X), 2e-3);
            Assert.InRange(model.Requests.Count, size, most);
        });

    [Theory]
    [InlineData("mixture")]
    [InlineData("sqp")]
    [InlineData("auto")]
    public void A_peak_on_two_creases_is_found_and_shown_to_be_one(string method)
    {
        foreach (var seed in Enumerable.Range(1, 12))
        {
            var result = Surface.Random(seed, size: 3, creases: 2).Pose().Problem.Solve(Climbing with { Method = method });

            Assert.Equal(Status.Optimal, result.Status);
            Assert.Equal(Surface.Top, result.Objective!.Value, 2e-3);
        }
    }

    [Fact]
    public void Ten_ingredients_reach_the_projection_of_a_target_from_a_corner()
    {
        // The nearest blend lowers each coordinate by 0.05, and cuts it off at 0.
        double[] target = [-0.2, 0.35, 0.25, 0.2, 0.15, 0.15, 0.15, 0.1, 0.02, 0];
        var surface = new Surface(target, x => -x.Zip(target, (a, b) => (a - b) * (a - b)).Sum());

        var result = surface.Pose([1, .. new double[9]]).Problem.Solve(Climbing);

        Assert.Equal(Status.Optimal, result.Status);
        Assert.All(target.Index(), pair =>
            Assert.Equal(Math.Max(0, pair.Item - 0.05), result[$"f{pair.Index}"], pair.Item < 0.05 ? 0 : 1e-3));
    }

    [Fact]
    public void An_ingredient_goes_to_zero_and_comes_back()
    {
        // The valley f1 = 0.1 - 1.5 (f2 - 0.6)² dips below 0 on the way to the peak.
        var surface = new Surface([0.3, 0.1, 0.6], x =>
            -Math.Pow(x[2] - 0.6, 2) - (3 * Math.Pow(x[1] - 0.1 + (1.5 * Math.Pow(x[2] - 0.6, 2)), 2)));
        var (problem, model) = surface.Pose([0.85, 0.1, 0.05]);

        var result = problem.Solve(Climbing);

        Assert.Contains(model.Requests, x => x[1] == 0);
        Assert.Equal(Status.Optimal, result.Status);
        Assert.Equal(0.1, result["f1"], 1e-3);
    }

    [Fact]
    public void Linear_rules_are_eliminated_or_become_planes()
    {
        double[] target = [0.1, 0.1, 0.6, 0.2];
        var (problem, _) = new Surface(target, x => 1 - x.Zip(target, (a, b) => (a - b) * (a - b)).Sum()).Pose([0, 0, 0, 1]);
        problem.Require("ratio", "f0 == 2 * f1");
        problem.Require("same", "2 * f0 == 4 * f1");
        problem.Require("cap", "f2 <= f0");

        var result = problem.Solve(Climbing);

        // With f1 = t the blend is (2t, t, 2t, 1 - 5t), and the least squared distance is at t = 5.5 / 34.
        Assert.Equal(Status.Optimal, result.Status);
        Assert.Equal(5.5 / 34, result["f1"], 1e-4);
    }

    [Fact]
    public void Two_mixtures_and_an_ordinary_variable_are_searched_together()
    {
        var problem = new Problem();
        problem.Mixture("first", problem.Variable("a", 1), problem.Variable("b", 1));
        problem.Mixture("second", problem.Variable("c", 1), problem.Variable("d", 0));
        problem.Variable("pressure", 2e6, min: 1e5);
        problem.Minimize("1 + (a - 0.3)^2 + abs(c - 2 * a) + (pressure / 1e7 - d)^2");

        var result = problem.Solve(Climbing);

        Assert.Equal(Status.Optimal, result.Status);
        Assert.Equal(0.6, result["c"], 1e-3);
        Assert.Equal(4e6, result["pressure"], 1e4);
    }

    [Fact]
    public void A_crease_among_the_points_that_measure_noise_is_not_taken_for_noise()
    {
        var surface = new Surface([0.5, 0.5], x => Math.Exp(x[0]) - (400 * Math.Abs(Math.Abs(x[0] - 0.5) - 5e-5)));
        var compiled = ProblemCompiler.Compile(surface.Pose([1, 1]).Problem);
        var space =
            DesignSpace.Over(new Evaluator(compiled, new EvaluationBudget(null, 1, null, default)), FreeVariables.Of(compiled));
        var (point, scales) = (space.Evaluate(space.Free.Start), Vectors.Filled(2, 1));

        space.Differentiate(point, scales, Effort.Quick);
        space.SurveyNoise();

        Assert.InRange(space.Differentiate(point, scales, Effort.Quick)!.Noise[0], 0, 1e-10);
    }

    [Fact]
    public void Noise_and_failures_do_not_stop_the_climb()
    {
        var surface = Surface.Random(2, size: 4, creases: 0);
        double Flawed(double[] x) => ExactVector.Digest(x) % 10 == 0 ? double.NaN
            : surface.Height(x) + new SeededGenerator(ExactVector.Digest(x)).Between(-1e-4, 1e-4);

        var result = (surface with { Height = Flawed }).Pose().Problem.Solve(Climbing);

        Assert.Equal(Surface.Top, surface.Height([.. result.Variables.Values]), 5e-3);
    }

    [Fact]
    public void An_objective_that_rises_without_limit_is_called_unbounded()
    {
        var problem = new Problem();
        problem.Mixture("blend", problem.Variable("a", 1), problem.Variable("b", 1));
        problem.Variable("y", 1);
        problem.Maximize("y - a");

        Assert.Equal(Status.Unbounded, problem.Solve(Climbing).Status);
    }

    [Fact]
    public void A_spent_budget_keeps_the_best_blend()
    {
        var (problem, model) = Surface.Random(1, size: 4, creases: 1).Pose();

        var result = problem.Solve(Climbing with { MaxEvaluations = 25 });

        Assert.Equal((Status.Feasible, StopReason.Budget), (result.Status, result.Stop));
        Assert.Equal(model.Requests.Max(Surface.Random(1, size: 4, creases: 1).Height), result.Objective!.Value, 1e-3);
    }

    [Fact]
    public void What_it_cannot_do_is_refused_before_any_evaluation()
    {
        var (curved, model) = Surface.Random(1, size: 3, creases: 0).Pose();
        curved.Require("hot", "m.height <= 299");
        var plain = new Problem();
        plain.Variable("x", 1);
        plain.Minimize("x^2");

        Assert.Contains("'hot' is not one", Assert.Throws<ProblemException>(() => curved.Solve(Climbing)).Message);
        Assert.Contains("[mixtures]", Assert.Throws<ProblemException>(() => plain.Solve(Climbing)).Message);
        Assert.Empty(model.Requests);
    }
}
