namespace Leeway.Cli.Tests.Examples;

public class MixtureExampleTests
{
    [Theory]
    [InlineData("paint-stripper", "limonene")]
    [InlineData("composite-propellant", "aluminium")]
    [InlineData("ten-ingredients", "beryllium")]
    public void Two_methods_agree_on_the_best_blend(string example, string fraction)
    {
        Printed By(string method) => Tool.Run("run", $"examples/{example}.toml", "--method", method, "--depth", "none", "--json");

        var (climbed, other) = (By("mixture"), By("auto"));

        Assert.Equal(("optimal", "optimal"), (climbed.Text("status"), other.Text("status")));
        Assert.Equal(other.Number("objective"), climbed.Number("objective"), 1e-3);
        Assert.Equal(other.Number($"variables/{fraction}"), climbed.Number($"variables/{fraction}"), 1e-3);
        Assert.InRange(climbed.Number("evaluations/search"), 5, 200);
    }

    [Fact]
    public void Of_ten_ingredients_beryllium_burns_with_oxygen_alone_and_heats_hydrogen()
    {
        var result = Tool.Run("run", "examples/ten-ingredients.toml", "--depth", "none", "--json");
        var (oxygen, beryllium) = (result.Number("variables/oxygen"), result.Number("variables/beryllium"));

        // The ridge is the line on which all the oxygen and all the metal make BeO.
        Assert.Equal(15.999 / 9.012, oxygen / beryllium, 0.02);
        Assert.Equal(1, oxygen + beryllium + result.Number("variables/hydrogen"), 1e-13);
    }
}
