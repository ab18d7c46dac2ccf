using static System.FormattableString;

namespace Leeway.Cli.Tests.Examples;

public class NuclearRocketTests
{
    private const string Study = "examples/nuclear-rocket.toml";

    [Fact]
    public void The_readjusted_power_density_ends_where_optimising_afresh_spends_the_loss()
    {
        var result = Tool.Run("run", Study, "--depth", "full", "--json");
        var end = result.Number("leeway/readjusted/power_density/high/value");

        var held = Tool.Run("run", Study, "--depth", "none", "--json", "--set", Invariant($"power_density={end:R}"));

        Assert.Equal("loss", result.Text("leeway/readjusted/power_density/high/limit"));
        Assert.InRange((result.Number("objective") - held.Number("objective")) / result.Number("leeway/loss"), 0.98, 1);
    }
}
