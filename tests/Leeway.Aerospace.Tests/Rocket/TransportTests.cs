using System.Globalization;
using Leeway.Aerospace.Rocket;
using Leeway.Aerospace.Rocket.Transport;
using static Leeway.Aerospace.Tests.Rocket.Propellants;

namespace Leeway.Aerospace.Tests.Rocket;

public class TransportTests
{
    private const string DebianCopy = "/usr/lib/python3/dist-packages/rocketcea/trans.inp";

    /// <summary>CEA2's viscosity, heat capacity and conductivity, and the last two frozen; for chamber, then exit.</summary>
    [Theory]
    [InlineData("O2(L) H2(L)", "equilibrium", "5.55157 1 5331720 75",
        "1.02345e-4 8325.31 1.65328 3933.65 0.579031 4.08654e-5 2941.63 0.181092 2941.61 0.181088")]
    [InlineData("O2(L) RP-1", "equilibrium", "2.6 1 1e7 16",
        "1.13991e-4 6026.27 1.35682 2037.52 0.358034 7.81434e-5 2106.14 0.270403 1912.51 0.218439")]
    [InlineData("F2(L) Li(cr)", "ions", "21.111 6.941 6894760 100",
        "1.44086e-4 6741.83 1.44392 1685.38 0.315185 7.3078e-5 3121.9 0.266772 1458.45 0.148875")]
    [InlineData("N2O4(L) CH6N2(L)", "throat", "2.5 1 6894760 200",
        "1.06492e-4 5129.78 1.06818 1971.94 0.308982 3.08907e-5 1425.91 0.0567956 1425.91 0.0567956")]
    public void Agrees_with_CEA(string names, string layout, string inputs, string answers)
    {
        var model = new RocketPerformance(Ingredients(names), FurtherOptionTests.Options(layout) with { Transport = true });
        string[] properties = ["viscosity", "heat_capacity", "conductivity", "heat_capacity_frozen", "conductivity_frozen"];
        var outputs = properties.Select(name => $"chamber_{name}").Concat(properties.Select(name => $"exit_{name}"));

        Assert.All(
            Numbers(answers).Zip(outputs), pair => AssertClose(pair.First, model.Output(pair.Second, Numbers(inputs)), 1e-4));
    }

    /// <summary>Measured at 300 K: 17.9 µPa s, 26 mW/(m K), and a Prandtl number of 0.72.</summary>
    [Fact]
    public void Nitrogen_has_its_measured_properties()
    {
        var model = new RocketPerformance([ThermoData.Nasa.Ingredient("N2", 300)], new() { Transport = true });

        var gas = model.Burn([1], 1e5, 1.1).Chamber!.Transport!;

        AssertClose(17.9e-6, gas.Viscosity, 0.01);
        AssertClose(0.026, gas.Conductivity, 0.02);
        AssertClose(0.72, gas.Prandtl, 0.02);
    }

    /// <summary>CEA2 keeps 30 species, too few for this gas, so the check is the rise of its temperature.</summary>
    [Fact]
    public void The_heat_capacity_with_reactions_is_the_slope_of_the_enthalpy()
    {
        Ingredient Mix(double enthalpy) =>
            ThermoData.Nasa.CustomIngredient("mix", "C H3.7 O1.9 N0.5 Cl0.5 Al0.001 S0.01", enthalpy);
        Station With(double enthalpy) =>
            new RocketPerformance([Mix(enthalpy)], new() { Transport = true }).Burn([1], 1e6, 2).Chamber!;

        var (cooler, chamber, hotter) = (With(1e5 - 10), With(1e5), With(1e5 + 10));

        Assert.DoesNotContain("AL2O3(L)", chamber.MoleFractions.Keys);
        AssertClose(20e3 / Mix(0).MolarMass / (hotter.Temperature - cooler.Temperature), chamber.Transport!.HeatCapacity, 1e-5);
    }

    [Theory]
    [InlineData(Composite, "ions")]
    [InlineData("O2(L) H2(L)", "equilibrium")]
    [InlineData("F2(L) Li(cr) H2(L)", "ions")]
    [InlineData("O2(L) RP-1", "frozen")]
    public void Reactions_only_add_to_the_frozen_figures_of_any_mixture(string names, string layout)
    {
        var (ingredients, random) = (Ingredients(names), new Random(3));
        var model = new RocketPerformance(ingredients, FurtherOptionTests.Options(layout) with { Transport = true });

        var gases = Enumerable.Range(0, 15)
            .Select(_ => model.Burn(Array.ConvertAll(ingredients, _ => -Math.Log(random.NextDouble())), 5e6, 30))
            .SelectMany(result => new[] { result.Chamber?.Transport, result.Exit?.Transport })
            .OfType<TransportProperties>().ToList();

        Assert.NotEmpty(gases);
        Assert.All(gases, gas =>
        {
            Assert.InRange(gas.Viscosity, 1e-6, 1e-3);
            Assert.InRange(gas.HeatCapacity / gas.FrozenHeatCapacity, 1, 100);
            Assert.InRange(gas.Conductivity / gas.FrozenConductivity, 1, 100);
        });
    }

    /// <summary>To make the table anew, run this with LEEWAY_PACK_TRANSPORT set to the file to write.</summary>
    [Fact]
    public void The_embedded_table_is_NASA_s_file()
    {
        Assert.SkipUnless(File.Exists(DebianCopy), "Debian's rocketcea package, which has NASA's trans.inp, is not installed.");
        var (lines, records) = (File.ReadAllLines(DebianCopy), new List<TransportRecord>());
        for (var at = 1; !lines[at].StartsWith("end", StringComparison.Ordinal);)
        {
            var (title, first, second) = (lines[at], lines[at][..16].Trim(), lines[at][16..32].Trim());
            var rows = lines[++at..(at += title[35] - '0' + title[37] - '0')];
            TransportFit[] Fits(char kind) => [.. rows.Where(row => row[1] == kind).Select(FitOf)];
            records.Add(new(first, second == "" ? first : second, Fits('V'), Fits('C')));
        }

        // That copy has added a species of its own, which is not NASA's.
        var packed = new TransportTable([.. records.Where(record => record.First != "UA")]).Pack();
        if (Environment.GetEnvironmentVariable("LEEWAY_PACK_TRANSPORT") is { } path)
        {
            File.WriteAllBytes(path, packed);
        }

        Assert.Equal(packed, TransportTable.Nasa.Pack());
    }

    private static TransportFit FitOf(string row)
    {
        double Number(int start, int length) =>
            double.Parse(row.Substring(start, length).Replace("E ", "E+"), CultureInfo.InvariantCulture);
        return new(Number(11, 9), Number(20, 15), Number(35, 15), Number(50, 15), Number(65, 15));
    }
}
