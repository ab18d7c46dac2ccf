namespace Leeway.Tests.Methods.Mixtures;

/// <summary>The mixture method multiplies ratios out. SQP takes them as they are written, and so is a second method.</summary>
public class RatioTests
{
    private static readonly SolveOptions Climbing = new() { Method = "mixture", Depth = Depth.Predict };

    [Theory]
    [InlineData("a / b == 4")]
    [InlineData("0.25 == b / a")]
    [InlineData("a / b - k == 0")]
    [InlineData("ratio >= k")]
    [InlineData("3 <= ratio <= 5")]
    [InlineData("100 * a / (a + b) >= 80")]
    [InlineData("a / (1 - c - d) <= 0.2")]
    [InlineData("(a / (a + b)) / (b / (a + b)) == 4")]
    [InlineData("1 / (a / 1141 + b / 71 + c / 800 + d / 900) >= 400")]
    [InlineData("-(a / b) + c / b <= -2")]
    public void A_ratio_has_the_optimum_and_price_that_sqp_finds(string rule)
    {
        var problem = Blend(rule, [0.2, 0.3, 0.4, 0.1]);

        var (climbed, other) = (problem.Solve(Climbing), problem.Solve(Climbing with { Method = "sqp" }));

        Assert.Equal((Status.Optimal, Status.Optimal), (climbed.Status, other.Status));
        Assert.Equal(other.Objective!.Value, climbed.Objective!.Value, 1e-7);
        Assert.Equal(other.Constraints["rule"].Value, climbed.Constraints["rule"].Value, 1e-4);
        Assert.Equal(1, climbed.Constraints["rule"].Price!.Value / other.Constraints["rule"].Price!.Value, 1e-3);
    }

    [Theory]
    [InlineData(MixtureProcedure.Improved)]
    [InlineData(MixtureProcedure.T)]
    public void No_model_is_run_off_a_ratio(MixtureProcedure procedure)
    {
        var (problem, model) = Surface.Random(1, size: 4, creases: 0).Pose();
        problem.Require("ratio", "f0 / f1 == 4");

        problem.Solve(Climbing with { MixtureProcedure = procedure });

        Assert.NotEmpty(model.Requests);
        Assert.All(model.Requests, x => Assert.Equal(4 * x[1], x[0], 1e-12));
    }

    [Theory]
    [InlineData("a / b == 4", -0.2, 0)]
    [InlineData("a / b >= 4", 0.5, 0.5)]
    public void The_divisor_may_go_to_zero(string rule, double wanted, double found)
    {
        var result = Blend(rule, [wanted, -0.2, 0.5 - (found / 2), 0.5 - (found / 2)]).Solve(Climbing);

        Assert.Equal(Status.Optimal, result.Status);
        Assert.Equal(found, result["a"], 1e-4);
        Assert.Equal(0, result["b"]);
        Assert.True(result.Constraints["rule"].Met);
    }

    [Theory]
    [InlineData("a / (b - 0.2) <= 4")]
    [InlineData("a / (b * c - 0.01) >= 0")]
    [InlineData("a * c / b <= 4")]
    [InlineData("a / b + c / d <= 4")]
    public void A_ratio_that_is_not_a_plane_is_refused(string rule) => Assert.Contains(
        "'rule' is not one", Assert.Throws<ProblemException>(() => Blend(rule, [0.2, 0.3, 0.4, 0.1]).Solve(Climbing)).Message);

    /// <summary>The blend nearest to a target.</summary>
    private static Problem Blend(string rule, double[] target)
    {
        var (problem, names) = (new Problem(), new[] { "a", "b", "c", "d" });
        problem.Mixture("blend", [.. names.Select(name => problem.Variable(name, 0.25))]);
        problem.Parameter("k", 4);
        problem.Define("ratio", "a / b");
        problem.Require("rule", rule);
        var squares = names.Zip(target, (name, x) => FormattableString.Invariant($"({name} - ({x}))^2"));
        problem.Minimize($"1 + {string.Join(" + ", squares)}");
        return problem;
    }
}
