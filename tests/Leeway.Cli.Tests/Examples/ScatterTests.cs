using Leeway.Cli.Tests.Report;

namespace Leeway.Cli.Tests.Examples;

public class ScatterTests
{
    private const string Rod = """
        minimize = "area"
        variables.area = { start = 100, min = 1 }
        parameters = { load = 2e4, zero = 0, n = 2 }
        define.list = { size = "n", formula = "i" }
        constraints.stress = { rule = "load / area <= 250" }

        """;

    [Fact]
    public void The_screen_and_the_report_show_the_spread_and_the_price_of_a_tolerance()
    {
        const string Study = Rod + "scatter.load.within = '10%'";
        var (screen, drawn) = (Tool.RunText("run", Study), Reported.Of(Study));

        // The area is 88, and 84 for half the tolerance.
        Assert.Contains("stress <= 250 204.55 250 load 100%", screen.Prose);
        Assert.Contains("if it were halved load -4", screen.Prose);
        Assert.Equal("Under the scatter", drawn.Headings[0]);
        Assert.Equal(drawn.Page, Reported.FromJson(drawn.Json.Out).Page);
    }

    [Theory]
    [InlineData("scatter.load.sd = -1", "6:19: 'scatter.load.sd' must be 0 or more")]
    [InlineData("scatter.lood.sd = 1", "6:9: there is no variable or parameter 'lood'; did you mean 'load'?")]
    [InlineData("scatter.load = '5%'", "must say how it scatters")]
    [InlineData("scatter.load = { sd = 1, within = 1 }", "just one of")]
    [InlineData("scatter.zero = { sd = 1, distribution = 'weibull' }", "must be above 0")]
    [InlineData("scatter.zero.within = '5%'", "a share of it is no spread")]
    [InlineData("scatter.n.sd = 1", "sets a size")]
    [InlineData("scatter.load = { sd = 1, correlation.zero = 0.5 }", "'zero' is not one value with an 'sd'")]
    [InlineData(
        "scatter.load.sd = 1\nconstraints.b = { rule = 'area >= 1', reliability = 99 }", "7:39: a reliability must lie from")]
    [InlineData("scatter.load.sd = 1\nconstraints.b = { rule = 'area == 99', reliability = 0.9 }", "an equality holds only")]
    [InlineData("constraints.b = { rule = 'area >= 1', reliability = 0.9 }", "a reliability needs a value")]
    [InlineData("scatter.load.sd = 1\nsolve.objective = 'worst'", "a worst case needs a 'within'")]
    [InlineData("scatter.load.sd = 1\nsolve.method = 'targeting'", "with [scatter], the method must be")]
    public void A_mistake_is_named_at_its_place(string lines, string message)
    {
        var printed = Tool.RunText("run", Rod + lines);

        Assert.Equal(2, printed.Exit);
        Assert.Contains(message, printed.Error);
    }
}
