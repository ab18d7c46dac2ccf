using Leeway.Cli.Sweep;

namespace Leeway.Cli.Tests.Sweep;

public class SweepTests
{
    [Fact]
    public void The_curve_its_prices_and_its_changes_are_the_analytic_ones()
    {
        var printed = Swept.Of(Swept.Corner, "--over p=0.25:3.25:7 --json");
        var values = printed.Numbers("at/p");

        Assert.Equal((0, 1, true), (printed.Exit, printed.Number("format"), printed["complete"].GetBoolean()));
        Assert.Equal([0.25, 0.75, 1.25, 1.75, 2.25, 2.75, 3.25], values);
        Assert.All(values.Zip(printed.Numbers("objective"), printed.Numbers("constraints/total/price")), point =>
        {
            var (overX, overY) = (Math.Max(0, point.First - 1), Math.Max(0, point.First - 2));
            Assert.Equal((overX * overX) + (overY * overY), point.Second, 1e-6);
            Assert.Equal(-2 * overY, point.Third, 1e-5);
        });
        Assert.Equal(["2 3 +x at max -", "4 5 +total -"], printed.Changes());
    }

    [Fact]
    public void The_screen_has_the_table_and_says_where_limits_start_and_stop_binding()
    {
        var prose = Swept.Of(Swept.Corner, "--over p=2.5,1.5,0.5").Prose;

        Assert.Contains("Optimised at 3 points: 3 optimal", prose);
        Assert.Contains("p status objective x y binding 2.5 optimal 2.5 1 2 total and x at max 1.5 optimal 0.25 1 1.5", prose);
        Assert.Contains("Between p = 2.5 and 1.5: total stops binding.", prose);
    }

    [Fact]
    public void A_range_that_binds_at_its_other_end_is_a_change_and_an_equality_is_none()
    {
        var printed = Swept.Of("""
            minimize = "(x - p)^2"
            variables = { x = 0.5, y = 1 }
            parameters.p = 0
            constraints = { span = "0 <= x <= 1", twin = "y == x" }
            """, "--over p=-1,2 --json");

        Assert.Equal(["span at min", "span at max"], printed.Texts("binding"));
        Assert.Equal(["1 2 +span at max -span at min"], printed.Changes());
    }

    [Fact]
    public void A_held_variable_is_swept_and_the_others_readjust()
    {
        var printed = Swept.Of(Swept.Corner, "--over x=0:1:3 --set p=4 --set x=0.9 --json");

        Assert.Equal([0, 0.5, 1], printed.Numbers("variables/x"));
        Assert.All(printed.Numbers("variables/y").Zip([3, 2.5, 2]), pair => Assert.Equal(pair.Second, pair.First, 1e-6));
    }

    [Fact]
    public void A_swept_fraction_leaves_the_rest_of_the_mixture_to_the_others()
    {
        var printed = Swept.Of("""
            minimize = "b^2 + 2 * c^2"
            variables = { a = 0.2, b = 0.4, c = 0.4 }
            mixtures.blend = ["a", "b", "c"]
            """, "--over a=0.2:0.8:4 --json");

        Assert.All(printed.Numbers("at/a").Zip(printed.Numbers("variables/b")), pair =>
            Assert.Equal((1 - pair.First) * 2 / 3, pair.Second, 1e-6));
        Assert.All(printed.Texts("notes"), notes => Assert.Equal("", notes));
    }

    [Fact]
    public void A_size_may_be_swept_and_one_that_is_not_whole_fails_alone()
    {
        var printed = Swept.Of("""
            minimize = "sum((x[i] - i)^2 + i for i in 1..n)"
            parameters.n = 1
            variables.x = { start = 0, size = "n" }
            """, "--over n=2,2.5,4 --json");

        Assert.Equal(["optimal", "failed", "optimal"], printed.Texts("status"));
        Assert.Equal(10, printed.Number("points/2/objective"), 1e-6);
        Assert.Contains("study.toml:3:", printed.Text("points/1/message"));
    }

    [Fact]
    public void A_warm_start_follows_its_valley_where_the_stated_start_would_fall_into_the_other()
    {
        const string Wells = """
            minimize = "((x - p)^2 - 1)^2"
            variables.x = 0.8
            parameters.p = 0
            """;
        var printed = Swept.Of(Wells, "--over p=0:1.5:7 --json");

        Assert.Equal(0.5, Tool.RunText("run", Wells, "--set", "p=1.5", "--json").Number("variables/x"), 1e-4);
        Assert.Equal(2.5, printed.Number("points/6/variables/x"), 1e-4);
        Assert.Equal(["", "1", "2", "3", "4", "5", "6"], printed.Texts("started_from"));
    }

    [Fact]
    public void A_warm_start_that_fails_gives_way_to_the_stated_start()
    {
        var printed = Swept.Of("""
            minimize = "x - log(x - p)"
            variables.x = 1000
            parameters.p = 0
            """, "--over p=0,500 --json");

        Assert.Equal(["", ""], printed.Texts("started_from"));
        Assert.Equal(501, printed.Number("points/1/variables/x"), 1e-3);
    }

    [Fact]
    public void A_grid_goes_on_past_infeasible_points_and_does_not_depend_on_the_jobs()
    {
        const string Options = "--over cap=-1,1,3 --over p=0.25,1.25,2.25 --json";
        var printed = Swept.Of(Swept.Corner, Options);

        Assert.Equal(1, printed.Exit);
        Assert.Equal([-1, 1, 3, -1, 1, 3, -1, 1, 3], printed.Numbers("at/cap"));
        Assert.Equal(["total", "", "", "total", "", "", "total", "", ""], printed.Texts("broken"));
        Assert.Equal(["", "", "2", "", "2", "5", "", "5", "8"], printed.Texts("started_from"));
        Assert.Equal(2 * 1.75 * 1.75, printed.Number("points/7/objective"), 1e-6);
        Assert.Equal(["5 6 +x at max -total", "8 9 +x at max -"], printed.Changes());
        Assert.Equal(printed.Out, Swept.Of(Swept.Corner, Options + " --jobs 4").Out);
    }

    [Fact]
    public void Without_a_search_the_start_is_evaluated_and_broken_constraints_are_followed()
    {
        var printed = Swept.Of(Swept.Corner, "--eval --over y=1:4:4 --start x=0.5 --json");

        Assert.Equal(0, printed.Exit);
        Assert.Equal([0.25, 2.25, 6.25, 12.25], printed.Numbers("objective"));
        Assert.Equal(["feasible", "feasible", "infeasible", "infeasible"], printed.Texts("status"));
        Assert.Equal(["2 3 +total -"], printed.Changes());
    }

    [Theory]
    [InlineData("p=-0.1:0.4:6", new[] { -0.1, 0, 0.1, 0.2, 0.3, 0.4 })]
    [InlineData("p=3e-9:1e-9:3", new[] { 3e-9, 2e-9, 1e-9 })]
    [InlineData("p=0.002:20:5:log", new[] { 0.002, 0.02, 0.2, 2, 20 })]
    [InlineData("p=-1e308:1e308:3", new[] { -1e308, 0, 1e308 })]
    [InlineData("p = 5, 1, 3", new double[] { 1, 3, 5 })]
    [InlineData("p=7", new double[] { 7 })]
    public void Values_are_those_that_a_user_would_type(string text, double[] values) =>
        Assert.Equal(values, SweepAxis.Parse(text).Values);

    [Fact]
    public void Close_values_are_shown_with_digits_enough() =>
        Assert.Contains("1.00000002 feasible", Swept.Of(Swept.Corner, "--eval --over p=1.00000001:1.00000003:3").Prose);

    [Theory]
    [InlineData("", "--over: say what to sweep")]
    [InlineData("--over p", "expected NAME=FROM:TO:COUNT or NAME=A,B,C, not 'p'")]
    [InlineData("--over p=1:2", "--over p: a range is FROM:TO:COUNT")]
    [InlineData("--over p=1:2:0.1", "its number of points, from 2 to 10,000, not '0.1'")]
    [InlineData("--over p=1:2:99999999999", "from 2 to 10,000")]
    [InlineData("--over p=0,5:2:3", "decimal comma")]
    [InlineData("--over p=1,,2", "not a finite number")]
    [InlineData("--over p=1,NaN", "not a finite number")]
    [InlineData("--over p=1:1:3", "the value 1 comes more than once")]
    [InlineData("--over p=0:1:3:log", "must be above 0")]
    [InlineData("--over p=1,2 --over p=3", "'p' is swept twice")]
    [InlineData("--over p=0:1:101 --over cap=1:2:100", "the grid has 10,100 points, and the limit is 10,000")]
    [InlineData("--over cep=1,2", "did you mean 'cap'?")]
    [InlineData("--over p=1,2 --over x=0:2:5", "study.toml:4:1: cannot hold 'x' at 2, above its max of 1")]
    [InlineData("--over p=1,2 --method spq", "--method: there is no method 'spq'")]
    [InlineData("--over p=1,2 --jobs 0", "--jobs: expected a whole number")]
    [InlineData("--over p=1,2 --depth full", "unknown option '--depth'")]
    public void Bad_input_is_refused_with_its_cause(string options, string cause)
    {
        var printed = Swept.Of(Swept.Corner, options);

        Assert.Equal((2, ""), (printed.Exit, printed.Out));
        Assert.Contains(cause, printed.Error);
    }

    [Theory]
    [InlineData("x[1] + q", "study.toml:1:")]
    [InlineData("x[1] + p", "the limit is 2,000,000 in all")]
    public void A_wrong_formula_or_too_many_values_are_refused_before_the_first_point(string objective, string cause)
    {
        var printed = Swept.Of(
            $"minimize = '{objective}'\nparameters.p = 0\nvariables.x = {{ start = 0, size = 1000 }}", "--over p=0:1:5000");

        Assert.Equal((2, ""), (printed.Exit, printed.Out));
        Assert.Contains(cause, printed.Error);
    }
}
