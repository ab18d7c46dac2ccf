using static Leeway.Tests.Methods.OneShot.OneShotTests;

namespace Leeway.Tests.Methods.OneShot;

/// <summary>In a valley that runs askew to the axes every step keeps turning back, far from the minimum.</summary>
public class ValleyTests
{
    [Fact]
    public void The_march_follows_a_valley_to_its_end()
    {
        var problem = Valley(steepness: 30);

        var result = problem.Solve(With(new()));

        AssertMarchedTo(result, 1, 1);
        Assert.Equal(10, result.Objective!.Value, 1e-4);
    }

    [Theory]
    [InlineData(3e3)]
    [InlineData(3e4)]
    public void A_valley_too_narrow_for_forward_differences_is_left_to_SQP(double steepness)
    {
        var result = Valley(steepness).Solve(With(new()));

        Assert.Equal(10, result.Objective!.Value, 1e-4);
        Assert.Contains(result.Notes, note => note.Contains("valley too narrow", StringComparison.Ordinal));
    }

    [Fact]
    public void A_curved_valley_on_a_constraint_is_followed_to_a_minimum()
    {
        static double Cost(double x, double y, double z) => 1 + (100 * Math.Pow(y - (x * x), 2)) + Squares([x, z], 1, 1);
        var problem = new LaggingModel(3, 2, u => [Cost(u[0], u[1], u[2]), u.Sum()]) { Rate = 0.1 }.Problem(-1.2, 1, 2);
        problem.Minimize("m.f");
        problem.Require("total", "m.g == 3");

        var result = problem.Solve(With(new()));

        // For each x the cost is a parabola in y, so a scan of x around the answer finds the minimum there.
        var least = Enumerable.Range(-300, 601).Select(k => result["x"] + (k / 1000.0))
            .Min(x => ((100 * x * x) + 2 - x) / 101 is var y ? Cost(x, y, 3 - x - y) : 0);
        Assert.Equal(1, result.Objective!.Value / least, 5e-4);
    }

    private static Problem Valley(double steepness)
    {
        var problem = new LaggingModel(2, 1, u => [10 + Squares(u, 1, 1) + (steepness * Math.Pow(u[0] - (0.8 * u[1]) - 0.2, 2))])
            .Problem(3, 2.5);
        problem.Minimize("m.f");
        return problem;
    }
}
