namespace Leeway.Tests.Optimality;

public class OverflowTests
{
    [Theory]
    [InlineData(1e308)]
    [InlineData(double.MaxValue)]
    public void An_objective_near_the_largest_number_gets_a_verdict(double density)
    {
        var problem = new Problem();
        problem.Variable("d", 0.01, min: 0.001, max: 0.02);
        problem.Variable("length", -1);
        problem.Parameter("density", density);
        problem.Minimize("density * (pi * d^2 / 4) * length");
        problem.Require("stress", "5e4 / (pi * d^2 / 4) <= 2e8");
        problem.Require("reach", "0 <= length <= 2.5");

        var result = problem.Solve();

        // Every rod of length 0 that carries the load is best.
        Assert.Contains(result.Status, new[] { Status.Optimal, Status.Feasible });
        Assert.InRange(result.Variables["d"], Math.Sqrt(1e-3 / Math.PI) * (1 - 1e-6), 0.02);
        Assert.Equal(0, result.Variables["length"], 1e-6);
    }
}
