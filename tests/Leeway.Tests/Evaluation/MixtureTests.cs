using CsCheck;

namespace Leeway.Tests.Evaluation;

public class MixtureTests
{
    private static readonly SolveOptions Quick = new() { Depth = Depth.None };

    [Fact]
    public void The_best_blend_is_the_projection_of_the_target_and_no_request_leaves_the_simplex() =>
        Gen.Select(Gen.Double[-0.5, 1].Array[2, 10], Gen.Int[0, 9]).ForAll(
            60,
            drawn =>
            {
                var (target, corner) = drawn;
                var (problem, model) = Blending(target, [.. target.Select((_, k) => k == corner % target.Length ? 1.0 : 0)]);

                var result = problem.Solve(Quick);

                // The nearest point of the simplex lowers every coordinate by one level, and cuts it off at 0.
                var level = target.OrderDescending().Select((_, k) => (target.OrderDescending().Take(k + 1).Sum() - 1) / (k + 1))
                    .Max();
                Assert.Equal(Status.Optimal, result.Status);
                Assert.All(target.Index(), pair => Assert.Equal(Math.Max(0, pair.Item - level), result[$"f{pair.Index}"], 2e-3));
                Assert.All(model.Requests, x => Assert.Equal(1, x.Sum(), 1e-13));
                Assert.All(model.Requests.SelectMany(x => x), fraction => Assert.InRange(fraction, 0, 1));
            });

    [Fact]
    public void Linear_rules_hold_at_every_evaluation_even_from_a_degenerate_corner()
    {
        var (problem, model) = Blending([0.1, 0.1, 0.6, 0.2], [0, 0, 0, 1]);
        problem.Require("ratio", "f0 == 2 * f1");
        problem.Require("cap", "f2 <= f0");

        var result = problem.Solve(Quick);

        // With f1 = t the blend is (2t, t, 2t, 1 - 5t), and the least squared distance is at t = 5.5 / 34.
        Assert.Equal(Status.Optimal, result.Status);
        Assert.Equal(5.5 / 34, result["f1"], 1e-4);
        Assert.All(model.Requests, x => Assert.Equal(x[0], 2 * x[1], 1e-13));
        Assert.All(model.Requests, x => Assert.InRange(x[2] - x[0], -1, 1e-13));
    }

    [Fact]
    public void Starts_in_percent_are_scaled_before_the_bounds_apply()
    {
        var problem = new Problem();
        var (a, b) = (problem.Variable("a", 20, max: 0.3), problem.Variable("b", 80));
        problem.Mixture("blend", a, b);

        var design = problem.Evaluate();

        Assert.Equal(0.2, design.Variables["a"], 1e-15);
        Assert.Contains("add up to 100", Assert.Single(design.Notes));
    }

    [Fact]
    public void Limits_that_no_blend_keeps_are_refused()
    {
        var problem = new Problem();
        var (a, b) = (problem.Variable("a", 0.6, min: 0.6), problem.Variable("b", 0.5, min: 0.5));
        Assert.Contains("minimums add up to 1.1", Assert.Throws<ProblemException>(() => problem.Mixture("blend", a, b)).Message);

        var (ruled, _) = Blending([0, 0], [1, 1]);
        ruled.Require("much", "f0 + f1 >= 1.5");
        Assert.Contains("mixtures.blend", Assert.Throws<ProblemException>(() => ruled.Solve()).Message);
    }

    private static (Problem Problem, RecordingModel Model) Blending(double[] target, double[] starts)
    {
        var names = target.Select((_, k) => $"f{k}").ToArray();
        var model = new RecordingModel(names, ["cost"], x => [1 + x.Zip(target, (a, b) => (a - b) * (a - b)).Sum()]);
        var problem = new Problem();
        problem.Mixture("blend", [.. names.Zip(starts, (name, start) => problem.Variable(name, start))]);
        problem.Model("m", model, names.ToDictionary(name => name));
        problem.Minimize("m.cost");
        return (problem, model);
    }
}
