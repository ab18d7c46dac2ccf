namespace Leeway.Tests.Problems;

public class ProblemTests
{
    private static void AssertRefused(string place, string cause, Action<Problem> state)
    {
        var problem = new Problem();
        problem.Variable("x", 0);
        var error = Assert.Throws<ProblemException>(() => state(problem));
        Assert.Equal(place, error.Place.ToString());
        Assert.Contains(cause, error.Cause);
        Assert.Single(problem.Variables);
    }

    [Fact]
    public void A_start_outside_the_bounds_is_moved_inside_with_a_note()
    {
        var problem = new Problem();
        Assert.Equal(2.5, problem.Variable("high", 7, 0, 2.5).Start);
        Assert.Equal(1, problem.Variable("held", 1, 1, 1).Start);
        Assert.Equal("The start of high, 7, is outside its bounds and was moved to 2.5.", Assert.Single(problem.Whole.Notes()));
    }

    [Theory]
    [InlineData(double.NaN, 0, 1, "start", "finite")]
    [InlineData(double.PositiveInfinity, 0, 1, "start", "finite")]
    [InlineData(0, double.NaN, 1, "min", "finite")]
    [InlineData(0, 0, double.NaN, "max", "finite")]
    [InlineData(0, double.PositiveInfinity, double.PositiveInfinity, "min", "finite")]
    [InlineData(0, 2, 1, "min", "min 2 is above max 1")]
    public void A_variable_needs_sound_numbers(double start, double min, double max, string key, string cause) =>
        AssertRefused($"variables.d.{key}", cause, problem => problem.Variable("d", start, min, max));

    [Theory]
    [InlineData("", "cannot be a name")]
    [InlineData("2d", "cannot be a name")]
    [InlineData("wall-thickness", "cannot be a name")]
    [InlineData("a.b", "cannot be a name")]
    [InlineData("pi", "built in")]
    [InlineData("x", "already a variable")]
    public void A_name_must_be_usable_and_new(string name, string cause)
    {
        AssertRefused($"variables.{name}", cause, problem => problem.Variable(name, 0));
        AssertRefused($"parameters.{name}", cause, problem => problem.Parameter(name, 0));
        AssertRefused($"define.{name}", cause, problem => problem.Define(name, "1"));
    }

    [Fact]
    public void A_parameter_must_be_finite() =>
        AssertRefused("parameters.p", "finite", problem => problem.Parameter("p", double.NaN));

    [Fact]
    public void There_is_one_objective() =>
        AssertRefused("maximize", "already an objective", problem =>
        {
            problem.Minimize("x");
            problem.Maximize("x");
        });

    [Fact]
    public void A_constraint_needs_a_new_name_and_sound_limits()
    {
        AssertRefused("constraints.c", "give atLeast", problem => problem.Require("c", _ => 0));
        AssertRefused("constraints.c", "equalTo alone", problem => problem.Require("c", _ => 0, atMost: 1, equalTo: 1));
        AssertRefused("constraints.c", "cross", problem => problem.Require("c", _ => 0, atLeast: 2, atMost: 1));
        AssertRefused("constraints.c", "finite", problem => problem.Require("c", _ => 0, atMost: double.NaN));
        AssertRefused("constraints.c.tolerance", "above 0", problem => problem.Require("c", "x <= 1", tolerance: -1));
        AssertRefused("constraints.", "needs a name", problem => problem.Require("", "x <= 1"));
        AssertRefused("constraints.c", "already a constraint", problem =>
        {
            problem.Require("c", "x <= 1");
            problem.Require("c", "x <= 2");
        });
    }

    [Fact]
    public void A_model_needs_a_formula_for_each_input_and_no_other()
    {
        static Action<Problem> With(params string[] inputs) =>
            problem => problem.Model("sim", new BeamModel(), inputs.ToDictionary(input => input, _ => "x"));

        AssertRefused("models.sim.inputs", "needs a value for load", With("span"));
        AssertRefused("models.sim.inputs.laod", "did you mean 'load'?", With("span", "laod"));
        AssertRefused("models.sim", "already a model", With("span", "load") + With("span", "load"));
    }
}
