using Leeway.Formulas;

namespace Leeway.Tests.Optimality;

public class LevelDirectionTests
{
    [Theory]
    [InlineData("(x[1] - 1)^2 + 3 * abs(x[2]) + x[3]^4", true)]
    [InlineData("sqrt(x[1]) / (1 + t) + max(x[1], t)", true)]
    [InlineData("(x[1] - 1)^2 - 1e-9", false)]
    [InlineData("x[1]^3", false)]
    [InlineData("t * x[1]", false)]
    [InlineData("min(x[1], t)", false)]
    public void An_objective_is_known_not_to_be_negative_only_if_its_form_shows_it(string objective, bool isKnown) =>
        Assert.Equal(isKnown, ProblemCompiler.Compile(Stated(objective)).IsNonNegative);

    [Theory]
    [InlineData("(x[1] - 1)^2 + (x[2] * x[3] - x[4])^2", 0)]
    [InlineData("(x[1] - 1)^2 + (x[2] + x[3] + x[4] + x[5] + x[6] - 1)^2 - 5", -5)]
    public void Many_level_directions_cost_few_evaluations(string objective, double least)
    {
        var result = Stated(objective).Solve(new() { Depth = Depth.None });

        Assert.Equal(Status.Optimal, result.Status);
        Assert.Equal(least, result.Objective!.Value, 1e-12);
        Assert.InRange(result.Evaluations.Search, 1, 15);
    }

    [Theory]
    [InlineData("x[4]^3")]
    [InlineData("x[3]^4 - x[4]^4")]
    [InlineData("x[2] * x[3] * x[5]")]
    public void A_descent_of_high_order_among_level_directions_is_found(string hidden)
    {
        var result = Stated($"(x[1] - 1)^2 + 5 + {hidden}").Solve(new() { Depth = Depth.None });

        Assert.Equal(Status.Optimal, result.Status);
        Assert.InRange(result.Objective!.Value, double.MinValue, -3);
    }

    private static Problem Stated(string objective)
    {
        var problem = new Problem();
        problem.VariableArray("x", new double[6], min: -2, max: 2);
        problem.Variable("t", 1, min: 0);
        problem.Minimize(objective);
        return problem;
    }
}
