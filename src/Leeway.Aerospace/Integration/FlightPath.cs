namespace Leeway.Aerospace.Integration;

/// <summary>A place at a time, in a frame that is centred on the Earth and does not rotate.</summary>
/// <param name="Time">Seconds from the start of the flight.</param>
/// <param name="X">In km.</param>
/// <param name="Y">In km.</param>
/// <param name="Z">In km, out of the plane of the Moon's orbit; 0 for a flight in a plane.</param>
public readonly record struct PathPoint(double Time, double X, double Y, double Z)
{
    internal static PathPoint Of(State state) => new(state.Time, state.Position.X, state.Position.Y, state.Position.Z);
}

/// <summary>Something that happened on a flight.</summary>
/// <param name="Name">A word for a label, such as "perilune".</param>
/// <param name="Point">Where and when.</param>
public sealed record PathEvent(string Name, PathPoint Point);

/// <summary>A body to draw beside a flight.</summary>
/// <param name="Name">"Earth" or "Moon".</param>
/// <param name="Radius">In km.</param>
/// <param name="Points">Its centre at the time of each of the craft's points, or a single point if it stays still.</param>
public sealed record PathBody(string Name, double Radius, IReadOnlyList<PathPoint> Points);

/// <summary>A flight as points to draw.</summary>
/// <param name="Points">The craft's places in order of time, close enough to be joined by straight lines.</param>
/// <param name="Events">What happened, in order of time. Each is at one of <paramref name="Points"/>.</param>
/// <param name="Bodies">The bodies whose gravity acted.</param>
public sealed record FlightPath(IReadOnlyList<PathPoint> Points, IReadOnlyList<PathEvent> Events, IReadOnlyList<PathBody> Bodies);
