using Leeway.Formulas;
using Leeway.Problems;
using Leeway.Tests.Problems;

namespace Leeway.Tests.Formulas;

public class ProblemCompilerTests
{
    [Fact]
    public void Each_comparison_becomes_a_row_that_holds_at_or_below_zero()
    {
        var problem = Dense.Xyzp();
        problem.Maximize("x * y");
        problem.Require("x", "x <= p * y");
        problem.Require("at least", "y ≥ 1", tolerance: 0.5);
        problem.Require("equal", "x + y == z");
        problem.Require("up", "1 ≤ z <= 10");
        problem.Require("down", "20 >= z >= p");
        var compiled = ProblemCompiler.Compile(problem);

        Assert.Equal(Goal.Maximize, compiled.Goal);
        Assert.Equal(["x", "at least", "equal", "up", "down"], compiled.ConstraintNames);
        Assert.Equal(
            [
                new(0, Relation.AtMost, null), new(1, Relation.AtLeast, 0.5), new(2, Relation.EqualTo, null),
                new(3, Relation.AtLeast, null), new(3, Relation.AtMost, null),
                new(4, Relation.AtLeast, null), new Side(4, Relation.AtMost, null),
            ],
            compiled.Sides);
        Assert.Equal([-6, -13, -2, 1, -3, -6, 1, -16], compiled.Responses.Values(2, 3, 4, 5));
        Assert.Equal([15, 1, 4, 1, 10, 5, 20], compiled.Limits.Values(2, 3, 4, 5));
        Assert.Equal([2, 3, 5, 4, 4], compiled.Reported.Values(2, 3, 4, 5));
    }

    [Fact]
    public void With_nothing_stated_the_objective_is_zero()
    {
        var compiled = ProblemCompiler.Compile(new Problem());
        Assert.Equal(Goal.None, compiled.Goal);
        Assert.Equal([0], compiled.Responses.Values());
        Assert.Empty(compiled.Responses.Curvatures([1]));
        Assert.Empty(compiled.Limits.Gradients());
        Assert.Empty(compiled.Models);
    }

    [Fact]
    public void An_unused_definition_is_reported_and_touches_nothing_else()
    {
        var problem = Dense.Xyzp();
        problem.Define("twice", "2 * square");
        problem.Define("spare", "abs(sqrt(-y))");
        problem.Define("square", "x^2");
        problem.Minimize("twice");
        var compiled = ProblemCompiler.Compile(problem);

        Assert.Equal(["twice", "spare", "square"], compiled.DefinitionNames);
        Assert.Equal([18, double.NaN, 9], compiled.Reported.Values(3, 1, 0, 0));
        Assert.Equal([[12, 0, 0, 0]], compiled.Responses.Gradients(3, 1, 0, 0));
        Assert.Equal((true, false), (compiled.Reported.HasKinks, compiled.Responses.HasKinks));
    }

    [Fact]
    public void Models_take_columns_in_order_and_may_feed_each_other()
    {
        var problem = Dense.Xyzp();
        problem.Minimize(_ => 0);
        problem.Model("a", new BeamModel(), new Dictionary<string, string> { ["load"] = "b.tip.stress", ["span"] = "2 * x" });
        problem.Model("b", new BeamModel(), new Dictionary<string, string> { ["span"] = "a.mass", ["load"] = "7" });
        var compiled = ProblemCompiler.Compile(problem);

        double[] columns = [1, 0, 0, 0, 10, 20, 30, 40, 50];
        Assert.Equal([("a", 4), ("b", 6), (null, 8)], compiled.Models.Select(use => (use.Name, use.FirstColumn)));
        Assert.Equal([[2, 40], [10, 7], [1, 0, 0, 0]], compiled.Models.Select(use => use.Inputs.Values(columns)));
        Assert.Equal([50], compiled.Responses.Values(columns));
        Assert.Equal(compiled.ColumnCount + 1, compiled.Responses.HessianSparsity.RowStarts.Length);
    }

    [Fact]
    public void Functions_become_one_model_that_runs_a_shared_function_once_for_each_design()
    {
        var problem = new Problem();
        var (load, d, calls) = (problem.Parameter("load", 8), problem.Variable("d", 1), 0);
        var beam = problem.Share(x => (Mass: 3 * x[d], Stress: x[load] / x[d], Call: calls++));
        problem.Maximize(x => x.Get(beam).Mass);
        problem.Require("stress", x => x.Get(beam).Stress, atLeast: 1, atMost: 10);
        problem.Require("mixed", "half == d");
        problem.Define("half", x => x.Get(beam).Mass / 2);
        problem.Define("unknown", _ => double.NaN);
        var compiled = ProblemCompiler.Compile(problem);
        var model = Assert.Single(compiled.Models).Model;

        model.Evaluate([1, 8], CancellationToken.None);
        double[] columns = [2, 8, .. model.Evaluate([2, 8], CancellationToken.None).Outputs];
        Assert.Equal(2, calls);
        Assert.True(model.IsCostly);
        Assert.Equal([-6, -3, -6, 1], compiled.Responses.Values(columns));
        Assert.Equal([3, double.NaN, 4, 3], compiled.Reported.Values(columns));
    }

    [Fact]
    public void A_design_refuses_another_problems_variable()
    {
        var (problem, stranger) = (Dense.Xyzp(), new Problem().Variable("x", 0));
        problem.Minimize(x => x[stranger]);
        var model = ProblemCompiler.Compile(problem).Models[0].Model;
        Assert.Contains("another problem", Assert.Throws<ArgumentException>(() => model.Evaluate([1, 1, 1, 1], default)).Message);
    }
}
