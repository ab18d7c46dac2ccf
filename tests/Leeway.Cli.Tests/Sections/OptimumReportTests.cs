namespace Leeway.Cli.Tests.Sections;

/// <summary>Sensitivities, conflicts, several starts and penalties, from the study file to the JSON and the screen.</summary>
public class OptimumReportTests
{
    /// <summary>The best mass is density * length * load / stress, at d = sqrt(4 load / (pi stress)).</summary>
    private const string Rod = "examples/tie-rod.toml";

    private const string Wells = """
        minimize = "(x^2 - 1)^2 + 0.3 * x + 1"
        [variables]
        x = { start = 1, min = -2, max = 2 }
        [solve]

        """;

    [Fact]
    public void A_sensitivity_comes_with_its_reach()
    {
        var json = Tool.Run("run", Rod, "--json");
        var diameter = Math.Sqrt(4 * 5e4 / (Math.PI * 2e8));

        Assert.Equal("full", json.Text("depth"));
        Assert.Equal(7850 * 1.5 / 2e8, json.Number("sensitivity/load/objective"), 1e-11);
        Assert.Equal(diameter / 1e5, json.Number("sensitivity/load/variables/d"), 1e-13);
        Assert.Equal(5e4 + ((0.02 - diameter) * 1e5 / diameter), json.Number("sensitivity/load/high/value"), 0.1);
        Assert.Equal(
            ("max:d", "constraint:stress"), (json.Text("sensitivity/load/high/limit"), json.Text("sensitivity/load/low/limit")));
        Assert.Contains("load 0: stress lets go 62100: d (max) binds", Tool.Run("run", Rod).Prose, StringComparison.Ordinal);
    }

    [Fact]
    public void A_variable_that_is_set_has_a_price_at_every_depth() => Assert.Equal(
        7850 * 5e4 / 2e8, Tool.Run("run", Rod, "--set", "length=2", "--depth", "none", "--json").Number("bounds/length/price"),
        1e-6);

    [Fact]
    public void A_conflict_names_its_constraints_and_bounds()
    {
        var json = Tool.Run("run", Rod, "--set", "load=9e4", "--json");

        Assert.Equal(1, json.Exit);
        Assert.Equal(["stress"], json["conflict"].EnumerateArray().Select(name => name.GetString()));
        Assert.Equal((9e4 / (Math.PI * 1e-4)) - 2e8, json.Number("conflict_give/stress"), 10.0);
        Assert.Equal("max", json.Text("conflict_bounds/d/side"));
        Assert.True(json["conflict_verified"].GetBoolean());
    }

    [Fact]
    public void Runaways_are_named()
    {
        const string Study = "maximize = 'x - y^2'\n[variables]\nx = 1\ny = 1";

        Assert.Equal(1, Tool.RunText("run", Study, "--json").Number("runaways/x"));
        Assert.Contains(
            "variable x rises without limit, and has no max Design", Tool.RunText("run", Study).Prose, StringComparison.Ordinal);
    }

    [Fact]
    public void Several_starts_list_their_optima_and_analyse_the_best()
    {
        var json = Tool.RunText("run", Wells + "starts = 6", "--json");

        Assert.Equal(-1.0356, json.Number("variables/x"), 1e-4);
        Assert.Equal(0.9601, json.Number("optima/1/variables/x"), 1e-4);
        Assert.Contains("2 distinct optima were found, from 6 starts", Tool.RunText("run", Wells + "starts = 6").Prose,
            StringComparison.Ordinal);
    }

    [Fact]
    public void The_variable_metric_method_reads_its_table_and_reports_its_rounds()
    {
        var study = File.ReadAllText(Path.Combine(Tool.Repository, "examples/logan-line.toml"))
            + "[solve]\nmethod = 'variable-metric'\n[solve.variable-metric]\npenalty = 100\nupdate = 'bfgs'";

        Assert.Equal(2.005, Tool.RunText("run", study, "--json").Number("variable_metric/rounds/0/variables/x"), 1e-4);
        Assert.Contains("line 100 0.00995 -1.99", Tool.RunText("run", study).Prose, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("starts = 0", "from 1 to 1000")]
    [InlineData("starts = 2.5", "from 1 to 1000")]
    [InlineData("starts = 1e9", "from 1 to 1000")]
    [InlineData("variable-metric.penalty = -1", "must be above 0")]
    [InlineData("variable-metric.update = 'bfsg'", "bfgs")]
    [InlineData("variable-metric.penality = 1", "'penalty'")]
    public void A_bad_setting_is_refused_with_its_place(string line, string cause)
    {
        var printed = Tool.RunText("run", Wells + line);

        Assert.Equal(2, printed.Exit);
        Assert.Matches($"study.toml:5:.*{cause}", printed.Error);
    }
}
