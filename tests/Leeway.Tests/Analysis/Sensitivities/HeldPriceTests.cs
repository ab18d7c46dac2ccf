using static Leeway.Tests.Analysis.Sensitivities.SensitivityTests;

namespace Leeway.Tests.Analysis.Sensitivities;

/// <summary>The prices of held variables, and the prices and sensitivities on mixtures.</summary>
public class HeldPriceTests
{
    [Theory]
    [InlineData(0.1, 9)]
    [InlineData(0.1, 2)]
    [InlineData(2, 9)]
    public void A_held_variable_is_priced_within_its_bounds(double min, double max)
    {
        // With y held, the least x + y with x y >= 1 is 1 / y + y.
        var (problem, model) = HeldCorner(min, max);

        var bound = problem.Solve(new() { Depth = Depth.None }).Bounds["y"];

        Assert.Equal(BoundSide.Held, bound.Side);
        Near(0.75, bound.Price, 1e-4);
        Assert.All(model.Requests, request => Assert.InRange(request[1], min, max));
    }

    [Fact]
    public void A_model_is_not_run_beside_equal_bounds()
    {
        var (problem, model) = HeldCorner(2, 2);

        var result = problem.Solve();

        Assert.Null(result.Bounds["y"].Price);
        Assert.All(model.Requests, request => Assert.Equal(2, request[1]));
        Assert.Contains(result.Notes, note => note.Contains("holding 'y'", StringComparison.Ordinal));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_held_fraction_is_priced_on_its_mixture(bool isBlackBox)
    {
        // The least a² + 2 b² with a + b = 1 - c is 2 (1 - c)² / 3, to which p c² is added.
        var (problem, model) = Blend(isBlackBox, holdsThird: true);

        var result = problem.Solve(new() { Depth = Depth.Predict });

        Near((-4 * 0.8 / 3) + (2 * 3 * 0.2), result.Bounds["c"].Price, 1e-3);
        Near(0.04, result.Sensitivity["p"].Objective, 1e-3);
        Assert.All(model.Requests, request => Assert.Equal(1, request[..3].Sum(), 1e-12));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_mixture_follows_a_parameter_and_its_sum_is_no_constraint(bool isBlackBox)
    {
        // The fractions are as 1 : 1/2 : 1/p, so c = 1 / (1.5 p + 1).
        var (problem, model) = Blend(isBlackBox, holdsThird: false);

        var result = problem.Solve(new() { Depth = Depth.Full });

        Near(1 / (5.5 * 5.5), result.Sensitivity["p"].Objective, 2e-3);
        Near(-1.5 / (5.5 * 5.5), result.Sensitivity["p"].Variables["c"], 5e-3);
        Assert.Empty(result.Constraints);
        Assert.Empty(result.Leeway.Tightening.Constraints);
        Assert.All(model.Requests, request => Assert.Equal(1, request[..3].Sum(), 1e-12));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void An_equality_on_fractions_has_a_price_only_if_it_is_known(bool isBlackBox)
    {
        var (problem, _) = Blend(isBlackBox, holdsThird: false);
        problem.Parameter("share", 0.2);
        problem.Require("third", "c == share");
        const double Price = (-4 * 0.8 / 3) + (2 * 3 * 0.2);

        var result = problem.Solve(new() { Depth = Depth.Predict });

        Assert.Equal(isBlackBox, result.Constraints["third"].Price is null);
        Near(Price, result.Constraints["third"].Price ?? Price, 1e-7);
        Near(Price, result.Sensitivity["share"].Objective, 2e-3);
        Near(-2 / 3.0, result.Sensitivity["share"].Variables["a"], 5e-3);
    }

    private static (Problem Problem, RecordingModel Model) HeldCorner(double min, double max)
    {
        var (problem, model) = (new Problem(), new RecordingModel(["x", "y"], ["area"], v => [v[0] * v[1]]));
        problem.Variable("x", 3, min: 0.1);
        problem.Variable("y", 2, min, max, enabled: false);
        problem.Model("m", model, new Dictionary<string, string> { ["x"] = "x", ["y"] = "y" });
        problem.Minimize("x + y");
        problem.Require("area", "m.area >= 1");
        return (problem, model);
    }

    private static (Problem Problem, RecordingModel Model) Blend(bool isBlackBox, bool holdsThird)
    {
        var model =
            new RecordingModel(["a", "b", "c", "p"], ["cost"], v => [(v[0] * v[0]) + (2 * v[1] * v[1]) + (v[3] * v[2] * v[2])]);
        var problem = new Problem();
        problem.Mixture(
            "blend", problem.Variable("a", 0.4), problem.Variable("b", 0.4), problem.Variable("c", 0.2, enabled: !holdsThird));
        problem.Parameter("p", 3);
        problem.Model("m", model, model.Inputs.ToDictionary(name => name));
        problem.Minimize(isBlackBox ? "m.cost" : "a^2 + 2 * b^2 + p * c^2");
        return (problem, model);
    }
}
