using CsCheck;
using Leeway.Aerospace.Propellers;
using static Leeway.Aerospace.Tests.Propellers.Rotors;

namespace Leeway.Aerospace.Tests.Propellers;

public class PropellerTests
{
    private static readonly Blade Plain = Screw(0.8, _ => 0.12);

    [Theory]
    [InlineData(2, 0.4)]
    [InlineData(3, 0.6)]
    [InlineData(5, 0.7)]
    public void It_agrees_with_Glauert_s_iteration_on_the_induction_factors(int blades, double advance)
    {
        var (thrust, power) = (0.0, 0.0);
        for (var x = 0.21; x < 1; x += 0.02)
        {
            var (a, swirl, loss) = (0.0, 0.0, 1.0);
            for (var pass = 0; pass < 2000; pass++)
            {
                var phi = Math.Atan2(advance * (1 + a), Math.PI * x * (1 - swirl));
                var (sin, cos) = Math.SinCos(phi);
                var lift = 0.1 * (Plain.At(x).Angle - double.RadiansToDegrees(phi));
                loss = 2 / Math.PI * Math.Acos(Math.Exp(-blades * (1 - x) / (2 * x * sin)));
                var k = blades * 0.12 / (8 * Math.PI * x * loss * sin);
                a += 0.05 * (k * (lift * cos - 0.02 * sin) / sin * (1 + a) - a);
                swirl += 0.05 * (k * (lift * sin + 0.02 * cos) / cos * (1 - swirl) - swirl);
            }

            // From the momentum of the air, where the model adds up the forces on the blades.
            thrust += Math.PI * x * advance * advance * (1 + a) * a * loss * 0.02;
            power += Math.Pow(Math.PI * x, 3) * advance * (1 + a) * swirl * loss * 0.02;
        }

        var model = new Propeller(blades, Plain, Linear(0.02));
        var outputs = model.Run(model.At(("advance_ratio", advance)));

        Near(thrust, outputs[0], 1e-9);
        Near(power, outputs[1], 1e-9);
        Near(advance * thrust / power, outputs[2], 1e-9);
    }

    [Fact]
    public void No_propeller_beats_an_ideal_disc() =>
        Gen.Select(Gen.Int[1, 12], Gen.Double[0.05, 0.75], Gen.Double[0, 8], Gen.Double[0, 0.05]).ForAll(
            100,
            (blades, advance, pitch, drag) =>
            {
                var model = new Propeller(blades, Plain, Linear(drag));
                var outputs = model.Run(model.At(("advance_ratio", advance), ("pitch", pitch)));
                return outputs[2] < 2 / (1 + Math.Sqrt(1 + 8 * outputs[0] / (Math.PI * advance * advance)));
            });

    [Fact]
    public void Standing_still_is_the_limit_of_slow_flight()
    {
        var model = new Propeller(2, Plain, Linear(0.02));
        var still = model.Run(model.At());

        Near(model.Run(model.At(("advance_ratio", 1e-6)))[0], still[0], 1e-5);
        Assert.Equal(0, still[2]);
    }

    [Fact]
    public void A_windmill_has_no_efficiency()
    {
        var model = new Propeller(2, Plain, Linear(0.01));
        var outputs = model.Run(model.At(("advance_ratio", 1.2)));

        Assert.True(outputs[0] < 0 && outputs[1] < 0);
        Assert.Equal(0, outputs[2]);
    }

    [Theory]
    [InlineData(-0.1, 0, "advance_ratio")]
    [InlineData(0.5, double.NaN, "finite")]
    [InlineData(0, -40, "drives the air forwards")]
    public void What_momentum_cannot_describe_is_a_failure(double advance, double pitch, string reason)
    {
        var model = new Propeller(2, Plain, Linear(0.01));

        Assert.Contains(reason, model.Evaluate(model.At(("advance_ratio", advance), ("pitch", pitch)), default).Failure);
    }

    [Fact]
    public void A_coarse_polar_leaves_no_crease_and_says_when_it_is_left()
    {
        var polar = Polar.Parse("alpha,cl,cd\n-4,0,0.03\n0,0.5,0.01\n4,0.8,0.02\n8,0.9,0.06");
        double Lift(double degrees) => polar.For(default, 0)(double.DegreesToRadians(degrees)).Lift;
        var model = new Propeller(2, Plain, polar);

        Assert.All([-4, 0, 4, 8], row => Assert.Equal(Lift(row) - Lift(row - 1e-6), Lift(row + 1e-6) - Lift(row), 1e-12));
        Assert.Equal(0.8, Lift(4), 1e-12);
        Assert.Equal(0, Lift(90), 1e-12);
        Assert.Equal(0, model.Run(model.At(("advance_ratio", 0.7)))[3]);
        Assert.InRange(model.Run(model.At(("advance_ratio", 0.1)))[3], 10, 40);
    }

    [Fact]
    public void The_shape_has_the_Legendre_polynomials_added()
    {
        var model = new Propeller(3, Plain, Linear(0));
        var shape = model.Shape(model.At(("pitch", 1), ("twist_1", 2), ("twist_3", -3)));

        Assert.Equal((0.2, 1.0), (shape.Stations[0].Radius, shape.Stations[^1].Radius));
        Assert.All(shape.Stations, station =>
        {
            var x = (station.Radius - 0.6) / 0.4;
            Assert.Equal(1 + 2 * x - 3 * (5 * x * x * x - 3 * x) / 2, station.Angle - Plain.At(station.Radius).Angle, 1e-12);
        });
    }

    [Fact]
    public void The_estimated_polar_has_thin_aerofoil_lift_and_Korn_s_drag_divergence()
    {
        var station = new BladeStation(0.7, 0.3, 0, Thickness: 0.1);
        double Drag(double mach) => Polar.Estimated.For(station, mach)(0).Drag;

        Near(2 * Math.PI * 1e-4, Polar.Estimated.For(station, 0)(1e-4).Lift, 1e-6);
        Near(2 * Math.PI * 1e-4 / Math.Sqrt(1 - 0.16), Polar.Estimated.For(station, 0.4)(1e-4).Lift, 0.02);
        Near(0.1, (Drag(0.8401) - Drag(0.8399)) / 0.0002, 0.01);
    }
}
