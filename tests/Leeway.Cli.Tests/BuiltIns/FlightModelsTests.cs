using Leeway.Aerospace.Escape;
using Leeway.Aerospace.Lunar;
using Leeway.Cli.BuiltIns;
using Leeway.Cli.Tests.Docs;

namespace Leeway.Cli.Tests.BuiltIns;

/// <summary>The adapters, and the figures that the models' pages quote.</summary>
public class FlightModelsTests
{
    [Fact]
    public void The_adapters_describe_every_input_and_output()
    {
        Assert.Equal(new LunarFlyby().Inputs, new LunarFlybyBuiltIn().Inputs.Select(input => input.Name));
        Assert.Equal(new LunarFlyby().Outputs, new LunarFlybyBuiltIn().Outputs.Select(output => output.Name));
        Assert.Equal(new EscapeBurn().Inputs, new EscapeBuiltIn().Inputs.Select(input => input.Name));
        Assert.Equal(new EscapeBurn().Outputs, new EscapeBuiltIn().Outputs.Select(output => output.Name));
    }

    [Fact]
    public void The_mid_course_correction_restores_a_flight_that_would_hit_the_Earth()
    {
        var result = RunLastStudy("lunar-flyby.md");
        var dispersed = new Injection(3161.187, 1.569, 7.85, 219.784, 30, 185);
        var corrected = LunarFlyby.Fly(dispersed, new Correction(
            24, result.Number("variables/along"), result.Number("variables/normal"), result.Number("variables/outward")));

        Assert.Equal("optimal", result.Text("status"));
        Assert.Equal(2.45, result.Number("objective"), 0.005);
        Assert.True(LunarFlyby.Fly(dispersed).ReturnPerigeeAltitude < -1000);
        Assert.InRange(corrected.PeriluneAltitude, 110.49, 111.51);
        Assert.InRange(corrected.ReturnPerigeeAltitude, 29.99, 45.01);
    }

    [Fact]
    public void The_simple_engine_is_best_near_Logans_power()
    {
        var result = RunLastStudy("escape.md");

        Assert.Equal("optimal", result.Text("status"));
        Assert.Equal(30_665, result.Number("objective"), 0.5);
        Assert.Equal(1535, result.Number("variables/power"), 1.0);
    }

    private static Printed RunLastStudy(string page) => Tool.RunText(
        "run",
        Block.All.Last(block => block.Language == "toml" && Path.GetFileName(block.Page) == page).Text,
        "--json");
}
