using CsCheck;
using Leeway.Aerospace.Escape;
using Leeway.Aerospace.Tests.Integration;

namespace Leeway.Aerospace.Tests.Escape;

public class EscapeBurnTests
{
    private const double Mu = 3.986004418e14, Orbit = 6_878_137;

    private static readonly double CircularSpeed = Math.Sqrt(Mu / Orbit);
    private static readonly Departure Logan = new(320_000, 36, 100_000, 500_000, 10_000);

    [Theory]
    [InlineData(20_000, 2.4, 31_372.673, 75_294.416)]
    [InlineData(100_000, 12, 5_516.418, 66_197.021)]
    [InlineData(330_000, 40, 1_497.841, 59_913.654)]
    [InlineData(1_000_000, 110, 495.114, 54_462.485)]
    public void Burns_agree_with_SciPys_DOP853(double thrust, double flow, double time, double propellant)
    {
        var burn = EscapeBurn.Fly(Logan with { Thrust = thrust, MassFlow = flow });

        Assert.Equal(time, burn.BurnTime, 1e-3);
        Assert.Equal(propellant, burn.PropellantMass, 1e-3);
    }

    [Fact]
    public void Burns_agree_with_an_integration_over_energy() =>
        Gen.Select(Gen.Double[1e5, 2e6], Gen.Double[4000, 12_000], Gen.Double[0, 10_000]).ForAll(
            30,
            (thrust, exhaust, excess) =>
            {
                var departure = Logan with { Thrust = thrust, MassFlow = thrust / exhaust, ExcessSpeed = excess };

                Assert.Equal(1, EscapeBurn.Fly(departure).BurnTime / TimeOverEnergy(departure), 1e-9);
            });

    [Fact]
    public void A_huge_thrust_needs_only_the_impulsive_speed() =>
        Assert.Equal(
            Math.Sqrt(1e8 + 2 * Mu / Orbit) - CircularSpeed, SpeedSpent(Logan with { Thrust = 9e9, MassFlow = 1e6 }), 1e-5);

    [Fact]
    public void A_slight_thrust_needs_the_speed_of_a_slow_spiral()
    {
        // Such a spiral escapes after v (1 - c (a / g)^(1/4)), where c is close to 0.8 for thrust along the velocity.
        var ratio = 1e-3 / (Mu / (Orbit * Orbit));
        var spent = SpeedSpent(Logan with { Thrust = 100, MassFlow = 1e-5, ExcessSpeed = 0 });

        Assert.Equal(0.8, (1 - spent / CircularSpeed) / Math.Pow(ratio, 0.25), 0.02);
    }

    [Fact]
    public void A_step_of_one_part_in_a_billion_gives_the_slope_to_four_figures()
    {
        static double Mass(double more) => EscapeBurn.Fly(Logan with { Thrust = Logan.Thrust * (1 + more) }).PropellantMass;
        static double Slope(double step) => (Mass(step) - Mass(-step)) / (2 * step);

        Assert.Equal(1, Slope(1e-9) / Slope(1e-4), 1e-4);
    }

    [Fact]
    public void The_path_climbs_from_the_orbit_to_cutoff()
    {
        var path = EscapeBurn.Trace(Logan);
        var radii = path.Points.Select(point => double.Hypot(point.X, point.Y)).ToList();

        Assert.Equal(Orbit / 1000, radii[0], 1e-9);
        Assert.Equal(radii.Order(), radii);
        Assert.Equal(["ignition", "cutoff"], path.Events.Select(happening => happening.Name));
        Assert.Equal(EscapeBurn.Fly(Logan).BurnTime, path.Points[^1].Time);
    }

    [Fact]
    public void A_failed_burn_has_a_path_without_a_cutoff_and_a_refused_one_has_none()
    {
        Assert.Equal("ignition", Assert.Single(EscapeBurn.Trace(Logan with { MassFlow = 800 }).Events).Name);
        Assert.Empty(EscapeBurn.Trace(Logan with { Thrust = -1 }).Points);
    }

    [Theory]
    [InlineData(1e5, 80, 1e5, 5e5, 1e4, "runs out of mass: 99% is spent after 1237.5 s, at an excess speed of only")]
    [InlineData(1e5, 800, 1e5, 5e5, 1e4, "still bound to the Earth")]
    [InlineData(1e-3, 1e-8, 1e5, 5e5, 1e4, "too low to follow")]
    [InlineData(1e300, 1e296, 1, 5e5, 1e4, "out of all proportion")]
    [InlineData(0, 12, 1e5, 5e5, 1e4, "thrust must be above 0, but is 0")]
    [InlineData(1e5, -1, 1e5, 5e5, 1e4, "mass_flow must be above 0")]
    [InlineData(1e5, 1e-9, 1e5, 5e5, 1e4, "slower than light")]
    [InlineData(1e5, 12, double.NaN, 5e5, 1e4, "initial_mass must be a finite number")]
    [InlineData(1e5, 12, 1e5, -1, 1e4, "altitude must be")]
    [InlineData(1e5, 12, 1e5, 5e5, -1, "excess_speed must be")]
    public void A_failed_burn_says_why(double thrust, double flow, double mass, double height, double speed, string why) =>
        Assert.Contains(why, new EscapeBurn().Evaluate([thrust, flow, mass, height, speed], CancellationToken.None).Failure);

    /// <summary>The rocket equation.</summary>
    private static double SpeedSpent(Departure departure) =>
        -departure.Thrust / departure.MassFlow * Math.Log(1 - EscapeBurn.Fly(departure).PropellantMass / departure.InitialMass);

    /// <summary>Time, radius and flight-path angle as functions of energy, so that there is no event to find.</summary>
    private static double TimeOverEnergy(Departure departure)
    {
        double[] Rate(double energy, double[] y)
        {
            var (time, radius, angle) = (y[0], y[1], y[2]);
            var speed = Math.Sqrt(2 * (energy + Mu / radius));
            var power = speed * departure.Thrust / (departure.InitialMass - departure.MassFlow * time);
            var turning = (speed / radius - Mu / (radius * radius * speed)) * Math.Cos(angle);
            return [1 / power, speed * Math.Sin(angle) / power, turning / power];
        }

        const int Steps = 2000;
        var first = -Mu / (2 * Orbit);
        var step = (departure.ExcessSpeed * departure.ExcessSpeed / 2 - first) / Steps;
        double[] start = [0, Orbit, 0];
        return Enumerable.Range(0, Steps).Aggregate(start, (y, k) => RungeKutta.Step(Rate, first + k * step, y, step))[0];
    }
}
