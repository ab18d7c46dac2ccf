using Leeway.Aerospace.Integration;
using Leeway.Aerospace.Lunar;
using Leeway.Aerospace.Missions.Ephemerides;
using static System.FormattableString;

namespace Leeway.Aerospace.Missions;

/// <summary>One flight of a mission, from event to event.</summary>
internal sealed class MissionFlight(Almanac almanac, State start, bool keepPath, CancellationToken cancellation)
{
    private const double Hour = 3600;

    /// <summary>An apsis or a descent is awaited for this long: more than one turn of the Moon.</summary>
    private const double LongestWait = 720 * Hour;

    /// <summary>The search for one begins this many seconds on, so that the last event is not found again.</summary>
    private const double Pause = 1e-3;

    /// <summary>
    /// The Moon's sphere of influence, in km. This near to one body, apsides about the other are only turns of the orbit.
    /// </summary>
    private const double Vicinity = 66_000;

    private readonly TaylorIntegrator integrator = new(new Gravitation(almanac), start, cancellation)
    {
        LongestStep = Ephemeris.LongestStep,
        Path = keepPath ? [start] : null,
    };

    private readonly List<(string Name, State State)> marks = [("start", start)];

    public List<Waypoint> Waypoints { get; } = [];

    /// <summary>Coasts to an event and makes its burn. Gives the reason if it cannot.</summary>
    /// <param name="next">The event.</param>
    /// <param name="setting">The input of its trigger.</param>
    /// <param name="burn">Up, forward and normal, in m/s.</param>
    public string? Reach(MissionEvent next, double setting, Vector burn)
    {
        var (globe, now) = (new Globe(next.Body, almanac), integrator.State.Time);
        var isTimed = next.Trigger is EventTrigger.Time or EventTrigger.After;
        var end = isTimed ? (setting * Hour) + (next.Trigger == EventTrigger.After ? now : 0) : now + LongestWait;
        if (end < now)
        {
            return Invariant($"{next.Name} is at {end / Hour:G8} h, before {marks[^1].Name} at {now / Hour:G8} h");
        }

        var halt = isTimed ? integrator.Advance(end) : Await(next, globe, setting, end);
        if (halt != (isTimed ? Halt.End : Halt.Event))
        {
            return Failure(halt, next.Name);
        }

        var craft = integrator.State;
        if (burn.Size > 0)
        {
            craft = craft with { Velocity = craft.Velocity + (1e-3 * Triad.OfMotion(globe.Relative(craft)).Compose(burn)) };
            if (!double.IsFinite(craft.Velocity.Size))
            {
                return $"the burn at {next.Name} has no forward direction, since the craft moves straight up or down";
            }
        }

        var isMiss = next.Trigger == EventTrigger.Descent && IsPast(globe.Relative(integrator.State), globe, setting);
        var waypoint = globe.Describe(craft);
        Waypoints.Add(isMiss && !next.HasBurn ? waypoint with { PathAngle = MissAngle(craft, globe, setting) } : waypoint);
        marks.Add((next.Name, craft));
        integrator.State = craft;
        return null;
    }

    /// <summary>On axes in the plane of the Moon's orbit, with x towards the Moon at the start.</summary>
    public FlightPath Path()
    {
        var (axes, states) = (Triad.OfMotion(almanac.Moon.At(start.Time)), integrator.Path ?? []);
        PathPoint Drawn(State state) => PathPoint.Of(state with { Position = axes.Resolve(state.Position) });
        var moon = new PathBody("Moon", EarthAndMoon.MoonRadius, states.ConvertAll(state => Drawn(almanac.Moon.At(state.Time))));
        return new(
            states.ConvertAll(Drawn), marks.ConvertAll(mark => new PathEvent(mark.Name, Drawn(mark.State))), [Earth.Body, moon]);
    }

    /// <summary>In km. It rises through zero where the distance is least.</summary>
    private static double Receding(State craft) => craft.Position.Dot(craft.Velocity.Unit());

    /// <summary>Whether a descent has ended at its closest approach, rather than at the altitude.</summary>
    private static bool IsPast(State craft, Globe globe, double altitude) =>
        Receding(craft) > altitude - globe.Altitude(craft.Position);

    /// <summary>
    /// A conic crosses a radius r at the angle whose cosine is h / (r v). For one that passes above, that ratio is over 1, and
    /// its inverse hyperbolic cosine continues the angle above 0, so a search can tell a near miss from a wide one.
    /// </summary>
    private static double MissAngle(State craft, Globe globe, double altitude)
    {
        var (_, position, velocity) = globe.Relative(craft);
        var radius = position.Length - globe.Altitude(position) + altitude;
        var speed = Math.Sqrt(velocity.Dot(velocity) + (2 * globe.Gravity * ((1 / radius) - (1 / position.Length))));
        return double.RadiansToDegrees(Math.Acosh(Math.Max(1, position.Cross(velocity).Length / (radius * speed))));
    }

    private Halt Await(MissionEvent next, Globe globe, double altitude, double end)
    {
        // A dip below the altitude can fit within one step, but the closest approach that goes with it cannot be missed.
        double Signal(State craft) => next.Trigger switch
        {
            EventTrigger.Periapsis => Receding(craft),
            EventTrigger.Apoapsis => -Receding(craft),
            _ => Math.Max(Receding(craft), altitude - globe.Altitude(craft.Position)),
        };

        var other = new Globe(next.Body == CentralBody.Earth ? CentralBody.Moon : CentralBody.Earth, almanac);
        Halt halt;
        do
        {
            halt = integrator.Advance(integrator.State.Time + Pause);
            halt = halt == Halt.End ? integrator.Advance(end, craft => Signal(globe.Relative(craft))) : halt;
        }
        while (halt == Halt.Event && other.Relative(integrator.State).Position.Length < Vicinity);
        return halt;
    }

    private string Failure(Halt halt, string name)
    {
        var when = Invariant($"{integrator.State.Time / Hour:G4} h");
        return halt switch
        {
            Halt.End => Invariant($"{name} does not come within {LongestWait / Hour} h of {marks[^1].Name}"),
            Halt.TooManySteps => $"the flight takes too many steps to be followed beyond {when}, on the way to {name}",
            _ => $"the flight goes through the centre of the Earth or Moon at {when}, on the way to {name}",
        };
    }
}
