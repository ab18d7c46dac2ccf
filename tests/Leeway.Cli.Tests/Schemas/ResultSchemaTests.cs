using System.Text.Json.Nodes;
using Leeway.Search.Plans;
using Leeway.Studies;
using Leeway.Studies.Json;

namespace Leeway.Cli.Tests.Schemas;

public class ResultSchemaTests
{
    /// <summary>The published schema lets later versions add fields. This version must declare all of its own.</summary>
    private static readonly Schema Schema = new("result", refuseUndeclared: true);

    [Fact]
    public void Results_of_every_method_and_verdict_have_just_the_fields_of_the_schema_and_read_back_whole()
    {
        using var folder = new Scratch();
        string[] report = ["--report", folder.Write("report.html", "")];
        var results = new[]
        {
            Run("hot-water-tank", report),
            Run("hot-water-tank", "--depth", "predict"),
            Run("tie-rod", "--method", "interior-point"),
            Run("tie-rod", "--set", "load=9e4"),
            Run("logan-line", "--method", "variable-metric"),
            Run("lob", "--method", "targeting"),
            Run("paint-stripper"),
            RunText("minimize = 'x'\nvariables.x = 2\nconstraints.c = 'x >= 1'\nscatter.x.within = 0.1"),
            Run("vapour-pressure"),
            Run("bolted-cover"),
            Tool.Run("eval", "examples/bolted-cover.toml", "--json"),
            Run("mid-course", "--depth", "none"),
            Run("transport-aircraft", "--method", "multilevel", "--depth", "none"),
            RunText("maximize = 'x * y'\nvariables = { x = 0.2, y = 0.8 }\nmixtures.m = ['x', 'y']\nsolve.method = 'mixture'"),
            RunText("minimize = '(x^2 - 1)^2 + x / 9'\nvariables.x = { start = 1, min = -2, max = 2 }\nsolve.starts = 4"),
            RunText("maximize = 'x'\nvariables.x = 1"),
            RunText("minimize = 'sqrt(-1 - x^2)'\nvariables.x = 1"),
            RunText("variables.x = 1\nconstraints.c = 'x >= 2'"),
            RunText("""
                maximize = "fan.efficiency"
                variables.pitch = { start = 2, min = -6, max = 6 }
                leeway.depth = "none"
                [models.fan]
                use = "propfan"
                blades = 8
                rings = 4
                tolerance = 1e-6
                inputs = { mach = 0.8, advance_ratio = 3.06, pitch = "pitch" }
                """),
            Tool.Run(["run", "examples/lob.toml", "--json"], new CancellationToken(canceled: true)),
            Tool.Run("eval", "examples/tie-rod.toml", "--json"),
            Tool.RunText("eval", "minimize = 'sqrt(x)'\nvariables.x = -1", "--json"),
        }.Select(printed => JsonNode.Parse(printed.Exit == 2 ? throw new InvalidOperationException(printed.Error) : printed.Out)!)
            .ToList();

        Assert.All(Schema.Properties.Except(results.SelectMany(Schema.Check).Select(match => match.Part)), Assert.Fail);
        Assert.Equal(["auto"], MethodTable.Names.Except(results.Select(result => $"{result["method"]}")));
        Assert.Empty(Words("status").Except(results.Select(result => $"{result["status"]}")));
        Assert.All(results.Where(result => result["status"] is not null), result => Assert.Equal(
            result.ToJsonString(), JsonNode.Parse(ResultFile.Parse(result.ToJsonString(), "result").ToJson())!.ToJsonString()));
    }

    [Fact]
    public void The_schema_has_every_word_for_a_stop_and_a_depth()
    {
        Assert.Equal(Enum.GetValues<StopReason>().Select(Studies.Words.Of).Order(), Words("stop").Order());
        Assert.Equal(Enum.GetValues<Depth>().Select(depth => Studies.Words.Depths[depth]), Words("depth"));
    }

    [Fact]
    public void A_later_version_may_add_a_field_but_not_drop_one()
    {
        var (published, result) = (new Schema("result"), JsonNode.Parse(Run("lob").Out)!);
        result["leeway"]!["new"] = 1;
        Assert.Equal((true, false), (published.Accepts(result), Schema.Accepts(result)));

        result.AsObject().Remove("stop");
        Assert.False(published.Accepts(result));
    }

    private static Printed Run(string example, params string[] options) =>
        Tool.Run(["run", $"examples/{example}.toml", "--json", .. options]);

    private static Printed RunText(string study) => Tool.RunText("run", study, "--json");

    private static IEnumerable<string> Words(string field) =>
        Schema.At(Schema.Root, $"/definitions/run/properties/{field}/enum").AsArray().Select(word => $"{word}");
}
