namespace Leeway.Tests.Analysis;

public class LargeLeewayTests
{
    private const int Count = 700;
    private const double Allowed = 0.01;

    [Fact]
    public void A_string_of_springs_has_sine_waves_for_ridges_and_a_bridge_for_its_readjusted_range()
    {
        var problem = Stated($"1 + x[1]^2 + x[{Count}]^2 + sum((x[i + 1] - x[i])^2 for i in 1..{Count - 1})");

        var leeway = problem.Solve(new() { Loss = Loss.Absolute(Allowed), Axes = Axes.Raw, LeewayVariables = ["x[200]"] }).Leeway;

        Assert.Equal(3, leeway.Ridges.Count);
        Assert.All(leeway.Ridges, (ridge, k) =>
        {
            Assert.Equal(1, ridge.Curvature / (8 * Math.Pow(Math.Sin((k + 1) * Math.PI / (2 * (Count + 1))), 2)), 1e-6);
            Assert.Equal(1, ridge.Forward!.Value!.Value, 1e-3);
        });
        Assert.Equal(Math.Sqrt(Allowed / 2), Assert.Single(leeway.Alone).Value.High!.Value!.Value, 1e-4);
        var (range, reach) = (leeway.Readjusted["x[200]"], Math.Sqrt(Allowed * 200 * (Count + 1 - 200) / (Count + 1)));
        Assert.Equal(reach, range.Predicted!.Value, 1e-6);
        Assert.Equal(-reach, range.Low!.Value!.Value, 1e-4);
        Assert.Equal(Limit.Loss, range.Low.Limit);
    }

    [Fact]
    public void Ridges_keep_a_curved_constraint_and_leave_variables_on_their_bounds()
    {
        // On the sphere the least of this is at x[1] = 1, and the Lagrangian's curvature in x[k] is 2 (k - 1).
        var problem = Stated($"y + sum(i * x[i]^2 for i in 1..{Count})");
        problem.Variable("y", 1, min: 0);
        problem.Require("sphere", $"sum(x[i]^2 for i in 1..{Count}) >= 1");

        var result = problem.Solve(new() { Loss = Loss.Absolute(Allowed), Axes = Axes.Raw });

        Assert.All(result.Leeway.Ridges, (ridge, k) =>
        {
            Assert.Equal(2 * (k + 1), ridge.Curvature, 1e-4);
            Assert.Equal((0, Limit.Loss), (ridge.Step["y"], ridge.Backward!.Limit));
            Assert.Equal(Math.Sqrt(Allowed / (k + 1)), Math.Abs(ridge.Step[$"x[{k + 2}]"]) * ridge.Backward.Value!.Value, 1e-3);
        });
        Assert.Equal(3, result.Leeway.Ridges.Count);
        Assert.Equal(Allowed, result.Leeway.Alone["y"].High!.Value!.Value, 1e-5);
    }

    [Fact]
    public void A_vertex_has_no_ridges()
    {
        var problem = Stated($"sum(x[i] for i in 1..{Count})");
        problem.RequireEach("floor", $"i in 1..{Count}", "x[i]^3 >= 1");

        var leeway = problem.Solve().Leeway;

        Assert.Empty(leeway.Ridges);
        Assert.Contains(leeway.Notes, note => note.StartsWith("There are no ridges: no move", StringComparison.Ordinal));
    }

    [Fact]
    public void An_unknown_name_and_a_dense_method_are_refused()
    {
        var problem = Stated("x[1]^2");
        problem.VariableArray("wide", "6000", "1");

        var error = Assert.Throws<ProblemException>(() => problem.Solve(new() { LeewayVariables = ["wode"] }));
        Assert.Contains("'wide'?", error.Message, StringComparison.Ordinal);
        var refusal = Assert.Throws<ProblemException>(() => problem.Solve(new() { Method = "sqp" }));
        Assert.Contains("use 'interior-point'", refusal.Message, StringComparison.Ordinal);
    }

    private static Problem Stated(string objective)
    {
        var problem = new Problem();
        problem.VariableArray("x", $"{Count}", "1 / i + 0.1");
        problem.Minimize(objective);
        return problem;
    }
}
