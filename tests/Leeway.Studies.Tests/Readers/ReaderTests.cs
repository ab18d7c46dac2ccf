namespace Leeway.Studies.Tests.Readers;

public class ReaderTests
{
    [Fact]
    public void Every_key_reaches_the_problem_or_the_options()
    {
        var study = Sample.Read("""
            title = "Plate"
            maximize = "area - twice"
            variables = { a = 3, b = { start = 9, min = -inf, max = 4 } }
            parameters.k = 0.5
            define = { twice = "two * k", two = 2, area = "a * b" }
            constraints = { tight = "a == 3.01", loose = { rule = "a == 3.01", tolerance = 0.1 } }
            solve = { method = "sqp", max_evaluations = 1e3 }
            leeway = { loss = 0.25, depth = "predict", axes = "raw" }
            """);
        var design = study.Evaluate();

        Assert.Equal("Plate", study.Problem.Title);
        Assert.Equal(11, design.Objective);
        Assert.Equal((false, true), (design.Constraints["tight"].Met, design.Constraints["loose"].Met));
        Assert.Contains("outside its bounds", Assert.Single(design.Notes));
        var options = study.Options;
        Assert.Equal(("sqp", 1000), (options.Method, options.MaxEvaluations));
        Assert.Equal((Loss.Absolute(0.25), Depth.Predict, Axes.Raw), (options.Loss, options.Depth, options.Axes));
    }

    [Theory]
    [InlineData("§", "the study is empty")]
    [InlineData("§minimise = 'x'", "did you mean 'minimize'?")]
    [InlineData("[§constraint]\nc = 'x <= 1'", "did you mean 'constraints'?")]
    [InlineData("variables.x = { start = 1, §mx = 2 }", "in 'variables.x'; did you mean 'max'?")]
    [InlineData("variables.x = { start = 1, §lower = 2 }", "the choices are start, min, max, unit")]
    [InlineData("variables.§x = { min = 1 }", "has no 'start'")]
    [InlineData("variables.x = §nan", "not NaN")]
    [InlineData("variables.x = { start = 1, min = §nan }", "not NaN")]
    [InlineData("variables.x = §inf", "finite")]
    [InlineData("variables.x = §'1.5'", "remove the quotes")]
    [InlineData("variables.x = §'1,5'", "decimal comma")]
    [InlineData("variables.x = §[0, 1]", "must be a number, not a list")]
    [InlineData("variables.x = §2026-01-01", "not a date")]
    [InlineData("[[§variables]]\nx = 1", "must be a table, not a list")]
    [InlineData("parameters.k = §'2 * pi'", "belongs in [define]")]
    [InlineData("constraints.§c = { tolerance = 1 }", "has no 'rule'")]
    [InlineData("constraints.c = { rule = 'x <= 1', tolerance = §0 }", "above 0")]
    [InlineData("minimize = 'x'\n§maximize = 'x'", "one objective")]
    [InlineData("[define]\na = 'x'\n§minimize = 'a'", "above the first [table]")]
    [InlineData("solve.max_evaluations = §2.5", "whole number")]
    [InlineData("leeway.depth = §'verfy'", "did you mean 'verify'?")]
    [InlineData("leeway.axes = §'normalised'", "did you mean 'normalized'?")]
    [InlineData("leeway.loss = §'0,5%'", "decimal comma")]
    [InlineData("leeway.loss = §'-1%'", "above 0")]
    [InlineData("leeway.loss = §'1'", "a percentage")]
    [InlineData("novelty = true\nformat = §2", "update Leeway")]
    public void A_wrong_entry_is_refused_where_it_stands(string marked, string cause) => Sample.AssertRefused(marked, cause);

    [Fact]
    public void A_sum_of_50000_terms_is_read()
    {
        var study = Sample.Read($"variables.x = 2\nminimize = '{string.Join(" + ", Enumerable.Repeat("x", 50_000))}'");

        Assert.Equal(100_000, study.Evaluate().Objective);
    }
}
