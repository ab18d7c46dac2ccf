namespace Leeway.Tests.Search;

public class StagesTests
{
    [Fact]
    public void A_hand_over_shows_what_each_method_spent_and_reached()
    {
        // Hock and Schittkowski's problem 100.
        var (problem, model) = new Benchmark(
            "(x1 - 10)^2 + 5 * (x2 - 12)^2 + x3^4 + 3 * (x4 - 11)^2 + 10 * x5^6 + 7 * x6^2 + x7^4"
                + " - 4 * x6 * x7 - 10 * x6 - 8 * x7",
            [1, 2, 0, 4, 0, 1, 1],
            680.6300573,
            "2 * x1^2 + 3 * x2^4 + x3 + 4 * x4^2 + 5 * x5 <= 127",
            "7 * x1 + 3 * x2 + 10 * x3^2 + x4 - x5 <= 282",
            "23 * x1 + x2^2 + 6 * x6^2 - 8 * x7 <= 196",
            "4 * x1^2 + x2^2 - 3 * x1 * x2 + 2 * x3^2 + 5 * x6 - 11 * x7 <= 0").Hidden();

        var result = problem.Solve(new() { Method = "targeting", Depth = Depth.None });

        Assert.Equal("targeting", result.Method);
        Assert.Equal(["targeting", "sqp"], result.Stages.Select(stage => stage.Method));
        Assert.Equal(model.Requests.Count, result.Stages.Sum(stage => stage.Evaluations));
        Assert.Equal(680.6300573, result.Stages[1].Objective!.Value, 1e-3);
        Assert.Equal(result.Targeting!.History[^2].Objective, result.Stages[0].Objective);
    }

    [Theory]
    [InlineData("sqp")]
    [InlineData("interior-point")]
    [InlineData("variable-metric")]
    [InlineData("targeting")]
    public void The_stages_account_for_the_search_and_for_none_of_the_analysis(string method) =>
        Assert.All(Benchmark.All.Values, benchmark =>
        {
            var result = benchmark.Formulas().Solve(new() { Method = method, Depth = Depth.Verify });

            Assert.Equal(method, result.Stages[0].Method);
            Assert.Equal(result.Evaluations.Search, result.Stages.Sum(stage => stage.Evaluations));
            Assert.Equal(result.Objective, result.Stages[^1].Objective);
        });

    [Fact]
    public void A_search_for_feasibility_is_a_stage_of_its_own()
    {
        var result = new Benchmark("x1", [0.5], 0, "x1^2 <= 1", "x1 >= 2").Formulas().Solve();

        Assert.Equal(Status.Infeasible, result.Status);
        Assert.Contains("restoration", result.Stages.Select(stage => stage.Method));
    }

    [Fact]
    public void With_several_starts_the_stages_do_not_depend_on_the_jobs()
    {
        Result With(int jobs) =>
            Benchmark.All["hs40"].Hidden().Problem.Solve(new() { Starts = 6, Jobs = jobs, Depth = Depth.None });

        Assert.Equal(With(1).Stages, With(4).Stages);
    }
}
