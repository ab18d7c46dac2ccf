namespace Leeway.Cli.Tests.Examples;

public class ExampleTests
{
    public static TheoryData<string> Files =>
        [.. Directory.GetFiles(Path.Combine(Tool.Repository, "examples"), "*.toml").Select(path => new FileInfo(path).Name)];

    [Theory]
    [MemberData(nameof(Files))]
    public void Every_example_gives_a_design(string file)
    {
        var printed = Tool.Run("run", $"examples/{file}", "--depth", "none");

        Assert.True(printed.Exit == 0, printed.Out + printed.Error);
    }

    /// <summary>The references are from a fine grid over flow and speed, with SciPy's pchip.</summary>
    [Theory]
    [InlineData("0.11", 42.5, 4241.334)]
    [InlineData("0.15", 18.25, 4343.631)]
    public void The_pumping_main_takes_the_night_rate_only_if_that_pays(string rate, double flow, double cost)
    {
        var result = Tool.Run("run", "examples/pumping-main.toml", "--set", $"night_rate={rate}", "--depth", "none", "--json");

        Assert.Equal("optimal", result.Text("status"));
        Assert.Equal(flow, result.Number("variables/flow"), 0.05);
        Assert.Equal(cost, result.Number("objective"), 0.01);
    }

    [Fact]
    public void Rosenbrock_has_its_exact_curvatures_and_ranges()
    {
        var result = Tool.Run("run", "examples/rosenbrock.toml", "--json");

        // The eigenvalues of [[802, -400], [-400, 200]]; along y alone the loss is exactly 100 (y - 1)^2.
        var spread = Math.Sqrt(301 * 301 + 400 * 400);
        Assert.Equal("optimal", result.Text("status"));
        Assert.Equal(501 - spread, result.Number("leeway/ridges/0/curvature"), 1e-4);
        Assert.Equal(501 + spread, result.Number("leeway/ridges/1/curvature"), 1e-2);
        Assert.Equal(Math.Sqrt(0.2 / 802), result.Number("leeway/alone/x/predicted"), 1e-6);
        Assert.Equal(1 + Math.Sqrt(0.001), result.Number("leeway/alone/y/high/value"), 1e-5);
    }

    [Fact]
    public void Rosenbrock_s_first_ridge_loses_what_was_allowed_only_once_it_is_shortened()
    {
        var result = Tool.Run("run", "examples/rosenbrock.toml", "--json");
        var (dx, dy) = (result.Number("leeway/ridges/0/step/x"), result.Number("leeway/ridges/0/step/y"));
        double LossAt(double t) => 100 * Math.Pow(1 + t * dy - Math.Pow(1 + t * dx, 2), 2) + Math.Pow(t * dx, 2);

        Assert.InRange(LossAt(1), 1.0, 1.2);
        Assert.Equal(0.1, LossAt(result.Number("leeway/ridges/0/forward")), 1e-4);
        Assert.Equal(0.1, LossAt(-result.Number("leeway/ridges/0/backward")), 1e-4);
    }

    [Theory]
    [InlineData("line", -2)]
    [InlineData("hyperbola", -1)]
    public void Logan_s_constrained_problems_have_their_prices(string name, double price)
    {
        var result = Tool.Run("run", $"examples/logan-{name}.toml", "--json");

        Assert.Equal("optimal", result.Text("status"));
        Assert.Equal(2, result.Number("objective"), 1e-6);
        Assert.Equal(2, result.Number("variables/x"), 1e-4);
        Assert.Equal(price, result.Number($"constraints/{name}/price"), 1e-4);
    }
}
