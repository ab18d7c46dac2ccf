using Leeway.Formulas;

namespace Leeway.Tests.Formulas;

public class ElementTests
{
    [Theory]
    [InlineData(8, "sqp")]
    [InlineData(2000, "interior-point")]
    public void A_string_of_coded_links_hangs_as_its_twin_in_formulas_does(int count, string method)
    {
        var coded = Hanging(count, inCode: true).Solve(new() { Depth = Depth.None });
        var twin = Hanging(count, inCode: false).Solve(new() { Depth = Depth.None });

        Assert.Equal((Status.Optimal, method), (coded.Status, coded.Method));
        Assert.Equal(twin.Objective!.Value, coded.Objective!.Value, 1e-9);
        Assert.Equal(twin.Constraints["length"].Price!.Value, coded.Constraints["length"].Price!.Value, 1e-6);
        Assert.InRange(coded.Iterations, 1, twin.Iterations + 2);
    }

    [Fact]
    public void The_shortest_path_in_the_docs_is_straight()
    {
        var problem = new Problem();
        var y = problem.VariableArray("y", size: "1001", start: "0");
        problem.DefineArray("link", y.Zip(y.Skip(1), (left, right) => new[] { left, right }), (index, ends, slopes) =>
        {
            var length = double.Hypot(0.001, ends[1] - ends[0]);
            slopes[1] = (ends[1] - ends[0]) / length;
            slopes[0] = -slopes[1];
            return length;
        });
        problem.Minimize("sum(link[i] for i in 1..1000)");
        problem.Require("left", "y[1] == 0");
        problem.Require("right", "y[1001] == 0.75");

        var result = problem.Solve();

        Assert.Equal(1.25, result.Objective!.Value, 1e-8);
    }

    [Fact]
    public void Its_derivatives_are_sparse_and_match_those_of_the_formula()
    {
        var coded = ProblemCompiler.Compile(Hanging(5, inCode: true));
        var twin = ProblemCompiler.Compile(Hanging(5, inCode: false));
        double[] at = [0, -0.3, -0.5, -0.4, -0.1, 0];
        var hessians = new[] { coded, twin }.Select(problem =>
        {
            var (rows, entries) = (problem.Responses, new double[problem.Responses.HessianSparsity.Columns.Length]);
            rows.Jacobian(at, new double[rows.JacobianSparsity.Columns.Length], new double[rows.Rows]);
            rows.Hessian(at, [1, 0.7, 0, 0], entries);
            return entries;
        }).ToArray();

        Assert.Equal(twin.Responses.HessianSparsity.Columns, coded.Responses.HessianSparsity.Columns);
        Assert.All(hessians[0].Zip(hessians[1]), pair => Assert.Equal(pair.Second, pair.First, 1e-6));
    }

    [Fact]
    public void A_wrong_slope_is_refused_with_its_element_and_variable()
    {
        var problem = new Problem();
        var x = problem.VariableArray("x", [1, 2]);

        var error = Assert.Throws<ProblemException>(() => problem.DefineArray("y", [[x[0]], [x[1]]], (_, at, slopes) =>
        {
            slopes[0] = 2;
            return at[0] * at[0];
        }));

        Assert.Contains("element 1 gives a slope of 2 by x[2]", error.Message, StringComparison.Ordinal);
    }

    [Fact]
    public void It_is_never_called_outside_the_bounds()
    {
        var problem = new Problem();
        var x = problem.Variable("x", 0, min: 0, max: 1);
        problem.DefineArray("y", [[x]], (_, at, slopes) =>
        {
            Assert.InRange(at[0], 0, 1);
            slopes[0] = Math.Exp(at[0]);
            return slopes[0];
        });
        problem.Maximize("y[1]");

        Assert.Equal(Math.E, problem.Solve().Objective!.Value, 1e-12);
    }

    private static Problem Hanging(int count, bool inCode)
    {
        var (problem, width) = (new Problem(), 1.0 / count);
        var y = problem.VariableArray("y", [.. Enumerable.Range(0, count + 1).Select(i => 2 * i * width * ((i * width) - 1))]);
        if (inCode)
        {
            problem.DefineArray("link", y.Zip(y.Skip(1), (a, b) => new[] { a, b }), (_, ends, slopes) =>
            {
                var length = double.Hypot(width, ends[1] - ends[0]);
                slopes[0] = -(slopes[1] = (ends[1] - ends[0]) / length);
                return length;
            });
        }
        else
        {
            problem.DefineArray("link", $"{count}", $"sqrt(1 / {count}^2 + (y[i + 1] - y[i])^2)");
        }

        problem.Minimize($"sum(link[i] * (y[i] + y[i + 1]) / 2 for i in 1..{count})");
        problem.Require("length", $"sum(link[i] for i in 1..{count}) == 1.5");
        problem.Require("left", "y[1] == 0");
        problem.Require("right", $"y[{count + 1}] == 0");
        return problem;
    }
}
