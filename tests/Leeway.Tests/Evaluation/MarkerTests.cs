using CsCheck;

namespace Leeway.Tests.Evaluation;

public class MarkerTests
{
    private static readonly SolveOptions Quick = new() { Depth = Depth.None };

    private static readonly double[] Values =
        [-9999, 1e6, 1e10, -1e10, 5e12, 1e20, 1e30, -1e30, -9.99e29, 9.9e99, 1e30f, float.MaxValue, double.MinValue];

    private static readonly Gen<double> Markers = Gen.Int[0, Values.Length - 1].Select(k => Values[k]);

    [Fact]
    public void A_marker_is_an_edge_in_any_output_and_from_any_start() =>
        Gen.Select(Markers, Gen.Int[0, 1], Gen.Double[0.2, 3.8], Gen.Double[0.2, 3.8]).ForAll(60, (marker, output, x, y) =>
        {
            var (problem, _) = Bowl(x, y, marker, output);

            var result = problem.Solve(Quick);

            // The point of x + y = 4 that is nearest to (3, 3).
            Assert.Equal(Status.Feasible, result.Status);
            Assert.Equal(3, result.Objective!.Value, 1e-4);
            Assert.Contains($"for '{(output == 0 ? "cost" : "load")}', which is taken for a marker", result.Message);
        });

    [Fact]
    public void The_reason_quotes_the_value() =>
        Assert.Contains("model 'm' gave -9.99e29", Bowl(1, 1, -9.99e29, 0).Problem.Solve(Quick).Message);

    [Fact]
    public void Judging_a_marker_keeps_within_the_budget() => Gen.Int[1, 60].ForAll(40, budget =>
    {
        var (problem, model) = Bowl(2, 2, 1e20, 0);

        var result = problem.Solve(Quick with { MaxEvaluations = budget });

        Assert.InRange(model.Requests.Count, 1, budget);
        Assert.InRange(result.Objective!.Value, 3 - 1e-9, 3);
    });

    [Fact]
    public void A_model_that_only_ever_gives_a_marker_has_failed()
    {
        var result = OneVariable(1, _ => 1e30, "m.y").Solve(Quick);

        Assert.Equal(Status.Failed, result.Status);
        Assert.Contains("1e30", result.Message);
    }

    [Theory]
    [InlineData(1, "-m.y", 20)]
    [InlineData(20, "log(m.y)", 0)]
    public void A_smooth_output_that_reaches_a_huge_round_value_is_real(double start, string objective, double best)
    {
        var result = OneVariable(start, x => Math.Pow(10, x), objective).Solve(Quick);

        Assert.Equal((best, 0), (result["x"], result.Evaluations.Failed));
    }

    [Fact]
    public void An_output_that_levels_off_at_a_huge_round_value_is_real()
    {
        var result = OneVariable(1, x => Math.Min(1e10, Math.Pow(10, x)), "(x - 15)^2 - m.y / 1e10").Solve(Quick);

        Assert.Equal(-1, result.Objective!.Value, 1e-6);
        Assert.Equal(0, result.Evaluations.Failed);
    }

    [Fact]
    public void A_pole_at_a_bound_is_real()
    {
        var result = OneVariable(1, x => 1 / (x + 1e-12), "x - m.y").Solve(Quick);

        Assert.Equal((0, 0), (result["x"], result.Evaluations.Failed));
    }

    [Fact]
    public void A_huge_round_constant_is_real() =>
        Assert.Equal(1, OneVariable(1, _ => 1e9, "(x - 2)^2 + m.y / 1e9").Solve(Quick).Objective!.Value, 1e-6);

    private static (Problem Problem, RecordingModel Model) Bowl(double x, double y, double marker, int output)
    {
        var model = new RecordingModel(["x", "y"], ["cost", "load"], u =>
        {
            double[] outputs = [1 + Math.Pow(u[0] - 3, 2) + Math.Pow(u[1] - 3, 2), u[0] * u[1]];
            outputs[output] = u[0] + u[1] > 4 ? marker : outputs[output];
            return outputs;
        });
        var problem = new Problem();
        problem.Variable("x", x, 0, 4);
        problem.Variable("y", y, 0, 4);
        problem.Model("m", model, new Dictionary<string, string> { ["x"] = "x", ["y"] = "y" });
        problem.Minimize("m.cost");
        problem.Require("load", "m.load <= 20");
        return (problem, model);
    }

    private static Problem OneVariable(double start, Func<double, double> output, string objective)
    {
        var problem = new Problem();
        problem.Variable("x", start, 0, 20);
        problem.Model("m", new RecordingModel(["x"], ["y"], u => [output(u[0])]), new Dictionary<string, string> { ["x"] = "x" });
        problem.Minimize(objective);
        return problem;
    }
}
