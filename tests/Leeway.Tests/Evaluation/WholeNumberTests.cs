namespace Leeway.Tests.Evaluation;

/// <summary>Flags and counts look like values printed with few digits, but one too many breaks a limit.</summary>
public class WholeNumberTests
{
    public static MatrixTheoryData<string, string> Cases => new(
        ["auto", "interior-point", "variable-metric", "targeting"], ["m.flag == 0", "m.flag <= 0.9", "m.count <= 4"]);

    [Theory]
    [MemberData(nameof(Cases))]
    public void A_flag_or_count_is_kept_and_the_design_is_no_worse_than_the_start(string method, string rule)
    {
        var result = Bowl(rule, isHeld: false).Solve(new() { Method = method, Depth = Depth.None });

        Assert.Contains(result.Status, (Status[])[Status.Optimal, Status.Feasible]);
        Assert.InRange(result.Variables["x"] + result.Variables["y"], double.MinValue, 4);
        Assert.InRange(result.Objective!.Value, 3, 7.25);
    }

    [Theory]
    [InlineData("m.cost <= 7.245", Status.Infeasible)]
    [InlineData("m.cost <= 7.25", Status.Optimal)]
    public void The_round_values_of_a_held_design_earn_no_allowance(string rule, Status expected) =>
        Assert.Equal(expected, Bowl(rule, isHeld: true).Solve().Status);

    /// <summary>Each rule keeps x + y within 4, where the least cost is 3. The start costs 7.25.</summary>
    private static Problem Bowl(string rule, bool isHeld)
    {
        var model = new RecordingModel(["x", "y"], ["cost", "flag", "count"], at =>
            [Math.Pow(at[0] - 3, 2) + Math.Pow(at[1] - 3, 2) + 1, at.Sum() > 4 ? 1 : 0, Math.Ceiling(at.Sum())]);
        var problem = new Problem();
        problem.Variable("x", 1, enabled: !isHeld);
        problem.Variable("y", 1.5, enabled: !isHeld);
        problem.Model("m", model, new Dictionary<string, string> { ["x"] = "x", ["y"] = "y" });
        problem.Minimize("m.cost");
        problem.Require("limit", rule);
        return problem;
    }
}
