namespace Leeway.Cli.Tests.Examples;

public class AircraftTests
{
    [Theory]
    [InlineData("range=4.5e6")]
    [InlineData("range=7e6")]
    public void The_aircraft_s_three_levels_reach_its_all_in_one_optimum(string setting)
    {
        Printed By(string method) =>
            Tool.Run(
                "run", "examples/transport-aircraft.toml", "--set", setting, "--method", method, "--depth", "none", "--json");
        var (expected, found) = (By("sqp"), By("multilevel"));

        Assert.Equal(("optimal", "optimal"), (expected.Text("status"), found.Text("status")));
        Assert.Equal(1, found.Number("objective") / expected.Number("objective"), 1e-7);
        Assert.Equal(found.Number("variables/bending"), found.Number("outputs/airframe.wing.deflection"), 1e-7);
        Assert.Equal(found.Number("iterations"), found["multilevel/subsystems/airframe.wing/history"].GetArrayLength());
        Assert.True(found.Number("multilevel/subsystems/airframe/asks/structure") > 0);
    }

    [Fact]
    public void The_screen_names_the_subsystem_that_limits_the_aircraft() => Assert.Contains(
        "Subsystems: propulsion limits the design most",
            Tool.Run("run", "examples/transport-aircraft.toml", "--depth", "none").Prose);
}
