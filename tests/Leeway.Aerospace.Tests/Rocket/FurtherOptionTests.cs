using Leeway.Aerospace.Rocket;
using static Leeway.Aerospace.Tests.Rocket.Propellants;

namespace Leeway.Aerospace.Tests.Rocket;

/// <summary>Later freezing, finite combustors, subsonic stations, ions, ambient pressure and densities.</summary>
public class FurtherOptionTests
{
    private const string Hydrogen = "O2(L) H2(L)", Storable = "N2O4(L) CH6N2(L)", Lithium = "F2(L) Li(cr)";

    public static TheoryData<string> Layouts =>
    [
        "throat", "freeze_area_ratio=2", "freeze_pressure=8e5", "contraction_ratio=1.2", "mass_flux=900",
        "subsonic_area_ratio=1.01", "frozen subsonic_area_ratio=300", "ions",
    ];

    /// <summary>Reads words such as "ions contraction_ratio=2".</summary>
    public static RocketOptions Options(string layout) => layout.Split(' ').Aggregate(new RocketOptions(), (options, word) =>
    {
        var value = word.Split('=') is [_, var number] ? Numbers(number)[0] : double.NaN;
        return word.Split('=')[0] switch
        {
            "equilibrium" => options,
            "frozen" => options with { Expansion = Expansion.Frozen },
            "throat" => options with { Expansion = Expansion.FrozenAtThroat },
            "pressure" => options with { End = NozzleEnd.Pressure },
            "ions" => options with { Ions = true },
            "freeze_area_ratio" => options with { Expansion = Expansion.Frozen, FreezeAreaRatio = value },
            "freeze_pressure" => options with { Expansion = Expansion.Frozen, FreezePressure = value },
            "contraction_ratio" => options with { ContractionRatio = value },
            "mass_flux" => options with { MassFlux = value },
            "subsonic_area_ratio" => options with { SubsonicAreaRatio = value },
            _ => throw new ArgumentException(word),
        };
    });

    /// <summary>
    /// CEA2's exit speed, vacuum speed, c*, and chamber and exit temperatures; then the pressure, temperature, speed and Mach
    /// number of the subsonic station or the combustor's end. The first five are RP-1311's examples 8 to 12.
    /// </summary>
    [Theory]
    [InlineData(Hydrogen, "subsonic_area_ratio=1.58", "5.55157 1 5331720 75",
        "4399.12 4554.91 2332.34 3383.84 1088.64 4838221 3348.69 653.592 0.41318")]
    [InlineData(Hydrogen, "contraction_ratio=1.58", "5.55157 1 5331720 75",
        "4398.34 4554.33 2331.00 3383.84 1089.81 4460330 3341.07 652.951 0.41320")]
    [InlineData(Hydrogen, "mass_flux=1333.9 pressure", "5.55157 1 5331720 533172",
        "2920.77 3484.19 2331.00 3383.84 2595.06 4461338 3341.13 652.501 0.41291")]
    [InlineData(Lithium, "ions", "21.111 6.941 6894760 100", "4360.32 4504.51 2274.40 5680.81 1955.98")]
    [InlineData(Storable, "throat", "2.5 1 6894760 200", "3218.74 3287.03 1707.92 3382.31 637.72")]
    [InlineData(Storable, "freeze_area_ratio=2", "2.5 1 6894760 50", "3153.59 3281.05 1707.92 3382.31 1199.53")]
    [InlineData(Storable, "freeze_pressure=1e6", "2.5 1 6894760 50", "3148.74 3275.13 1707.92 3382.31 1185.63")]
    [InlineData(Storable, "throat contraction_ratio=2.5", "2.5 1 6894760 50",
        "3052.87 3163.72 1707.41 3382.31 981.62 6449709 3367.36 284.582 0.24631")]
    [InlineData(Hydrogen, "frozen subsonic_area_ratio=3", "5.55157 1 5331720 25",
        "3986.67 4178.70 2292.65 3383.84 1170.78 5203172 3370.14 328.301 0.20193")]
    public void Agrees_with_CEA(string names, string layout, string inputs, string answers)
    {
        var result = Burn(names, layout, inputs);

        List<double> found =
        [
            result.Exit!.Speed, result.VacuumIsp * 9.80665, result.CharacteristicVelocity, result.Chamber!.Temperature,
            result.Exit.Temperature,
        ];
        if ((result.Subsonic ?? result.CombustorEnd) is { } slow)
        {
            found.AddRange([slow.Pressure, slow.Temperature, slow.Speed, slow.Mach]);
        }

        Assert.Equal(Numbers(answers).Length, found.Count);
        Assert.All(Numbers(answers).Zip(found), pair => AssertClose(pair.First, pair.Second, 1e-4));
    }

    /// <summary>CEA2 gives these figures at the first area ratio, and refuses the second.</summary>
    [Fact]
    public void Frozen_alumina_may_cool_50_K_below_its_melting_point()
    {
        var binder = ThermoData.Nasa.CustomIngredient("binder", "C7.3 H11 O0.1", -12552);
        var model = new RocketPerformance([.. Ingredients("NH4CLO4(I) AL(cr)"), binder], Options("frozen"));
        double[] fractions = [0.66916, 0.19084, 0.14];

        var (shorter, longer) = (model.Burn(fractions, 7e6, 2.5), model.Burn(fractions, 7e6, 2.6));

        AssertClose(241.570, shorter.VacuumIsp, 1e-4);
        AssertClose(2297.74, shorter.Exit!.Temperature, 1e-4);
        Assert.Contains("more than 50 K below 2327 K", longer.Failure);
    }

    /// <summary>With gamma = 5/3, the area ratio is (3 + M²)² / (16 M), and Rayleigh's pressure ratio is 1 + 5 M² / 3.</summary>
    [Theory]
    [InlineData(0.999)]
    [InlineData(0.5)]
    [InlineData(0.02)]
    [InlineData(0.0006)]
    public void Argon_follows_the_perfect_gas_formulas_before_the_throat(double mach)
    {
        var ratio = Math.Pow(3 + mach * mach, 2) / (16 * mach);
        RocketResult With(RocketOptions options) =>
            new RocketPerformance([ThermoData.Nasa.Ingredient("Ar", 900)], options).Burn([1], 32e5, 3);

        var (station, combustor) = (With(new() { SubsonicAreaRatio = ratio }), With(new() { ContractionRatio = ratio }));
        var end = combustor.CombustorEnd!;
        var flux = end.Speed * end.Pressure * 39.948 / (8314.51 * end.Temperature);

        AssertClose(mach, station.Subsonic!.Mach, 1e-6);
        AssertClose(32e5 / Math.Pow(1 + mach * mach / 3, 2.5), station.Subsonic.Pressure, 1e-6);
        AssertClose(32e5 / (1 + 5 * mach * mach / 3), end.Pressure, 1e-6);
        AssertClose(end.Pressure * Math.Pow(1 + mach * mach / 3, 2.5), combustor.StagnationPressure, 1e-6);
        AssertClose(combustor.StagnationPressure, With(new() { MassFlux = flux }).StagnationPressure, 1e-7);
    }

    [Theory]
    [InlineData("subsonic_area_ratio=1")]
    [InlineData("contraction_ratio=1")]
    public void At_an_area_ratio_of_1_a_subsonic_station_is_the_throat(string layout)
    {
        var result = Burn(Hydrogen, layout, "6 1 7e6 40");

        AssertClose(1, (result.Subsonic ?? result.CombustorEnd)!.Mach, 1e-6);
    }

    [Theory]
    [InlineData("freeze_area_ratio=20", 10)]
    [InlineData("freeze_area_ratio=20 pressure", 1e5)]
    [InlineData("freeze_pressure=1e4", 10)]
    [InlineData("freeze_pressure=1e4 pressure", 1e5)]
    [InlineData("freeze_area_ratio=9.99999", 10)]
    public void A_nozzle_that_ends_before_it_freezes_is_in_equilibrium(string layout, double exit)
    {
        var end = Options(layout).End;

        var frozen = new RocketPerformance(Ingredients(Storable), Options(layout)).Burn([2.5, 1], 7e6, exit);

        AssertClose(Model(Storable, end: end).Burn([2.5, 1], 7e6, exit).VacuumIsp, frozen.VacuumIsp, 1e-9);
    }

    /// <summary>Caesium's ionisation energy is 3.8939 eV. Its excited states are negligible at 1200 K.</summary>
    [Fact]
    public void Rare_ions_follow_Saha_s_equation_and_their_charges_cancel()
    {
        const double T = 1200, KT = 1.380649e-23 * T;
        var model = new RocketPerformance(
            [ThermoData.Nasa.Ingredient("Ar", T), ThermoData.Nasa.Ingredient("Cs", T)], new() { Ions = true });

        var x = model.Burn([1, 1e-6], 1e5, 1.5).Chamber!.MoleFractions;

        var saha = Math.Pow(2 * Math.PI * 9.1093837e-31 * KT / Math.Pow(6.62607015e-34, 2), 1.5)
            * Math.Exp(-3.8939 * 1.602176634e-19 / KT) * KT / 1e5;
        AssertClose(saha, x["Cs+"] * x["e-"] / x["Cs"], 2e-3);
        AssertClose(x["Cs+"] + x["Ar+"], x["e-"] + x["Cs-"], 1e-10);
        Assert.InRange(x["e-"], 1e-14, 1e-10);
    }

    [Fact]
    public void An_ion_s_output_is_not_its_atom_s()
    {
        var model = new RocketPerformance(Ingredients(Lithium), new() { Ions = true, Species = ["Li", "Li+", "e-"] });

        Assert.Equal(
            ["chamber_Li", "exit_Li", "chamber_Li_plus", "exit_Li_plus", "chamber_e_minus", "exit_e_minus"],
            model.Outputs.TakeLast(6));
    }

    [Fact]
    public void The_ambient_impulse_runs_from_the_vacuum_s_to_the_exit_speed()
    {
        var model = new RocketPerformance(Ingredients(Hydrogen), new() { End = NozzleEnd.Pressure, AmbientPressure = 0 });
        double Output(string name, double ambient) => model.Output(name, 6, 1, 7e6, 5e4, ambient);

        AssertClose(Output("isp_vacuum", 0), Output("isp_ambient", 0), 1e-12);
        AssertClose(Output("isp", 0), Output("isp_ambient", 5e4), 1e-12);
        AssertClose(
            Output("thrust_coefficient_vacuum", 0) - Output("area_ratio", 0) * 101325 / 7e6,
            Output("thrust_coefficient_ambient", 101325), 1e-12);
    }

    [Fact]
    public void The_ingredients_volumes_add_up()
    {
        var model = new RocketPerformance(Ingredients(Hydrogen), new() { Densities = [1200, 80] });

        var result = model.Burn([6, 1], 7e6, 40);

        // Six kilograms take 5 litres, and one takes 12.5.
        AssertClose(400, result.BulkDensity, 1e-12);
        AssertClose(400 * result.VacuumIsp, model.Output("density_impulse_vacuum", 6, 1, 7e6, 40), 1e-9);
        Assert.Throws<ArgumentException>(() => new RocketPerformance(Ingredients(Hydrogen), new() { Densities = [1200] }));
    }

    [Theory]
    [InlineData("contraction_ratio=0.9", 40, "contraction_ratio must be from 1 to 1000, but is 0.9")]
    [InlineData("subsonic_area_ratio=NaN", 40, "subsonic_area_ratio must be from 1 to 1000")]
    [InlineData("mass_flux=2600", 40, "would choke the combustor")]
    [InlineData("mass_flux=1", 40, "means a contraction ratio above 1000")]
    [InlineData("contraction_ratio=2 subsonic_area_ratio=3", 40, "subsonic_area_ratio must be at most the combustor's 2")]
    [InlineData("contraction_ratio=2 pressure", 6.9e6, "Pa at the combustor's end")]
    [InlineData("freeze_pressure=6e6", 40, "freeze_pressure must be at most the throat's")]
    public void A_failure_names_its_cause(string layout, double exit, string cause) =>
        Assert.Contains(cause, new RocketPerformance(Ingredients(Hydrogen), Options(layout)).Burn([6, 1], 7e6, exit).Failure);

    private static RocketResult Burn(string names, string layout, string inputs)
    {
        var numbers = Numbers(inputs);
        var result = new RocketPerformance(Ingredients(names), Options(layout)).Burn(numbers[..^2], numbers[^2], numbers[^1]);
        Assert.Null(result.Failure);
        return result;
    }
}
