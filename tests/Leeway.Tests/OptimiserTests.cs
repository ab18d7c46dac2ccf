namespace Leeway.Tests;

public class OptimiserTests
{
    [Fact]
    public void The_librarys_first_example_gives_the_analytic_rod()
    {
        var problem = new Problem();
        var d = problem.Variable("d", start: 0.05, min: 0.001);
        problem.Minimize(x => 7850 * Math.PI * x[d] * x[d] / 4);
        problem.Require("stress", x => 5e4 / (Math.PI * x[d] * x[d] / 4), atMost: 2e8);

        var result = problem.Solve();

        var best = Math.Sqrt(4 * 5e4 / (Math.PI * 2e8));
        Assert.Equal(Status.Optimal, result.Status);
        Assert.Equal(best, result[d], 1e-8);
        Assert.Equal(-7850 * 5e4 / 4e16, result.Constraints["stress"].Price!.Value, 1e-13);
        Assert.Equal(best * Math.Sqrt(1.01), result.Leeway.Alone[d].High!.Value!.Value, 1e-6);
    }

    [Fact]
    public void A_spent_budget_still_gives_the_best_feasible_design_seen()
    {
        var (problem, model) = new Benchmark("100 * (x2 - x1^2)^2 + (1 - x1)^2", [-1.2, 1], 0).Hidden();

        var result = problem.Solve(new() { MaxEvaluations = 20 });

        Assert.Equal((Status.Feasible, StopReason.Budget), (result.Status, result.Stop));
        Assert.InRange(model.Requests.Count, 18, 20);
        Assert.InRange(result.Objective!.Value, 0, 5);
    }

    [Fact]
    public void Cancelling_gives_the_best_design_so_far()
    {
        using var source = new CancellationTokenSource();
        var calls = 0;
        var (problem, _) = Benchmark.All["hs12"].Hidden((_, outputs) =>
        {
            if (++calls == 9)
            {
                source.Cancel();
            }

            return outputs;
        });

        var result = problem.Solve(cancellation: source.Token);

        Assert.Equal((Status.Feasible, StopReason.Cancelled, 9), (result.Status, result.Stop, calls));
        Assert.InRange(result.Objective!.Value, -30, 0);
    }

    [Fact]
    public void With_every_variable_held_the_start_is_judged()
    {
        var problem = new Problem();
        problem.Variable("x", 2, min: 2, max: 2);
        problem.Minimize("x^2");
        Assert.Equal((Status.Optimal, 4.0), (problem.Solve().Status, problem.Solve().Objective));

        problem.Require("small", "x <= 1");
        Assert.Equal(Status.Infeasible, problem.Solve().Status);
    }

    [Fact]
    public void A_problem_that_is_undefined_everywhere_fails_and_says_where()
    {
        var result = new Benchmark("x1", [1], 0, "sqrt(-1 - x1^2) <= 1").Formulas().Solve();

        Assert.Equal((Status.Failed, StopReason.ModelFailed, null), (result.Status, result.Stop, result.Objective));
        Assert.Contains("constraint 'c1' is undefined", result.Message);
    }

    [Fact]
    public void An_exception_in_the_users_code_reaches_the_caller()
    {
        var problem = new Problem();
        problem.Variable("x", 1);
        problem.Minimize(_ => throw new IOException("the mesh file is gone"));

        Assert.Throws<IOException>(() => problem.Solve(new() { Jobs = 2 }));
    }
}
