namespace Leeway.Cli.Tests.Examples;

public class TargetingExampleTests
{
    [Theory]
    [InlineData("3150", "0", "10", "220")]
    [InlineData("3180", "0", "5", "225")]
    [InlineData("3140", "50", "15", "210")]
    public void The_free_return_is_found_from_rough_guesses(string dv, string normal, string angle, string node)
    {
        var result = Tool.Run(
            "run", "examples/free-return.toml", "--json", "--depth", "none",
            "--start", $"dv={dv}", "--start", $"normal={normal}", "--start", $"angle={angle}", "--start", $"node={node}");

        // The least speed that SciPy's SLSQP finds on SciPy's own integrator.
        Assert.Equal("optimal", result.Text("status"));
        Assert.Equal(3160.6874, result.Number("objective"), 0.005);
        Assert.Equal(111.5, result.Number("constraints/perilune/value"), 0.01);
        Assert.Equal(45, result.Number("constraints/perigee/value"), 0.1);
    }

    [Fact]
    public void The_correction_restores_a_flight_that_would_have_missed()
    {
        var adrift = Tool.Run("eval", "examples/mid-course.toml", "--json", "--start", "along=0");
        var late = Tool.Run("run", "examples/mid-course.toml", "--json", "--depth", "none");
        var second = Tool.Run("run", "examples/mid-course.toml", "--json", "--depth", "none", "--method", "sqp");
        var early = Tool.Run("run", "examples/mid-course.toml", "--json", "--depth", "none", "--set", "time=12");

        Assert.NotInRange(adrift.Number("constraints/perigee/value"), -1000, 1000);
        Assert.InRange(late.Number("constraints/perigee/value"), 29.999, 45.001);
        Assert.Equal(second.Number("objective"), late.Number("objective"), 1e-3);
        Assert.True(early.Number("objective") < late.Number("objective"));
    }

    [Fact]
    public void The_lob_has_its_exact_speed_and_its_history_ends_locked_to_the_wall()
    {
        var result = Tool.Run("run", "examples/lob.toml", "--json");
        var history = result["targeting/history"].EnumerateArray().ToList();

        Assert.Equal(Math.Sqrt(9.81 * 40 * (1 + 1.6 * 1.6) / (2 * 1.6)), result.Number("objective"), 1e-4);
        Assert.Equal(["select", "optimize", "refine"], history.Select(step => step.GetProperty("mode").GetString()).Distinct());
        Assert.Equal(2 * 15 / 9.81, result.Number("targeting/history/0/values/time"), 1e-12);
        Assert.Equal("min", result.Text($"targeting/history/{history.Count - 2}/locked/wall"));
        Assert.Contains("ended with locks on wall (min)", Tool.Run("run", "examples/lob.toml").Prose);
    }

    [Fact]
    public void The_screen_says_what_the_least_squares_point_misses()
    {
        var printed = Tool.RunText(
            "run", "variables.x = 7\nconstraints = { a = '0 <= x <= 1', b = '3 <= x <= 4' }", "--method", "targeting");

        Assert.Equal(1, printed.Exit);
        Assert.Contains("by least squares: a is 1 too high and b is 1 too low.", printed.Prose);
    }
}
