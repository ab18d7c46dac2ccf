using Leeway.Studies.Programs.Processes;

namespace Leeway.Cli.Tests.Commands;

/// <summary>Listed variables, from a study's text to the screen.</summary>
public class ListedTests
{
    private const string Cover = "examples/bolted-cover.toml";

    [Theory]
    [InlineData("start = 2.4, integer = true", 2)]
    [InlineData("start = 0.33, min = 0.1, increment = 0.1", 0.3)]
    [InlineData("start = 4.2, min = 1, max = 9, increment = 2", 5)]
    [InlineData("start = 99, max = 7, values = [8, 4, 6]", 6)]
    [InlineData("start = 4.5e-9, min = 1e-12, max = 1e-6, series = 'E12'", 4.7e-9)]
    [InlineData("start = 190413, min = 1e3, max = 1e6, series = 'E96'", 191000)]
    [InlineData("start = 9.19, min = 1, max = 10, series = 'E192'", 9.2)]
    [InlineData("start = 2.4, integer = true, enabled = false", 2)]
    public void A_start_moves_to_the_nearest_listed_value(string keys, double expected)
    {
        var printed = Tool.RunText("eval", $"variables.x = {{ {keys} }}", "--json");

        Assert.Equal(expected, printed.Number("variables/x"));
        Assert.Contains("is not on its list", printed.Out);
    }

    [Theory]
    [InlineData("start = 1, values = []", "the list of 'x' is empty")]
    [InlineData("start = 1, min = 0.2, max = 0.8, integer = true", "no whole number lies within the bounds")]
    [InlineData("start = 1, integer = true, increment = 2", "has a list already")]
    [InlineData("start = 1, series = 'E24'", "needs a min above 0 and a max")]
    [InlineData("start = 1, min = 1, max = 9, series = 'E25'", "choose from E6")]
    [InlineData("start = 1, relax = true", "is for a variable with a list")]
    [InlineData("start = 1, values = 'bolts.size'", "a table's column")]
    [InlineData("start = 'M8', table = 'bolt'", "did you mean 'bolts'")]
    [InlineData("start = 'M9', table = 'bolts'", "has no row 'M9'")]
    [InlineData("start = 'M8', table = 'bolts', max = 3", "takes no 'max'")]
    [InlineData("start = 'M8', table = 'bolts' }\nminimize = 'x'\nvariables.y = { start = 1", "name one of its columns")]
    [InlineData("start = 'M8', table = 'bolts' }\nminimize = 'x.price'\nvariables.y = { start = 1", "row 3")]
    [InlineData("start = 1, integer = true }\nmixtures.m = ['x', 'y']\nvariables.y = { start = 1", "fraction of a mixture")]
    [InlineData("start = 1, integer = true }\nsolve = { method = 'multilevel'", "cannot keep 'x' to its list")]
    [InlineData("start = 1, integer = true }\nsolve = { exhaustive = true", "give it a min and a max")]
    public void A_mistake_is_refused_at_its_line(string keys, string cause)
    {
        using var folder = new Scratch();
        folder.Write("bolts.csv", "name,area,price\nM8,36.6,1\nM10,58,ask\n");
        var printed = Tool.Run("run", folder.Write("study.toml", $"tables.bolts = 'bolts.csv'\nvariables.x = {{ {keys} }}"));

        Assert.Equal(2, printed.Exit);
        Assert.Contains(cause, printed.Error);
        Assert.Matches(@"study\.toml:[23]:\d+", printed.Error);
    }

    [Fact]
    public void The_cover_s_three_best_designs_are_those_of_brute_force()
    {
        var result = Tool.Run("run", Cover, "--json");

        // The cost rises with the bolt circle, so the smallest that clears the gasket and the spanner is the best.
        var load = 2.5 * Math.PI / 4 * 320 * 320;
        var costs = (
            from line in File.ReadLines(Path.Combine(Tool.Repository, "examples", "bolted-cover", "bolts.csv")).Skip(1)
            let bolt = Array.ConvertAll(line.Split(',')[1..], cell => Studies.Text.NumberText.Parse(cell)!.Value)
            from count in Enumerable.Range(1, 12).Select(k => 4 * k)
            from plate in (int[])[15, 20, 22, 25, 28, 30, 35, 40]
            let circle = Math.Max(320 + (2.5 * bolt[0]), 3 * bolt[0] * count / Math.PI)
            where count * bolt[1] * bolt[2] >= 4 * load && Math.PI * circle / count <= 2 * (bolt[0] + plate)
                && (0.75 * 320 * 320) + (1.9 * load * (circle - 320) / 640) <= 165 * plate * plate
            select (count * (bolt[3] + 0.9)) + (4e-6 * Math.PI * Math.Pow(circle + (3 * bolt[0]), 2) * plate)).Order().ToList();

        Assert.Equal(costs[0], result.Number("objective"), 1e-5);
        Assert.Equal(costs[1], result["listed/runners_up"][0].GetProperty("objective").GetDouble(), 1e-5);
        Assert.Equal(costs[2], result["listed/runners_up"][1].GetProperty("objective").GetDouble(), 1e-5);
    }

    [Fact]
    public void A_row_or_a_value_can_be_held_but_not_off_its_list()
    {
        var held = Tool.Run("run", Cover, "--json", "--depth", "none", "--set", "bolt=M16 8.8", "--set", "plate=30");

        Assert.Equal(("M16 8.8", 157, 30),
            (held.Text("choices/bolt"), held.Number("variables/bolt.area"), held.Number("variables/plate")));
        Assert.Contains("the nearest value is 25", Tool.Run("run", Cover, "--set", "plate=26").Error);
    }

    [Fact]
    public void A_sweep_and_a_report_name_the_rows()
    {
        using var folder = new Scratch();
        var (table, page) = (folder.Write("sweep.csv", ""), folder.Write("report.html", ""));
        Tool.Run("sweep", Cover, "--over", "pressure=2,2.5", "--csv", table);
        Tool.Run("run", Cover, "--report", page);

        Assert.Contains(",M10 8.8,", File.ReadAllLines(table)[2]);
        Assert.Contains(">M10 10.9</text>", File.ReadAllText(page));
    }

    [Fact]
    public void A_variable_that_a_template_prints_without_decimals_is_searched_as_a_whole_number()
    {
        Assert.SkipWhen(Launch.Find("awk", "") is null, "awk is not installed.");
        var result = Tool.RunText(
            "run",
            """
            minimize = "m.cost"
            variables.n = { start = 20, min = 1, max = 60 }
            [models.m]
            command = ["awk", "BEGIN { n = {{n:d}}; print \"cost\", n + 150 / n }"]
            inputs = { n = "n" }
            outputs.cost = { pattern = 'cost {number}' }
            """,
            "--json", "--depth", "none");

        Assert.Equal(("optimal", 12), (result.Text("status"), result.Number("variables/n")));
        Assert.Contains("searched as a whole number", result.Out);
    }
}
