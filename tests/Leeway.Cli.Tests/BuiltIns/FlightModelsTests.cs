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

    [Fact]
    public void The_calls_from_CSharp_give_what_the_pages_say()
    {
        var injection = new Injection(
            Dv: 3160.687, DvNormal: 1.569, Angle: 7.85, Node: 219.784, Inclination: 30, ParkingAltitude: 185);
        var departure = new Departure(
            Thrust: 320_000, MassFlow: 36, InitialMass: 100_000, Altitude: 500_000, ExcessSpeed: 10_000);

        Assert.Equal(111.35, LunarFlyby.Fly(injection).PeriluneAltitude, 0.005);
        Assert.Equal(57_388, EscapeBurn.Fly(departure).PropellantMass, 0.5);
        Assert.NotEmpty(LunarFlyby.Trace(injection).Points);
        Assert.NotEmpty(EscapeBurn.Trace(departure).Points);
    }

    private static Printed RunLastStudy(string page) => Tool.RunText(
        "run",
        Block.All.Last(block => block.Language == "toml" && Path.GetFileName(block.Page) == page).Text,
        "--json");
}
