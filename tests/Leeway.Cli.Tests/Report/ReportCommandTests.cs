using System.Text;
using System.Text.Json.Nodes;
using CsCheck;
using Leeway.Studies;

namespace Leeway.Cli.Tests.Report;

public class ReportCommandTests
{
    private static readonly Reported Can = Reported.Of(Reported.Can);

    [Fact]
    public void A_saved_result_gives_the_same_page_as_its_run()
    {
        using var folder = new Scratch();
        var saved = folder.Write("can.json", Can.Json.Out);

        Assert.Equal(0, Tool.Run("report", saved).Exit);
        Assert.Equal(Can.Page, File.ReadAllText(Path.ChangeExtension(saved, ".html")));
    }

    [Fact]
    public void A_piped_result_s_page_goes_in_the_working_folder() =>
        Assert.Equal("report.html", Cli.Commands.ReportCommand.NameFor("/dev/stdin"));

    [Fact]
    public void A_result_that_PowerShell_saved_gives_the_same_page()
    {
        using var folder = new Scratch();
        var (saved, page) = (folder.Write("can.json", ""), folder.Write("old.html", "<p>an older page"));
        File.WriteAllText(saved, Can.Json.Out.ReplaceLineEndings("\r\n"), Encoding.Unicode);

        Assert.Equal(0, Tool.Run("report", saved, "--output", page).Exit);
        Assert.Equal(Can.Page, File.ReadAllText(page));
    }

    [Fact]
    public void A_report_changes_nothing_in_the_result_but_its_pictures()
    {
        var (plain, pictured) = (JsonNode.Parse(Tool.RunText("run", Reported.Can, "--json").Out)!, JsonNode.Parse(Can.Json.Out)!);

        Assert.False(JsonNode.DeepEquals(plain, pictured));
        Assert.True(plain.AsObject().Remove("pictures") && pictured.AsObject().Remove("pictures"));
        Assert.True(JsonNode.DeepEquals(plain, pictured));
    }

    [Fact]
    public void A_result_saved_without_a_report_gives_every_panel_and_labels_its_predictions()
    {
        var plain = Reported.FromJson(Tool.RunText("run", Reported.Can, "--json").Out);

        Assert.Equal(Can.Headings, plain.Headings);
        Assert.Contains("acceptable (predicted)", plain.Text);
        Assert.DoesNotContain("acceptable (predicted)", Can.Text);
        Assert.InRange(plain.Json["pictures"].GetRawText().Length, 1, 4000);
    }

    [Theory]
    [InlineData("missing/page.html", "there is no such folder")]
    [InlineData(".", "it is a folder")]
    [InlineData("study.toml", "is not a web page")]
    public void A_page_that_cannot_be_written_is_refused_before_any_evaluation(string name, string cause)
    {
        // The program does not exist, which would be the error if the study had been opened.
        const string Study =
            "minimize = 'sim.y'\n[variables]\nx = 1\n[models.sim]\ncommand = ['./absent']\ninputs = { x = 'x' }\noutputs = ['y']";
        using var folder = new Scratch();
        var study = folder.Write("study.toml", Study);
        var printed = Tool.Run("run", study, "--report", Path.Combine(Path.GetDirectoryName(study)!, name));

        Assert.Equal((2, ""), (printed.Exit, printed.Out));
        Assert.Contains(cause, printed.Error);
        Assert.Equal(Study, File.ReadAllText(Assert.Single(Directory.GetFileSystemEntries(Path.GetDirectoryName(study)!))));
    }

    [Fact]
    public void A_study_that_is_wrong_leaves_an_older_page_alone_and_no_new_one()
    {
        using var folder = new Scratch();
        var (study, old) = (folder.Write("study.toml", "minimize = 'x +'\n[variables]\nx = 1"),
            folder.Write("old.html", Can.Page));

        Assert.Equal(2, Tool.Run("run", study, "--report", old).Exit);
        Assert.Equal(2, Tool.Run("run", study, "--report", old + ".new").Exit);
        Assert.Equal(Can.Page, File.ReadAllText(old));
        Assert.False(File.Exists(old + ".new"));
    }

    [Theory]
    [InlineData("r,hh", "there is no variable 'hh'")]
    [InlineData("r", "expected two variables")]
    [InlineData("r,r", "named twice")]
    public void A_map_that_cannot_be_drawn_is_refused(string names, string cause)
    {
        var printed = Tool.RunText("run", Reported.Can, "--json", "--map", names);

        Assert.Equal((2, ""), (printed.Exit, printed.Out));
        Assert.Contains(cause, printed.Error);
    }

    [Fact]
    public void A_map_with_nothing_to_predict_from_is_not_left_out_in_silence()
    {
        Assert.Contains(
            "could not be drawn", Tool.RunText("run", Reported.Can, "--json", "--map", "r,h", "--depth", "none").Error);
        Assert.DoesNotContain("could not be drawn", Tool.RunText("run", Reported.Can, "--json", "--map", "r,h").Error);
    }

    [Theory]
    [InlineData("", "the file is empty")]
    [InlineData("Optimal: a local minimum of 2", "this is not a result in JSON")]
    [InlineData("{\n  \"format\": 1,\n  \"status\": \"opt", ":3:17: the result is damaged: it is cut short")]
    [InlineData("""{"format": 2, "status": 7}""", "has format 2, and this version of leeway reads format 1")]
    [InlineData("""{"format": 1, "failure": null, "variables": {}}""", "not the result of 'leeway run'")]
    [InlineData("""{"format": 1, "status": "optimal"}""", "variables is missing")]
    [InlineData("""{"format": 1, "status": "optimal", "variables": {"x": "2"}}""", "variables.x should be a number")]
    [InlineData("""{"format": 1, "status": "optimal", "variables": {"x": 1e999}}""", "variables.x is too large")]
    [InlineData(
        """{"format": 1, "status": "optimal", "variables": {}, "message": "\ud800"}""", "message holds half of a character")]
    [InlineData("""{"format": 1, "status": "infeasible", "variables": {}, "conflict": ["c"]}""", "conflict names a constraint")]
    [InlineData(
        """{"format": 1, "status": "optimal", "variables": {}, "stages": [{}, {"evaluations": -1}]}""",
        "stages[1].evaluations should be a count")]
    [InlineData(
        """{"format": 1, "status": "optimal", "variables": {}, "pictures": {"slices": [{"variable": "x"}]}}""",
        "pictures.slices[0].variable is not a variable")]
    public void A_file_that_is_no_result_gets_its_cause_and_no_page(string text, string cause)
    {
        using var folder = new Scratch();
        var saved = folder.Write("result.json", text);
        var printed = Tool.Run("report", saved);

        Assert.Equal(2, printed.Exit);
        Assert.Contains(cause, printed.Error);
        Assert.False(File.Exists(Path.ChangeExtension(saved, ".html")));
    }

    [Fact]
    public void Words_that_a_later_version_adds_still_give_a_page()
    {
        var later = Can.Json.Out.Replace("\"converged\"", "\"settled\"", StringComparison.Ordinal)
            .Replace("\"limit\": \"loss\"", "\"limit\": \"listed:stock\"", StringComparison.Ordinal);

        Assert.Contains("to stock", Reported.FromJson(later).Text);
    }

    [Fact]
    public void Damage_anywhere_gives_a_page_or_names_the_damage()
    {
        var json = Tool.RunText("run", Reported.Can, "--json").Out;
        string[] values = ["null", "0", "-1", "1e308", "-1e308", "5e-324", "\"r\"", "true", "[]", "[1]", "{}"];
        var damage = Gen.Int[0, values.Length - 1].Select(k => values[k]);
        Gen.Select(Gen.Int[0, Everything(JsonNode.Parse(json)).Count() - 2], damage).ForAll(
            80,
            (place, value) =>
            {
                var root = JsonNode.Parse(json)!;
                Everything(root).ElementAt(place + 1).ReplaceWith(JsonNode.Parse(value));
                var error = Record.Exception(() => Assert.EndsWith("</html>\n", Reported.FromJson(root.ToJsonString()).Page));
                Assert.True(error is null or StudyException, $"{error}");
            });

        static IEnumerable<JsonNode> Everything(JsonNode? node) => node switch
        {
            JsonObject members => members.SelectMany(member => Everything(member.Value)).Prepend(node),
            JsonArray items => items.Take(2).SelectMany(Everything).Prepend(node),
            _ => node is null ? [] : [node],
        };
    }
}
