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

    [Theory]
    [InlineData("t")]
    [InlineData("gradient")]
    public void The_report_s_own_procedures_find_the_best_composite_propellant(string procedure)
    {
        var study = File.ReadAllText(Path.Combine(Tool.Repository, "examples/composite-propellant.toml"));

        var plain = Tool.RunText(
            "run", $"{study}\n[solve]\nmethod = 'mixture'\nmixture.procedure = '{procedure}'", "--depth", "none", "--json");

        var other = Tool.RunText("run", study, "--depth", "none", "--json");
        Assert.Equal(other.Number("objective"), plain.Number("objective"), 1e-3);
        Assert.InRange(plain.Number("evaluations/search"), 2 * other.Number("evaluations/search"), 1000);
    }

    /// <summary>The figures are those of a search with NASA's CEA2 as the model.</summary>
    [Fact]
    public void The_booster_s_best_mixture_is_where_CEA_has_it()
    {
        var result = Tool.Run("run", "examples/booster-stage.toml", "--json");

        Assert.Equal("optimal", result.Text("status"));
        Assert.Equal(3809.16, result.Number("objective"), 0.1);
        Assert.Equal(2.487, result.Number("variables/mixture_ratio"), 5e-3);
        Assert.Equal(21.42, result.Number("variables/area_ratio"), 0.05);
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
