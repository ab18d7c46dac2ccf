using Leeway.Aerospace.Rocket;
using Leeway.Aerospace.Rocket.Nozzle;
using static Leeway.Aerospace.Tests.Rocket.Propellants;

namespace Leeway.Aerospace.Tests.Rocket;

public class PerformanceTests
{
    /// <summary>
    /// NASA CEA's answers. They include RP-1311's examples 8 and 13, graphite, ice, and two exits on melting plateaus.
    /// </summary>
    [Theory]
    [InlineData("O2(L) H2(L)", "0.8473648 0.1526352 5331720 5331.72", "446.718 463.070 2332.34 3383.84 1115.87",
        Expansion.Equilibrium, NozzleEnd.Pressure)]
    [InlineData("O2(L) H2(L)", "0.8473648 0.1526352 5331720 25", "420.573 443.425 2332.34 3383.84 1468.16")]
    [InlineData("O2(L) H2(L)", "0.8571429 0.1428571 2e7 77", "432.934 446.855 2289.63 3595.43 948.76", Expansion.Frozen)]
    [InlineData("O2(L) H2(L)", "0.5 0.5 7000000 200", "386.718 397.763 2092.02 977.49 227.09")]
    [InlineData("O2(L) CH4(L)", "0.5 0.5 7000000 40", "260.878 276.380 1380.24 1278.75 749.84")]
    [InlineData("O2(L) RP-1", "0.7311828 0.2688172 3e7 200", "372.214 384.020 1812.89 3907.19 1337.96")]
    [InlineData("O2(L) RP-1", "0.4444444 0.5555556 7000000 8", "206.514 220.690 1292.52 1447.09 562.56", Expansion.Frozen)]
    [InlineData("N2O4(L) CH6N2(L)", "0.6226415 0.3773585 1000000 200", "339.717 347.660 1741.81 3059.48 654.40")]
    [InlineData("F2(L) H2(L)", "0.9375 0.0625 3e7 200", "494.543 504.125 2510.11 5188.89 984.53")]
    [InlineData("N2H4(L) Be(a) H2O2(L)", "0.536 0.134 0.33 2.068427e7 689475.7", "303.294 338.619 1946.68 3002.54 2068.73",
        Expansion.Equilibrium, NozzleEnd.Pressure)]
    [InlineData(Composite, "0.71 0.14 0.15 7000000 6", "246.561 274.482 1589.20 3304.64 2171.53")]
    [InlineData(Composite, "0.7 0.14 0.16 200000 10", "259.778 284.338 1554.26 3024.34 2018.76")]
    [InlineData(Composite, "0.68 0.12 0.2 7000000 10", "264.193 289.607 1592.49 3532.96 2327.00")]
    [InlineData("F2(L) Li(cr) H2(L)", "0.52 0.19 0.29 7000000 15", "458.601 489.032 2664.79 2294.34 1122.00")]
    public void Agrees_with_CEA(string names, string inputs, string answers, Expansion expansion = default, NozzleEnd end =
        default)
    {
        var model = Model(names, expansion, end);

        Assert.All(
            Numbers(answers).Zip(["isp", "isp_vacuum", "c_star", "chamber_temperature", "exit_temperature"]),
            pair => AssertClose(pair.First, model.Output(pair.Second, Numbers(inputs)), 1e-4));
    }

    [Theory]
    [InlineData(Expansion.Equilibrium)]
    [InlineData(Expansion.Frozen)]
    public void Argon_follows_the_perfect_gas_formulas(Expansion expansion)
    {
        // With gamma = 5/3, Mach 3 has an area ratio of 3, a quarter of the temperature and 1/32 of the pressure.
        var model = new RocketPerformance([ThermoData.Nasa.Ingredient("Ar", 900)], new() { Expansion = expansion });
        var soundAt900 = Math.Sqrt(5.0 / 3 * 8314.51 / 39.948 * 900);

        var result = model.Burn([1], 32e5, 3);

        AssertClose(900, result.Chamber!.Temperature, 1e-9);
        AssertClose(675, result.Throat!.Temperature, 1e-7);
        AssertClose(225, result.Exit!.Temperature, 1e-9);
        AssertClose(1e5, result.Exit.Pressure, 1e-9);
        AssertClose(1.5 * soundAt900 / 9.80665, result.Isp, 1e-9);
        AssertClose(1.6 * soundAt900 / 9.80665, result.VacuumIsp, 1e-9);
        AssertClose(soundAt900 * 16 / 15, result.CharacteristicVelocity, 1e-9);
        AssertClose(3, model.Output("exit_mach", 1, 32e5, 3), 1e-9);
    }

    [Fact]
    public void Alumina_freezes_at_its_melting_point_over_a_range_of_area_ratios()
    {
        var model = Model(Composite);
        var exits = Array.ConvertAll([8.0, 10], ratio => model.Burn([0.68, 0.12, 0.2], 7e6, ratio).Exit!);

        Assert.All(exits, exit => Assert.Equal(2327, exit.Temperature, 1e-3));
        Assert.InRange(exits[0].MoleFractions["AL2O3(a)"], 1e-4, exits[1].MoleFractions["AL2O3(a)"]);
        Assert.InRange(exits[1].MoleFractions["AL2O3(L)"], 1e-4, exits[0].MoleFractions["AL2O3(L)"]);
    }

    [Fact]
    public void Wet_steam_widens_at_the_triple_point_of_water()
    {
        var model = new RocketPerformance([ThermoData.Nasa.Ingredient("H2O(L)", 450)]);
        var results = Enumerable.Range(0, 40)
            .Select(k => (Ratio: 10 * Math.Pow(1.1, k), Found: model.Burn([1], 5e5, 10 * Math.Pow(1.1, k))));

        var within = results.Where(result =>
            result.Found.Exit!.MoleFractions.Keys.Count(name => name.StartsWith("H2O(", StringComparison.Ordinal)) == 2).ToList();

        Assert.True(within.Count > 1);
        Assert.All(within, result =>
        {
            AssertClose(611, result.Found.Exit!.Pressure, 0.01);
            AssertClose(result.Ratio, result.Found.AreaRatio, 1e-9);
        });
    }

    /// <summary>Each has a corner, two peaks, or a throat far from the usual pressure ratio.</summary>
    [Theory]
    [InlineData("N2H4(L) Be(a) H2O2(L)", "0.597205 2.48534 1.65962 699327 3")]
    [InlineData("F2(L) Li(cr) H2(L)", "0.0464909 1.01291 0.118866 2052180 3")]
    [InlineData("NH4NO3(IV) Mg(cr) binder B(b)", "1.02544 2.12099 0.18479 1.44372 24455300 3")]
    [InlineData("O2(L) H2(L) AL(cr)", "0.41 0.24 0.35 7e6 3")]
    [InlineData(
        Composite + " Fe2O3(cr) Mg(cr) Ti(a) KNO3(a) Si(cr)", "1.177 0.3715 0.9123 0.1555 0.00974 0.0192 0.7431 0.83 6e6 3")]
    public void No_pressure_passes_more_flow_than_the_throat(string names, string inputs)
    {
        var model = Model(names);
        Assert.Null(model.Run(Numbers(inputs)).Failure);
        var motor = model.LastMotor!;
        var flow = new ShiftingFlow(motor.Chamber);

        var most =
            Enumerable.Range(10, 800).Max(k => flow.MoveTo(motor.Chamber.LogPressure - k / 1000.0) ? flow.LogFlux : double.NaN);

        Assert.InRange(motor.Throat.Flow.LogFlux - most, -1e-9, 1e-3);
    }

    [Fact]
    public void An_area_ratio_and_its_exit_pressure_give_the_same_nozzle()
    {
        var byArea = Model(Composite).Burn([0.7, 0.14, 0.16], 7e6, 30);

        var byPressure = Model(Composite, end: NozzleEnd.Pressure).Burn([0.7, 0.14, 0.16], 7e6, byArea.Exit!.Pressure);

        AssertClose(30, byPressure.AreaRatio, 1e-8);
        AssertClose(byArea.VacuumIsp, byPressure.VacuumIsp, 1e-9);
    }

    [Fact]
    public void At_an_area_ratio_of_1_the_exit_is_sonic() =>
        AssertClose(1, Model("O2(L) H2(L)").Output("exit_mach", 6, 1, 7e6, 1), 1e-6);

    [Theory]
    [InlineData(0)]
    [InlineData(1e-14)]
    [InlineData(1e-10)]
    public void A_vanishing_ingredient_leaves_the_rest_alone(double aluminium) => AssertClose(
        Model("O2(L) H2(L)").Output("isp", 6, 1, 7e6, 40), Model("O2(L) H2(L) AL(cr)").Output("isp", 6, 1, aluminium, 7e6, 40),
            1e-9);

    [Theory]
    [InlineData("O2(L) H2(L)", "1 0 7e6 40", "in the chamber, the products are colder than 160 K")]
    [InlineData("O2(L) H2(L)", "1 2 7e6 400", "at the exit, the products are colder than 160 K")]
    [InlineData("N", "1 7e6 40", "hotter than 6000 K")]
    [InlineData("O2(L) AL(cr)", "0.01 1 7e6 40", "next to no gas")]
    [InlineData("O2(L) H2(L)", "1 -0.1 7e6 40", "the fraction of 'H2(L)' must be at least 0, but is -0.1")]
    [InlineData("O2(L) H2(L)", "NaN 1 7e6 40", "the fraction of 'O2(L)'")]
    [InlineData("O2(L) H2(L)", "0 0 7e6 40", "a sum above 0")]
    [InlineData("O2(L) H2(L)", "6 1 -1 40", "chamber_pressure must be")]
    [InlineData("O2(L) H2(L)", "6 1 7e6 0.9", "area_ratio must be at least 1")]
    [InlineData("O2(L) H2(L)", "6 1 7e6 1e300", "colder than 160 K")]
    [InlineData("O2(L) H2(L)", "6 1 7e6 8e6", "below the chamber's", Expansion.Equilibrium, NozzleEnd.Pressure)]
    [InlineData(Composite, "0.68 0.14 0.18 7e6 40", "frozen flow cools AL2O3(L) more than 50 K below 2327 K", Expansion.Frozen)]
    public void A_failure_names_its_cause(string names, string inputs, string cause, Expansion expansion =
        default, NozzleEnd end = default) =>
        Assert.Contains(cause, Model(names, expansion, end).Run(Numbers(inputs)).Failure);

    [Fact]
    public void Firing_allocates_nothing()
    {
        var model = Model(Composite);
        model.Run(0.68, 0.14, 0.18, 7e6, 40);
        model.LastMotor!.Fire(-1.7e6, 7e6, 40);
        var before = GC.GetAllocatedBytesForCurrentThread();

        var failure = model.LastMotor.Fire(-1.701e6, 7.1e6, 40.1);

        Assert.Equal(before, GC.GetAllocatedBytesForCurrentThread());
        Assert.Null(failure);
    }
}
