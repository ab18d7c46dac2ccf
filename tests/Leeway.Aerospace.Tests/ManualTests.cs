using Leeway.Aerospace.Escape;
using Leeway.Aerospace.Frames;
using Leeway.Aerospace.Lunar;
using Leeway.Aerospace.Missions;
using Leeway.Aerospace.Rocket;

namespace Leeway.Aerospace.Tests;

/// <summary>The samples of code in the models' pages, with the figures that their comments give.</summary>
public sealed class ManualTests
{
    [Fact]
    public void The_frame()
    {
        var frame = new PlaneFrame(
            [new("wall", 0, 0, Restraints.Clamped), new("tip", 2, 0)],
            [new("arm", "wall", "tip", Modulus: 2e11, Area: 1e-3, Inertia: 1e-6)],
            [new("hoist", "tip", Fy: -750)],
            inputs: ["arm.inertia"]); // what a Problem may vary
        var droop = frame.Analyse()["hoist.tip.dy"]; // -0.01

        Assert.Equal(-750 * 8 / (3 * 2e11 * 1e-6), droop, 1e-12);
    }

    [Fact]
    public void The_lunar_mission()
    {
        var launch = new DateTimeOffset(1969, 7, 16, 13, 32, 0, TimeSpan.Zero);
        var mission = new LunarMission(launch, CentralBody.Earth, [new("pass", EventTrigger.Periapsis, CentralBody.Moon)]);
        var answer = mission.Evaluate([26.74964, 5.99, -11.16, 202748.3, 1531.62, 77.05, 120.88], CancellationToken.None);
        var height = mission.Outputs.Zip(answer.Outputs).ToDictionary()["pass.altitude"]; // about 346 km

        Assert.Equal(346, height, 1.5);
    }

    [Fact]
    public void The_lunar_flyby()
    {
        var injection = new Injection(
            Dv: 3160.687, DvNormal: 1.569, Angle: 7.85, Node: 219.784, Inclination: 30, ParkingAltitude: 185);
        var flight = LunarFlyby.Fly(injection); // flight.Failure is null, and flight.PeriluneAltitude is 111.35
        var path = LunarFlyby.Trace(injection); // path.Points, path.Events and path.Bodies, in km and s

        Assert.Null(flight.Failure);
        Assert.Equal(111.35, flight.PeriluneAltitude, 0.005);
        Assert.NotEmpty(path.Events);
    }

    [Fact]
    public void The_escape()
    {
        var departure = new Departure(
            Thrust: 320_000, MassFlow: 36, InitialMass: 100_000, Altitude: 500_000, ExcessSpeed: 10_000);
        var burn = EscapeBurn.Fly(departure); // burn.Failure is null, and burn.PropellantMass is 57,388
        var path = EscapeBurn.Trace(departure); // path.Points, path.Events and path.Bodies, in km and s

        Assert.Null(burn.Failure);
        Assert.Equal(57_388, burn.PropellantMass, 0.5);
        Assert.NotEmpty(path.Points);
    }

    [Fact]
    public void The_rocket()
    {
        var data = ThermoData.Nasa;
        var rocket = new RocketPerformance([data.Ingredient("O2(L)"), data.Ingredient("H2(L)")]);
        var result = rocket.Burn([0.8254, 0.1746], chamberPressure: 7e6, exit: 40); // result.VacuumIsp is 455.09
        var water = result.Exit?.MoleFractions["H2O"]; // Exit is null after a Failure

        Assert.Equal(455.09, result.VacuumIsp, 0.005);
        Assert.InRange(water ?? 0, 0.55, 0.65);

        var options = new RocketOptions { Expansion = Expansion.FrozenAtThroat, ContractionRatio = 2.5, Transport = true };
        var storable = new RocketPerformance([data.Ingredient("N2O4(L)"), data.Ingredient("CH6N2(L)")], options);
        var fired = storable.Burn([2.5, 1], chamberPressure: 6894760, exit: 50); // fired.CombustorEnd.Mach is 0.246
        var viscosity = fired.Chamber?.Transport?.Viscosity; // 1.065e-4 Pa s

        Assert.Equal(0.246, fired.CombustorEnd!.Mach, 5e-4);
        Assert.Equal(1.065e-4, viscosity!.Value, 5e-8);
    }
}
