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

    [Fact]
    public void With_the_film_drop_the_best_core_of_a_held_shape_is_near_Table_IV()
    {
        var study = File.ReadAllText(Path.Combine(Tool.Repository, Study))
            .Replace("film_drop = false", "film_drop = true", StringComparison.Ordinal);

        var result = Tool.RunText("run", study, "--set", "length_to_diameter=1.5", "--depth", "none", "--json");

        Assert.Equal("optimal", result.Text("status"));
        Assert.Equal(30_938, result.Number("objective"), 100.0);
        Assert.Equal(1, result.Number("variables/power") / 1823, 0.1);
    }
}
