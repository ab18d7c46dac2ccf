using CsCheck;
using static Leeway.Tests.Methods.OneShot.OneShotTests;

namespace Leeway.Tests.Methods.OneShot;

/// <summary>The check of optimality on solutions that advance side by side.</summary>
public class EnsembleCheckTests
{
    private static readonly SolveOptions Checked = With(new() { Check = true });

    [Fact]
    public void It_shows_an_optimum_for_far_less_than_converged_solutions_do()
    {
        var open = Sphere(1);
        var closed = new LaggingModel(3, 2, u => [Squares(u, 4, 4, 2), Squares(u, 0, 0, 0)]) { IsOpen = false };
        Result Solve(LaggingModel model)
        {
            var problem = model.Problem(3, 0.5, 0.5);
            problem.Minimize("m.f");
            problem.Require("sphere", "m.g == 9");
            return problem.Solve(Checked);
        }

        var (inStep, converged) = (Solve(open), Solve(closed));

        Assert.Equal((true, false, Status.Optimal), (IsInStep(inStep), IsInStep(converged), converged.Status));
        Assert.Equal(9, inStep.Objective!.Value, 9e-6);
        Assert.Equal(-1, inStep.Constraints["sphere"].Price!.Value, 1e-3);
        Assert.InRange(inStep.OneShot!.CheckIterations!.Value, 1, converged.OneShot!.CheckIterations!.Value / 2);
        Assert.Equal((open.Iterations, 0), (inStep.SolverCost!.Iterations, open.Living));
    }

    [Fact]
    public void What_it_calls_optimal_is_within_the_threshold_of_the_exact_minimum()
    {
        var accepted = 0;
        Gen.Select(Gen.Double[0.5, 2].Array[6], Gen.Int[1, 3], Gen.Bool).ForAll(8, (c, lags, isBounded) =>
        {
            double Cost(double[] u) => 1 + u.Select((value, j) => c[j] * Math.Pow(value - c[3 + j], 2)).Sum();
            var model = new LaggingModel(3, 2, u => [Cost(u), u[0] + u[1]]) { Lags = lags, Rate = 0.1 };
            var problem = model.Problem((1, -5, 5), (1, -5, 5), (0.3, -5, isBounded ? 0.4 : 5));
            problem.Minimize("m.f");
            problem.Require("sum", "m.g <= 0.9");

            var result = problem.Solve(Checked);

            var least = 1 + (Math.Pow(c[3] + c[4] - 0.9, 2) / ((1 / c[0]) + (1 / c[1])))
                + (isBounded ? c[2] * Math.Pow(c[5] - 0.4, 2) : 0);
            accepted += IsInStep(result) ? 1 : 0;
            Assert.Equal(Status.Optimal, result.Status);
            Assert.Equal(1, result.Objective!.Value / least, 2e-6);
        });
        Assert.InRange(accepted, 4, 8);
    }

    [Fact]
    public void A_saddle_at_which_the_march_rests_is_not_accepted()
    {
        // The objective does not depend on y until y has moved by more than the perturbation, and then falls.
        static double Fall(double y) => Math.Pow(Math.Max(0, Math.Abs(y - 1) - 1e-3), 2);
        var problem = new LaggingModel(2, 1, u => [5 + Squares(u, 2) - Fall(u[1])]) { Rate = 1 }
            .Problem((1, 0, 4), (1, 0, 2));
        problem.Minimize("m.f");

        var (rested, result) = (problem.Solve(With(new())), problem.Solve(Checked));

        Assert.Equal(5, rested.Objective!.Value, 1e-4);
        Assert.Equal(5 - Fall(2), result.Objective!.Value, 1e-4);
    }

    [Fact]
    public void A_curvature_that_turns_negative_only_with_the_slow_mode_is_not_accepted()
    {
        // Along y the fast solver curves up, and the slow one curves down by more.
        var problem = new Problem();
        problem.Variable("y", 1, 0, 2);
        var inputs = new Dictionary<string, string> { ["x"] = "y" };
        problem.Model("fast", new LaggingModel(1, 1, u => [5 + Squares(u, 1)]) { Rate = 0.3 }, inputs);
        problem.Model("slow", new LaggingModel(1, 1, u => [-1.2 * Squares(u, 1)]) { Rate = 0.01 }, inputs);
        problem.Minimize("fast.f + slow.f");

        Assert.Equal(4.8, problem.Solve(Checked).Objective!.Value, 1e-4);
    }

    private static bool IsInStep(Result result) =>
        result.Status == Status.Optimal && result.Message.Contains("side by side", StringComparison.Ordinal);
}
