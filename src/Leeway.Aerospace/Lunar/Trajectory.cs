using Leeway.Aerospace.Integration;

namespace Leeway.Aerospace.Lunar;

/// <summary>One flight: out to the first perilune, then back to the first perigee, with a correction wherever it falls.</summary>
internal sealed class Trajectory
{
    private const double Hour = 3600;

    /// <summary>Before this, the distance to the Moon can have minima that are only the turn round the Earth.</summary>
    private const double EarliestPerilune = 12 * Hour;

    private const double LatestPerilune = 240 * Hour;
    private const double LatestReturn = 720 * Hour;

    /// <summary>Far from both bodies accuracy would allow steps of days, which could pass over a shallow minimum.</summary>
    private const double LongestStep = 2 * Hour;

    private readonly TaylorIntegrator integrator;
    private readonly List<PathEvent> events = [];
    private Correction pending;

    public Trajectory(Injection injection, Correction correction, bool keepPath, CancellationToken cancellation)
    {
        var start = injection.Start();
        integrator = new(new EarthAndMoon(), start, cancellation) { LongestStep = LongestStep, Path = keepPath ? [start] : null };
        pending = correction;
        Mark("injection");
    }

    public FlybyResult Fly()
    {
        var halt = Coast(EarliestPerilune, null);
        halt = halt == Halt.End ? Coast(LatestPerilune, static craft => Receding(EarthAndMoon.FromMoon(craft))) : halt;
        if (halt != Halt.Event)
        {
            return Failed(halt, "the flight makes no closest approach to the Moon between 12 and 240 h");
        }

        var perilune = EarthAndMoon.FromMoon(Mark("perilune"));
        halt = Coast(LatestReturn, Receding);
        if (halt != Halt.Event)
        {
            return Failed(halt, "the flight does not return to a perigee within 720 h");
        }

        var perigee = Mark("return");
        return new FlybyResult
        {
            PeriluneAltitude = perilune.Position.Length - EarthAndMoon.MoonRadius,
            PeriluneTime = perilune.Time / Hour,
            PeriluneLatitude = double.RadiansToDegrees(
                Math.Atan2(perilune.Position.Z, double.Hypot(perilune.Position.X, perilune.Position.Y))),
            ReturnPerigeeAltitude = PerigeeRadius(perigee) - Earth.Radius,
            ReturnTime = perigee.Time / Hour,
        };
    }

    public FlightPath Path()
    {
        var points = integrator.Path?.ConvertAll(PathPoint.Of) ?? [];
        var moon = points.ConvertAll(point => PathPoint.Of(EarthAndMoon.Moon(point.Time)));
        return new FlightPath(points, events, [Earth.Body, new PathBody("Moon", EarthAndMoon.MoonRadius, moon)]);
    }

    /// <summary>Rises through zero where the distance is least.</summary>
    private static double Receding(State craft) => craft.Position.Dot(craft.Velocity);

    /// <summary>Of the conic about the Earth that touches the path.</summary>
    private static double PerigeeRadius(State craft)
    {
        var momentum = craft.Position.Cross(craft.Velocity);
        var eccentricity = (1 / Earth.Gravity * craft.Velocity.Cross(momentum) - craft.Position.Unit()).Length;
        return momentum.Dot(momentum) / (Earth.Gravity * (1 + eccentricity));
    }

    private Halt Coast(double end, Func<State, double>? signal)
    {
        if (pending.IsNil || pending.Time * Hour > end)
        {
            return integrator.Advance(end, signal);
        }

        var halt = integrator.Advance(pending.Time * Hour, signal);
        if (halt != Halt.End)
        {
            return halt;
        }

        var before = Mark("correction");
        integrator.State = pending.Apply(before);
        pending = default;

        // An impulse that turns approach into retreat is itself the closest approach.
        var turnsAway = signal is not null && signal(before) < 0 && signal(integrator.State) >= 0;
        return turnsAway ? Halt.Event : integrator.Advance(end, signal);
    }

    private State Mark(string name)
    {
        events.Add(new PathEvent(name, PathPoint.Of(integrator.State)));
        return integrator.State;
    }

    private FlybyResult Failed(Halt halt, string tooLate)
    {
        var when = FormattableString.Invariant($"{integrator.State.Time / Hour:G4} h");
        return new FlybyResult
        {
            Failure = halt switch
            {
                Halt.End => tooLate,
                Halt.TooManySteps => $"the flight circles a body too tightly to be followed beyond {when}",
                _ => $"the flight cannot be followed beyond {when}: it heads straight through the centre of the Earth or Moon",
            },
        };
    }
}
