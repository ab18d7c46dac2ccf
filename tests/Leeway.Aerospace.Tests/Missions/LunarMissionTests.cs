using CsCheck;
using Leeway.Aerospace.Integration;
using Leeway.Aerospace.Missions;
using Leeway.Aerospace.Missions.Ephemerides;
using Leeway.Aerospace.Tests.Integration;

namespace Leeway.Aerospace.Tests.Missions;

public class LunarMissionTests
{
    private const double MuEarth = 398600.4418, MuMoon = 4902.800066, Radius = 6378.137, J2 = 1.08262668e-3;
    private const CentralBody Earth = CentralBody.Earth, Moon = CentralBody.Moon;

    private static readonly DateTimeOffset Launch = new(1969, 7, 16, 13, 32, 0, TimeSpan.Zero);

    /// <summary>Apollo 11 as it was tracked after injection, and before its mid-course correction.</summary>
    private static readonly double[] Injected = [10213.03 / 3600, 9.9204, -164.8373, 334.44, 10834.3, 7.367, 60.073];
    private static readonly double[] Midway = [96298.7 / 3600, 5.99, -11.16, 202748.3, 1531.62, 77.05, 120.88];

    /// <summary>The second opinion is from reference.py.</summary>
    [Theory]
    [InlineData(true, 1213.47, 75.26312)]
    [InlineData(false, 345.75, 75.65607)]
    public void The_perilune_agrees_with_SciPy_on_Astropy_s_Moon_and_Sun(bool isFromInjection, double altitude, double time)
    {
        var flown = Fly(Earth, [new("pass", EventTrigger.Periapsis, Moon)], isFromInjection ? Injected : Midway);

        Assert.Equal(altitude, flown["pass.altitude"], 1.0);
        Assert.Equal(time, flown["pass.time"], 1.0 / 3600);
    }

    [Fact]
    public void Apollo_11_s_last_correction_leads_to_its_entry()
    {
        // Both states are from tracking. The first is rounded to 0.01 deg, which is worth about 0.5 deg at entry.
        var flown = Fly(
            Earth, [new("entry", EventTrigger.Descent, Earth)],
            [150.50206, -13.16, -37.83, 313137.3, 1241.76, -80.41, 129.30, 121.92]);

        Assert.Equal(121.92, flown["entry.altitude"], 1e-8);
        Assert.Equal(195.0516, flown["entry.time"], 0.02);
        Assert.Equal(11032.1, flown["entry.speed"], 1.0);
        Assert.Equal(-6.48, flown["entry.path_angle"], 0.5);
        Assert.Equal(171.96, flown["entry.longitude"], 1.0);
        Assert.Equal(50.18, flown["entry.heading"], 0.2);
    }

    [Theory]
    [InlineData(Earth, 7800)]
    [InlineData(Moon, 1700)]
    public void The_series_agree_with_Runge_Kutta(CentralBody body, double speed)
    {
        var almanac = new Almanac(Launch);
        var start = new Globe(body, almanac).Place(0, 20, 40, 200, speed, 1, 50);
        double[] Rates(double time, double[] y)
        {
            var r = new Vector(y[0], y[1], y[2]);
            Vector Towards(Vector at) => 1 / Math.Pow(at.Length, 3) * at;
            Vector Tide(double mu, Vector at) => mu * (Towards(at - r) - Towards(at));
            var (sine, bulge) = (r.Unit().Dot(almanac.Pole), 1.5 * J2 * MuEarth * Radius * Radius / Math.Pow(r.Length, 4));
            var pull = (-MuEarth * Towards(r)) + (bulge * ((((5 * sine * sine) - 1) * r.Unit()) - (2 * sine * almanac.Pole)))
                + Tide(MuMoon, almanac.Moon.At(time).Position) + Tide(1.32712440018e11, almanac.Sun.At(time).Position);
            return [y[3], y[4], y[5], pull.X, pull.Y, pull.Z];
        }

        var (_, from, velocity) = start;
        var end = Enumerable.Range(0, 3600).Aggregate(
            new[] { from.X, from.Y, from.Z, velocity.X, velocity.Y, velocity.Z }, (y, k) => RungeKutta.Step(Rates, 2 * k, y, 2));
        var integrator = new TaylorIntegrator(new Gravitation(almanac), start, CancellationToken.None);
        integrator.Advance(7200);

        Assert.InRange((integrator.State.Position - new Vector(end[0], end[1], end[2])).Length, 0, 1e-6);
    }

    [Fact]
    public void The_bulge_turns_a_low_orbit_s_plane_at_the_textbook_rate()
    {
        const double Day = 86164.09, Axis = Radius + 500;
        var flown = Fly(
            Earth, [new("later", EventTrigger.Time, Earth)],
            [0, 0, 100, 500, 1000 * Math.Sqrt(MuEarth / Axis), 0, 60, Day / 3600]);
        var drift = -1.5 * J2 * Math.Pow(Radius / Axis, 2) * Math.Sqrt(MuEarth / Math.Pow(Axis, 3)) * Math.Cos(Math.PI / 6) * Day;

        Assert.Equal(100 + double.RadiansToDegrees(drift), flown["later.node"], 0.1);
        Assert.Equal(30, flown["later.inclination"], 0.05);
    }

    [Fact]
    public void A_start_is_reported_as_it_was_stated_and_a_burn_adds_along_its_axes() =>
        Gen.Select(Gen.Enum<CentralBody>(), Gen.Double[-80, 80], Gen.Double[1, 359], Gen.Double[30, 330]).ForAll(
            30,
            (body, latitude, longitude, heading) =>
            {
                double[] start = [5, latitude, longitude, 300, 2000, 0, heading];
                var flown = Fly(
                    body, [new("a", EventTrigger.After, body), new("b", EventTrigger.After, body, hasBurn: true)],
                    [.. start, 0, 0, 400, 700, 2500]);

                Assert.All(start.Zip(flown.Values.Skip(1)), pair => Assert.Equal(pair.First, pair.Second, 1e-8));
                Assert.Equal(45, flown["b.path_angle"], 1e-8);
                Assert.Equal(heading - double.RadiansToDegrees(Math.Atan2(700, 2400)), flown["b.heading"], 1e-8);
            });

    [Fact]
    public void A_Hohmann_transfer_about_the_Moon_ends_on_a_circle()
    {
        const double Low = 1837.4, High = 2037.4, Axis = (Low + High) / 2;
        static double Speed(double radius, double axis) => 1000 * Math.Sqrt(MuMoon * ((2 / radius) - (1 / axis)));
        var (first, second) = (Speed(Low, Axis) - Speed(Low, Low), Speed(High, High) - Speed(High, Axis));
        var flown = Fly(
            Moon, [new("raise", EventTrigger.After, Moon, true), new("round", EventTrigger.Apoapsis, Moon, true)],
            [0, 0, 0, 100, Speed(Low, Low), 0, 270, 0, first, 0, 0, second, 0, 0]);

        Assert.Equal(300, flown["raise.apoapsis_altitude"], 1e-6);
        Assert.Equal(Math.PI * Math.Sqrt(Math.Pow(Axis, 3) / MuMoon) / 3600, flown["round.time"], 0.002);
        Assert.InRange(flown["round.eccentricity"], 0, 3e-4);
        Assert.Equal(first + second, flown["dv"], 1e-9);
    }

    [Fact]
    public void The_same_apsis_twice_is_a_revolution_apart()
    {
        var flown = Fly(
            Moon, [new("a", EventTrigger.Periapsis, Moon), new("b", EventTrigger.Periapsis, Moon)], [0, 0, 0, 300, 1510, 0, 270]);
        var axis = 1737.4 + ((flown["a.periapsis_altitude"] + flown["a.apoapsis_altitude"]) / 2);

        Assert.Equal(2 * Math.PI * Math.Sqrt(Math.Pow(axis, 3) / MuMoon) / 3600, flown["b.time"] - flown["a.time"], 0.005);
    }

    [Fact]
    public void The_entry_angle_rises_through_0_as_a_descent_comes_to_miss()
    {
        var flights = Enumerable.Range(0, 60)
            .Select(k => Fly(Earth, [new("e", EventTrigger.Descent, Earth)], [0, 0, 0, 20000, 2400 + (2 * k), 0, 90, 121.92]))
            .ToList();
        var angles = flights.ConvertAll(flown => flown["e.path_angle"]);

        Assert.True(angles[0] < 0 && angles[^1] > 0);
        Assert.Equal(angles.Order(), angles);
        Assert.All(flights, flown => Assert.Equal(flown["e.path_angle"] > 0, flown["e.altitude"] > 121.921));
    }

    [Theory]
    [InlineData(1, 91, "latitude must be from -90 to 90, but is 91")]
    [InlineData(4, double.NaN, "speed must be a finite number")]
    [InlineData(7, 1, "burn is at 1 h, before start at 2.8369528 h")]
    [InlineData(7, 1e5, "burn.time must be within a year (8766 h) of the epoch, but is 100000")]
    [InlineData(8, 20000, "back does not come within 720 h of burn")]
    public void A_flight_that_cannot_be_made_says_why(int input, double value, string reason)
    {
        var mission = new LunarMission(
            Launch, Earth, [new("burn", EventTrigger.Time, Earth, true), new("back", EventTrigger.Periapsis, Earth)]);
        double[] inputs = [.. Injected, 3, 0, 0, 0];
        inputs[input] = value;

        Assert.Equal(reason, mission.Evaluate(inputs, TestContext.Current.CancellationToken).Failure);
    }

    [Fact]
    public void The_path_passes_the_drawn_Moon_at_the_perilune_s_height()
    {
        MissionEvent[] events = [new("pass", EventTrigger.Periapsis, Moon)];
        var path = new LunarMission(Launch, Earth, events).Trace(Midway, TestContext.Current.CancellationToken);
        var (craft, moon) = (path.Points[^1], path.Bodies[1].Points[^1]);
        var distance = new Vector(craft.X - moon.X, craft.Y - moon.Y, craft.Z - moon.Z).Length;

        Assert.Equal([new("start", path.Points[0]), new PathEvent("pass", craft)], path.Events);
        Assert.Equal(Fly(Earth, events, Midway)["pass.altitude"], distance - 1737.4, 1e-6);
    }

    private static Dictionary<string, double> Fly(CentralBody body, MissionEvent[] events, double[] inputs)
    {
        var mission = new LunarMission(Launch, body, events);
        var answer = mission.Evaluate(inputs, CancellationToken.None);
        Assert.Null(answer.Failure);
        return mission.Outputs.Zip(answer.Outputs).ToDictionary();
    }
}
