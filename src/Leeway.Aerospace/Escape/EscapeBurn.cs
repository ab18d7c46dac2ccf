using Leeway.Aerospace.Integration;
using static System.FormattableString;

namespace Leeway.Aerospace.Escape;

/// <summary>
/// Escape from a circular orbit of the Earth under a steady thrust along the velocity, as in section VIII of Logan's report.
/// Call <see cref="Fly(Departure, CancellationToken)"/> for one burn, or add an instance to a <see cref="Problem"/>.
/// </summary>
public sealed class EscapeBurn : FlightModel
{
    /// <summary>No stage is lighter than 1% of its fuelled mass, and the acceleration has no bound as the mass nears 0.</summary>
    private const double UsableShare = 0.99;

    /// <summary>In m. Beyond this, the radius of the Earth's Hill sphere, the Sun allows no orbit of the Earth.</summary>
    private const double HighestOrbit = 1.5e9;

    /// <summary>The members of <see cref="Departure"/>, in its order and units.</summary>
    public override IReadOnlyList<string> Inputs { get; } = ["thrust", "mass_flow", "initial_mass", "altitude", "excess_speed"];

    /// <summary>The numbers of <see cref="EscapeResult"/>, in its units.</summary>
    public override IReadOnlyList<string> Outputs { get; } = ["burn_time", "propellant_mass"];

    /// <summary>Flies once. Senseless inputs, and a burn that runs out of mass, give a result with a failure.</summary>
    /// <exception cref="OperationCanceledException"><paramref name="cancellation"/> was signalled.</exception>
    public static EscapeResult Fly(Departure departure, CancellationToken cancellation = default) =>
        Fly(departure, null, cancellation);

    /// <summary>The path of the burn, as far as it goes.</summary>
    public static FlightPath Trace(Departure departure, CancellationToken cancellation = default)
    {
        var states = new List<State>();
        var escapes = Fly(departure, states, cancellation).Failure is null;
        var points = states.ConvertAll(PathPoint.Of);
        if (points.Count == 0)
        {
            return new FlightPath([], [], []);
        }

        var ignition = new PathEvent("ignition", points[0]);
        return new FlightPath(points, escapes ? [ignition, new PathEvent("cutoff", points[^1])] : [ignition], [Earth.Body]);
    }

    /// <inheritdoc/>
    public override ModelAnswer Evaluate(IReadOnlyList<double> inputs, CancellationToken cancellation)
    {
        var burn = Fly(Read(inputs), cancellation);
        return burn.Failure is { } reason ? ModelAnswer.Failed(reason) : ModelAnswer.Of([burn.BurnTime, burn.PropellantMass]);
    }

    /// <inheritdoc/>
    public override FlightPath Trace(IReadOnlyList<double> inputs, CancellationToken cancellation = default) =>
        Trace(Read(inputs), cancellation);

    private static EscapeResult Fly(Departure departure, List<State>? path, CancellationToken cancellation)
    {
        if (Refusal(departure) is { } reason)
        {
            return new EscapeResult { Failure = reason };
        }

        var radius = Earth.Radius + departure.Altitude / 1000;
        var start = new State(0, new Vector(radius, 0, 0), new Vector(0, Math.Sqrt(Earth.Gravity / radius), 0));
        path?.Add(start);
        var integrator = new TaylorIntegrator(new TangentialThrust(departure), start, cancellation) { Path = path };
        var wanted = Math.Pow(departure.ExcessSpeed / 1000, 2);
        var halt = integrator.Advance(
            UsableShare * departure.InitialMass / departure.MassFlow, craft => ExcessSquared(craft) - wanted);
        var end = integrator.State;
        return halt == Halt.Event
            ? new EscapeResult { BurnTime = end.Time, PropellantMass = departure.MassFlow * end.Time }
            : new EscapeResult { Failure = Shortfall(halt, end) };
    }

    /// <summary>Twice the orbit's energy for each unit of mass, in km²/s². Negative until the craft can escape.</summary>
    private static double ExcessSquared(State craft) =>
        craft.Velocity.Dot(craft.Velocity) - 2 * Earth.Gravity / craft.Position.Length;

    private static string Shortfall(Halt halt, State end) => halt switch
    {
        Halt.End => Invariant($"the burn runs out of mass: {UsableShare * 100:F0}% is spent after {end.Time:G6} s, ") + (
            ExcessSquared(end) is >= 0 and var square
                ? Invariant($"at an excess speed of only {1000 * Math.Sqrt(square):F0} m/s")
                : "with the craft still bound to the Earth"),
        Halt.TooManySteps => Invariant($"the thrust is too low to follow: the craft is still circling after {end.Time:G4} s"),
        _ => "the burn cannot be followed: thrust and mass_flow are out of all proportion to initial_mass",
    };

    private static string? Refusal(Departure departure)
    {
        var (thrust, flow, mass, altitude, speed) = departure;
        return Refusal("thrust", thrust, thrust > 0, "above 0")
            ?? Refusal("mass_flow", flow, flow > 0, "above 0")
            ?? Refusal("initial_mass", mass, mass > 0, "above 0")
            ?? Refusal("altitude", altitude, altitude is >= 0 and <= HighestOrbit, "from 0 to 1.5e9 m")
            ?? Refusal("excess_speed", speed, speed is >= 0 and < SpeedOfLight, "0 or more and slower than light")
            ?? Refusal("thrust / mass_flow", thrust / flow, thrust / flow < SpeedOfLight, "an exhaust slower than light");
    }

    private Departure Read(IReadOnlyList<double> inputs)
    {
        CheckCount(inputs);
        return new Departure(inputs[0], inputs[1], inputs[2], inputs[3], inputs[4]);
    }
}
