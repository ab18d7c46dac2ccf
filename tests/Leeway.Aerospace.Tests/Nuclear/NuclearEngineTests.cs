using Leeway.Aerospace.Escape;
using Leeway.Aerospace.Nuclear;

namespace Leeway.Aerospace.Tests.Nuclear;

public class NuclearEngineTests
{
    private static readonly EngineDesign TableV = new(1542e6, 3e9, 1.67);

    private readonly NuclearEngine engine = new();

    /// <summary>An independent calculation from the GRI-Mech 3.0 fits for H2 and H, at 30 bar and an area ratio of 100.</summary>
    [Theory]
    [InlineData(2700, 921, 44.2)]
    [InlineData(3000, 996, 51.8)]
    public void Hydrogen_has_its_known_impulse_and_heat(double temperature, double impulse, double megajoules)
    {
        var hydrogen = new Hydrogen();

        Assert.Null(hydrogen.Expand(temperature, 3e6, 100));
        Assert.Equal(impulse, hydrogen.ExhaustSpeed / 9.80665, 1.0);
        Assert.Equal(megajoules, hydrogen.Heat / 1e6, 0.1);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void The_fitted_constants_meet_the_four_conditions_of_the_fit(bool hasFilmDrop)
    {
        double Payload(double megawatts, double shape) => PayloadOf(megawatts, 3, shape, hasFilmDrop);
        var best = Payload(1542, 1.67);

        Assert.Equal(30_675, best, 1.0);
        Assert.Equal(Payload(1532, 1.67), Payload(1552, 1.67), 0.01);
        Assert.Equal(Payload(1542, 1.66), Payload(1542, 1.68), 0.01);
        Assert.Equal(306, best - (Payload(1542, 1.67 - 0.78) + Payload(1542, 1.67 + 0.78)) / 2, 1.0);
    }

    /// <summary>These were not fitted.</summary>
    [Theory]
    [InlineData(1550, 0.9, 30_271)]
    [InlineData(1550, 2.45, 30_520)]
    [InlineData(1150, 1.67, 30_295)]
    [InlineData(1950, 1.67, 30_420)]
    [InlineData(1435, 0.9, 30_135)]
    [InlineData(1665, 2.45, 30_445)]
    public void The_losses_of_Table_VI_are_met_within_a_quarter(double power, double shape, double payload) => Assert.All(
        [false, true],
        film => Assert.InRange((30_675 - PayloadOf(power, 3, shape, film)) / (30_675 - payload), 0.75, 1.25));

    /// <summary>These were not fitted.</summary>
    [Fact]
    public void With_the_film_drop_Table_IV_and_the_price_of_the_density_are_near_Logan_s()
    {
        Assert.Equal(30_938, PayloadOf(1823, 4.97, 1.5, hasFilmDrop: true), 150.0);
        Assert.Equal(406, (PayloadOf(1542, 3.01, 1.67, true) - PayloadOf(1542, 2.99, 1.67, true)) / 0.02, 40.0);
    }

    [Theory]
    [InlineData(1.0)]
    [InlineData(4.0)]
    public void The_film_drop_is_the_heat_flux_over_Dittus_and_Boelter_s_coefficient(double shape)
    {
        const double Bore = 2.5e-3;
        var design = TableV with { LengthToDiameter = shape };
        var (wall, sized) = (engine.Size(design).GasTemperature, new NuclearEngine { HasFilmDrop = true }.Size(design));
        var channels = 0.3 * Math.Pow(sized.CoreDiameter / Bore, 2);
        var viscosity = 9e-6 * Math.Pow(sized.GasTemperature / 300, 0.68);
        var conductivity = viscosity * design.Power / (sized.MassFlow * sized.GasTemperature) / 0.68;
        var reynolds = 4 * sized.MassFlow / channels / (Math.PI * Bore * viscosity);
        var coefficient = 0.023 * Math.Pow(reynolds, 0.8) * Math.Pow(0.68, 0.4) * conductivity / Bore;

        Assert.Equal(
            design.Power / (channels * Math.PI * Bore * sized.CoreLength) / coefficient, wall - sized.GasTemperature, 1e-4);
    }

    [Fact]
    public void A_denser_core_is_lighter_and_cooler_and_a_longer_one_loses_more_pressure()
    {
        var usual = engine.Size(TableV);
        var (dense, slender) =
            (engine.Size(TableV with { PowerDensity = 4e9 }), engine.Size(TableV with { LengthToDiameter = 2.5 }));

        Assert.True(dense.Mass < usual.Mass && dense.GasTemperature < usual.GasTemperature && dense.Isp < usual.Isp);
        Assert.True(slender.Mass < usual.Mass && slender.PressureLoss > usual.PressureLoss && slender.Isp < usual.Isp);
        Assert.Equal(1542 / 3000.0, Math.PI / 4 * usual.CoreDiameter * usual.CoreDiameter * usual.CoreLength, 1e-12);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Any_design_gives_sound_numbers_or_a_physical_reason(bool hasFilmDrop)
    {
        var model = new NuclearEngine { HasFilmDrop = hasFilmDrop };
        var (random, sized) = (new Random(3), 0);
        double Between(double least, double most) => least * Math.Pow(most / least, random.NextDouble());
        for (var k = 0; k < 2000; k++)
        {
            var design = new EngineDesign(
                Between(1e5, 1e12), Between(1e5, 1e12), Between(0.01, 100), Between(300, 4500), Between(1e3, 1e8),
                    Between(1, 1e4));
            var result = model.Size(design);
            sized += result.Failure is null ? 1 : 0;
            Assert.DoesNotContain("converge", result.Failure ?? "");
            Assert.True(result.Failure is not null
                || result is { Mass: > 0, Isp: > 0 and < 2500, PressureLoss: >= 0 }, $"{design}");
        }

        Assert.InRange(sized, 200, 1999);
    }

    [Theory]
    [InlineData(1542, 3e9, 1.67, "power must be from 1E+05 to 1E+12 W, but is 1542")]
    [InlineData(1542e6, double.NaN, 1.67, "power_density must be")]
    [InlineData(1542e6, 3e9, -1, "length_to_diameter must be")]
    [InlineData(1542e6, 1e11, 1.67, "the core cannot pass on its heat")]
    [InlineData(1e11, 3e10, 50, "the turbine would take the whole flow")]
    public void A_senseless_design_fails_with_a_reason(double power, double density, double shape, string reason) =>
        Assert.Contains(reason, engine.Evaluate([power, density, shape, 3000, 3e6, 100], CancellationToken.None).Failure);

    private static double PayloadOf(double megawatts, double density, double shape, bool hasFilmDrop)
    {
        var sized = new NuclearEngine { HasFilmDrop = hasFilmDrop }.Size(new(1e6 * megawatts, 1e9 * density, shape));
        return 1e5 - sized.Mass - 1.05 * EscapeBurn.Fly(new(sized.Thrust, sized.MassFlow, 1e5, 5e5, 1e4)).PropellantMass;
    }
}
