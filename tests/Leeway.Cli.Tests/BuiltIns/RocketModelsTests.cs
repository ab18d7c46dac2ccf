using System.Text;
using Leeway.Aerospace.Nuclear;
using Leeway.Aerospace.Rocket;
using Leeway.Cli.BuiltIns;

namespace Leeway.Cli.Tests.BuiltIns;

public class RocketModelsTests
{
    private const string Study = """
        variables.f = 0.125
        [models.m]
        use = "rocket"
        inputs = { chamber_pressure = 3e6, area_ratio = 5 }
        ingredients = [
          { name = "N2O", fraction = "1 - f", temperature = 298.15 },
          { name = "wax", fraction = "f", formula = "C73 H124", enthalpy = -1860600 },
        ]

        """;

    private const string Wax = """
        Wax               Paraffine à 25 °C
         0 test   C  73.00H 124.00    0.00    0.00    0.00 1 1001.7656600   -1860600.000
            298.150      0.0000  0.0  0.0  0.0  0.0  0.0  0.0  0.0  0.0            0.000

        """;

    [Theory]
    [InlineData("\"N2O\"", "\"N20\"", "6:12: the database has no species 'N20'; did you mean")]
    [InlineData("\"N2O\"", "\"LOX\"", "did you mean 'O2(L)'")]
    [InlineData("\"N2O\"", "\"unobtainium\"", "'leeway ingredients' lists them")]
    [InlineData("\"N2O\"", "\"O2(L)\"", "6:55: 'O2(L)' has data only at 90.17 K, not at 298.15 K; 'O2' has data there")]
    [InlineData("\"N2O\"", "\"O2+\"", "an ingredient must be neutral")]
    [InlineData("use =", "species = [\"e-\"]\nuse =", "3:11: 'e-' has a charge, so it forms only with 'ions' set to true")]
    [InlineData("298.15", "298.15, density = 750", "7:3: this ingredient has no 'density'")]
    [InlineData("= 5", "= 5, contraction_ratio = 2, mass_flux = 900", "give 'contraction_ratio' or 'mass_flux', not both")]
    [InlineData("= 5", "= 5, freeze_area_ratio = 2, freeze_pressure = 9", "or 'freeze_pressure', not both")]
    [InlineData("= 5 }", "= 5, freeze_pressure = 9 }\nexpansion = \"equilibrium\"", "5:13: a station at which the flow freezes")]
    [InlineData("= 5 }", "= 5, mass_flux = 900 }\nexpansion = \"frozen\"", "5:13: flow through a combustor of finite area")]
    [InlineData("298.15", "25", "6:53: 'N2O' has data from 200 to 6000 K, not at 25 K")]
    [InlineData("H124", "Hx124", "7:45: in the formula 'C73 Hx124', at character 5: the database has no element 'Hx'")]
    [InlineData(", enthalpy = -1860600", "", "has no 'enthalpy'")]
    [InlineData("formula = \"C73 H124\", ", "", "an 'enthalpy' needs a 'formula'")]
    [InlineData("fraction = \"f\", ", "", "has no 'fraction'")]
    [InlineData("1 - f", "1 - g", "study.toml:6:35: unknown name 'g'")]
    [InlineData(", area_ratio = 5", "", "needs the input 'area_ratio' or 'exit_pressure'")]
    [InlineData("= 5", "= 5, exit_pressure = 1e5", "not both")]
    [InlineData("use =", "expansion = \"frozn\"\nuse =", "did you mean 'frozen'")]
    [InlineData("use =", "species = [\"HCL\"]\nuse =", "'HCL' is not a product that these ingredients can form")]
    [InlineData("use =", "thermo = \"lost.inp\"\nuse =", "lost.inp': there is no such file")]
    public void A_fault_names_its_place_and_cause(string right, string wrong, string message)
    {
        var printed = Tool.RunText("eval", Study.Replace(right, wrong));

        Assert.Equal(2, printed.Exit);
        Assert.Contains(message, printed.Error);
    }

    [Theory]
    [InlineData("utf-8")]
    [InlineData("utf-16")]
    [InlineData("latin1")]
    public void An_ingredient_from_a_file_burns_like_its_formula(string encoding) => Assert.Equal(
        Tool.RunText("eval", Study, "--json").Number("outputs/m.isp"),
        WithFile(Wax.Replace("\n", "\r\n"), Encoding.GetEncoding(encoding)).Number("outputs/m.isp"), 1e-6);

    [Fact]
    public void A_broken_line_is_placed_in_its_own_file() =>
        Assert.Contains("own.inp:2:66: the enthalpy of Wax", WithFile(Wax.Replace("600.000", "600,000"), Encoding.UTF8).Error);

    [Fact]
    public void Hydrogen_and_oxygen_peak_where_CEA_has_it_whatever_the_jobs()
    {
        var result = Tool.Run("run", "examples/hydrogen-oxygen.toml", "--json");

        Assert.Equal("optimal", result.Text("status"));
        Assert.Equal(455.0886, result.Number("objective"), 2e-3);
        Assert.Equal(0.8254, result.Number("variables/oxygen"), 2e-4);

        // By the exit all the oxygen is in water.
        Assert.Equal(result.Number("outputs/mixture_ratio") * 2.01588 / 15.9994, result.Number("outputs/motor.exit_H2O"), 1e-6);
        Assert.Equal(
            $"{result["leeway"]}", $"{Tool.Run("run", "examples/hydrogen-oxygen.toml", "--json", "--jobs", "3")["leeway"]}");
    }

    [Theory]
    [InlineData("auto")]
    [InlineData("variable-metric")]
    public void Logan_s_rocket_has_the_optimum_of_Table_V_and_a_price_for_its_density(string method)
    {
        Printed Held(string density) => Tool.Run(
            "run", "examples/nuclear-rocket.toml", "--json", "--depth", "none", "--method", method, "--set",
                $"power_density={density}");

        var result = Held("3");

        Assert.Equal("optimal", result.Text("status"));
        Assert.Equal(30_675, result.Number("objective"), 1.0);
        Assert.Equal(1542, result.Number("variables/power"), 5.0);
        Assert.Equal(1.67, result.Number("variables/length_to_diameter"), 0.01);
        var slope = (Held("3.01").Number("objective") - Held("2.99").Number("objective")) / 0.02;
        Assert.Equal(slope, result.Number("bounds/power_density/price"), 2.0);
    }

    [Fact]
    public void A_burn_that_runs_out_of_mass_is_a_failed_evaluation()
    {
        var printed = Tool.Run("eval", "examples/nuclear-rocket.toml", "--set", "excess_speed=6e4");

        Assert.Equal(1, printed.Exit);
        Assert.Contains("runs out of mass", printed.Prose);
    }

    [Fact]
    public void The_names_that_users_are_told_are_the_models_own()
    {
        var everything =
            new RocketOptions { Transport = true, Densities = [1], MassFlux = 1, SubsonicAreaRatio = 1, AmbientPressure = 0 };
        Assert.Equal(new RocketPerformance([ThermoData.Nasa.Ingredient("Ar")], everything).Outputs,
            new RocketBuiltIn().Outputs.Select(output => output.Name));
        Assert.Equal(new NuclearEngine().Inputs, new NuclearEngineBuiltIn().Inputs.Select(input => input.Name));
        Assert.Equal(new NuclearEngine().Outputs, new NuclearEngineBuiltIn().Outputs.Select(output => output.Name));
    }

    private static Printed WithFile(string text, Encoding encoding)
    {
        using var folder = new Scratch();
        File.WriteAllText(folder.Write("own.inp", ""), text, encoding);
        var study = Study.Replace("\"wax\"", "\"Wax\"").Replace(", formula = \"C73 H124\", enthalpy = -1860600", "");
        return Tool.Run("eval", folder.Write("study.toml", study + "thermo = \"own.inp\""), "--json");
    }
}
