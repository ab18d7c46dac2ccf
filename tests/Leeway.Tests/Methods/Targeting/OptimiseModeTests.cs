using CsCheck;
using Leeway.Numerics;
using static System.FormattableString;

namespace Leeway.Tests.Methods.Targeting;

/// <summary>The method with no other to finish its work.</summary>
public class OptimiseModeTests(ITestOutputHelper output)
{
    private static readonly SolveOptions Alone =
        new() { Method = "targeting", Depth = Depth.None, Targeting = new() { Refine = false } };

    /// <summary>It also prints the table of docs/methods/targeting.md.</summary>
    [Fact]
    public void All_fifteen_problems_are_solved_as_formulas_and_as_black_boxes()
    {
        foreach (var (name, benchmark) in Benchmark.All)
        {
            string Cells(Func<Problem> problem, double accuracy)
            {
                var (alone, sqp) = (problem().Solve(Alone), problem().Solve(Alone with { Method = "sqp" }));
                var error = Math.Abs(alone.Objective!.Value - benchmark.Best) / Math.Max(1, Math.Abs(benchmark.Best));

                Assert.True(alone.Status is Status.Optimal or Status.Feasible && error <= accuracy, $"{name}: {alone.Message}");
                Assert.Equal(["targeting"], alone.Stages.Select(stage => stage.Method));
                Assert.DoesNotContain(alone.Targeting!.History, step => step.Mode == TargetingMode.Refine);
                var mark = alone.Status == Status.Optimal ? "" : " †";
                return Invariant($"{error:0e0}{mark} | {alone.Evaluations.Search} | {sqp.Evaluations.Search}");
            }

            var (exact, hidden) = (Cells(() => benchmark.Formulas(), 1e-7), Cells(() => benchmark.Hidden().Problem, 1e-6));
            output.WriteLine(Invariant($"| {name} | {benchmark.Best:G7} | {exact} | {hidden} |"));
        }
    }

    [Fact]
    public void The_nearest_point_of_a_ball_is_found_with_its_price() => Gen.ULong.ForAll(
        20,
        seed =>
        {
            var (random, problem) = (new SeededGenerator(seed), new Problem());
            double[] aim = [random.Between(2, 5), random.Between(-5, 5), random.Between(-5, 5)];
            problem.VariableArray("x", [.. aim.Select(_ => random.Between(0.2, 2))]);
            problem.Minimize(Invariant($"(x[1] - {aim[0]:R})^2 + (x[2] - ({aim[1]:R}))^2 + (x[3] - ({aim[2]:R}))^2"));
            problem.Require("ball", "x[1]^2 + x[2]^2 + x[3]^2 <= 1");
            var result = problem.Solve(Alone);

            Assert.Equal(Math.Pow(Vectors.Norm(aim) - 1, 2), result.Objective!.Value, 1e-5);
            Assert.Equal(1 - Vectors.Norm(aim), result.Constraints["ball"].Price!.Value, 1e-3);
        });

    [Fact]
    public void A_design_dragged_out_of_a_thin_crescent_goes_back()
    {
        // Hock and Schittkowski's problem 19. Below the crescent's tip lies a local least violation with a better objective.
        var problem = new Problem();
        problem.Variable("x", 20.1, 13, 100);
        problem.Variable("y", 5.84, 0, 100);
        problem.Minimize("(x - 10)^3 + (y - 20)^3");
        problem.Require("outside", "(x - 5)^2 + (y - 5)^2 >= 100");
        problem.Require("inside", "(x - 6)^2 + (y - 5)^2 <= 82.81");

        Assert.Equal(-6961.81388, problem.Solve(Alone).Objective!.Value, 0.01);
    }

    [Fact]
    public void Requirements_that_conflict_end_on_the_least_squares_point()
    {
        var problem = new Problem();
        problem.Variable("x", 7);
        problem.Minimize("x");
        problem.Require("low", "0 <= x <= 1");
        problem.Require("high", "3 <= x <= 4");
        var result = problem.Solve(Alone);

        Assert.Equal((Status.Infeasible, "targeting"), (result.Status, Assert.Single(result.Stages).Method));
        Assert.Equal(2, result["x"], 1e-5);
    }

    [Fact]
    public void At_a_kink_it_stalls_and_claims_no_optimum()
    {
        var kinked = new Benchmark("abs(x1 - 1) + 2 * abs(x2 - x1^2)", [3, 2], 0, "x1 + x2 <= 9");
        var result = kinked.Formulas().Solve(Alone);

        Assert.Equal((Status.Feasible, StopReason.Stalled), (result.Status, result.Stop));
        kinked.AssertSolved(kinked.Formulas().Solve(Alone with { Targeting = new() }), 1e-7);
    }

    [Fact]
    public void Printed_digits_do_not_keep_it_from_the_optimum()
    {
        var benchmark = Benchmark.All["hs42"];
        var result = benchmark.Hidden((_, exact) => [.. exact.Select(value => Math.Round(value, 5))]).Problem.Solve(Alone);

        Assert.NotEqual(Status.Infeasible, result.Status);
        Assert.Equal(benchmark.Best, result.Objective!.Value, 1e-3);
    }
}
