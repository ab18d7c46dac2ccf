using Leeway.Evaluation;
using Leeway.Evaluation.Differences;
using Leeway.Evaluation.Models;
using Leeway.Formulas;
using Leeway.Problems;

namespace Leeway.Tests.Evaluation;

public class ModelGraphTests
{
    private static readonly SolveOptions Quick = new() { Depth = Depth.None };

    [Theory]
    [InlineData(0.5)]
    [InlineData(-3)]
    public void Slopes_through_a_loop_are_those_of_its_solution_even_if_plain_sweeps_diverge(double gain)
    {
        // a = x + gain b and b = a + y^2 give b = (x + y^2) / (1 - gain).
        var problem = Variables(("x", 2), ("y", 3));
        problem.Model("one", new RecordingModel(["x", "b"], ["a"], u => [u[0] + (gain * u[1])]), Wire("x", "x", "b", "two.b"));
        problem.Model("two", new RecordingModel(["y", "a"], ["b"], u => [u[1] + (u[0] * u[0])]), Wire("y", "y", "a", "one.a"));
        problem.Minimize("x * two.b");

        var (value, slopes) = AtStart(problem);

        Assert.Equal(22 / (1 - gain), value, 1e-8);
        Assert.Equal(13 / (1 - gain), slopes[0], 1e-5);
        Assert.Equal(12 / (1 - gain), slopes[1], 1e-5);
    }

    [Fact]
    public void A_loop_with_no_solution_is_a_failure_that_names_it()
    {
        var problem = Variables(("x", 1));
        problem.Model("grow", new RecordingModel(["a"], ["a"], u => [u[0] + 1]), Wire("a", "grow.a"));
        problem.Minimize("x + grow.a");

        Assert.Contains("the loop through 'grow' did not settle", problem.Evaluate().Failure);
    }

    [Fact]
    public void A_model_is_differenced_only_in_its_own_inputs_and_what_feeds_it_does_not_run_again()
    {
        var problem = Variables(("x", 2), ("y", 3), ("z", 5));
        var first = new RecordingModel(["area"], ["load"], u => [u[0] * u[0]]);
        var second = new RecordingModel(["load"], ["sag"], u => [Math.Log(u[0])]);
        problem.Model("second", second, Wire("load", "first.load"));
        problem.Model("first", first, Wire("area", "x * y"));
        problem.Minimize("z * second.sag");

        var (_, slopes) = AtStart(problem);

        // Each ran at the start, at one point to show its digits, and for one difference.
        Assert.Equal((3, 3), (first.Requests.Count, second.Requests.Count));
        Assert.Equal(5, slopes[0], 1e-5);
        Assert.Equal(10.0 / 3, slopes[1], 1e-5);
        Assert.Equal(Math.Log(36), slopes[2], 1e-14);
    }

    [Fact]
    public void A_model_that_only_the_report_needs_runs_once()
    {
        var problem = Variables(("x", 5));
        var extra = new RecordingModel(["x"], ["twice"], u => [2 * u[0]]);
        problem.Model("extra", extra, Wire("x", "x"));
        problem.Minimize("(x - 1)^4 + x^2");

        var result = problem.Solve();

        Assert.Equal(2 * result["x"], result["extra.twice"]);
        Assert.Single(extra.Requests);
    }

    [Fact]
    public void The_result_does_not_depend_on_the_number_of_jobs()
    {
        var one = Benchmark.All["hs78"].Hidden().Problem.Solve();
        var many = Benchmark.All["hs78"].Hidden().Problem.Solve(new() { Jobs = 4 });

        Assert.Equal(one.Variables, many.Variables);
        Assert.Equal(one.Evaluations, many.Evaluations);
        Assert.Equal(one.Leeway.Alone, many.Leeway.Alone);
    }

    [Fact]
    public void Near_a_vertex_steps_cost_no_differences()
    {
        // Twelve members, each stressed to its limit at size k: the optimum is a vertex.
        const int Size = 12;
        var sizes = Enumerable.Range(1, Size).ToArray();
        var benchmark = new Benchmark(
            string.Join(" + ", sizes.Select(k => $"x{k}")),
            [.. sizes.Select(k => 1.1 * k)],
            sizes.Sum(),
            [.. sizes.Select(k => $"({k} / x{k})^3 <= 1")]);
        var (problem, model) = benchmark.Hidden();

        var result = problem.Solve(Quick);

        benchmark.AssertSolved(result, 1e-6);
        Assert.InRange(model.Requests.Count, 2 * Size, result.Iterations * Size);
    }

    private static Problem Variables(params (string Name, double Start)[] variables)
    {
        var problem = new Problem();
        Array.ForEach(variables, variable => problem.Variable(variable.Name, variable.Start));
        return problem;
    }

    private static Dictionary<string, string> Wire(params string[] pairs) =>
        pairs.Chunk(2).ToDictionary(pair => pair[0], pair => pair[1]);

    private static (double Value, double[] Slopes) AtStart(Problem problem)
    {
        var compiled = ProblemCompiler.Compile(problem);
        var space =
            DesignSpace.Over(new Evaluator(compiled, new EvaluationBudget(null, 1, null, default)), FreeVariables.Of(compiled));
        var start = space.Evaluate(space.Free.Start);
        var slopes = space.Differentiate(start, new Scales(space, start.X).Values, Effort.Quick)!;
        return (start.Objective, slopes.Jacobian.DenseRow(0));
    }
}
