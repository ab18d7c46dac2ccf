using Leeway.Cli.BuiltIns;
using Leeway.Cli.Bundled;

namespace Leeway.Cli.Tests.Commands;

public class ModelsCommandTests
{
    [Fact]
    public void Every_model_is_listed_and_points_to_an_example() => Assert.All(Catalogue.All, model =>
    {
        var suggested = Tool.Run("models", model.Name).Out.Split("leeway new ")[1].Trim();

        Assert.Contains($"{model.Name} {model.Summary}", Tool.Run("models").Prose);
        Assert.Contains($"use = \"{model.Name}\"", Example.ReadAll().Single(example => example.Name == suggested).Files[0].Text);
    });

    [Theory]
    [InlineData("lunar-flyby", "parking_altitude km 185 height of the circular parking orbit")]
    [InlineData("propfan", "rings 16 cells from hub to tip, 4 to 128")]
    [InlineData("rocket", "c_star m/s chamber pressure times throat area")]
    public void A_description_has_units_and_defaults(string model, string row) =>
        Assert.Contains(row, Tool.Run("models", model).Prose);

    [Fact]
    public void A_frame_gives_the_outputs_that_are_described_and_no_others()
    {
        const string Study = """
            variables.load = 1
            [models.m]
            use = "frame"
            nodes = { NODE = { x = 0, y = 0, support = "clamped" }, tip = { x = 1, y = 0 } }
            members.MEMBER = { from = "NODE", to = "tip", area = 1, inertia = 1, modulus = 1 }
            cases.CASE.tip.fy = "load"
            """;
        var given = Tool.RunText("eval", Study, "--json")["outputs"].EnumerateObject()
            .Select(output => output.Name["m.".Length..].Replace(".tip.", ".NODE.", StringComparison.Ordinal));

        Assert.Equal(new FrameBuiltIn().Outputs.Select(output => output.Name).Order(), given.Distinct().Order());
    }

    [Theory]
    [InlineData("rokcet", "did you mean 'rocket'?")]
    [InlineData("--json", "unknown option '--json'")]
    public void A_slip_is_refused(string word, string cause)
    {
        var printed = Tool.Run("models", word);

        Assert.Equal((2, ""), (printed.Exit, printed.Out));
        Assert.Contains(cause, printed.Error);
    }
}
