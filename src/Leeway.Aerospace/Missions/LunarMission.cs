using Leeway.Aerospace.Integration;
using Leeway.Aerospace.Missions.Ephemerides;
using static System.FormattableString;

namespace Leeway.Aerospace.Missions;

/// <summary>
/// A flight about the Earth and the Moon on real dates, with any number of burns, under the gravity of the oblate Earth, the Moon
/// and the Sun. It starts from a stated place and velocity, and goes through its events in order.
/// </summary>
public sealed class LunarMission : FlightModel
{
    /// <summary>A year, in hours. The almanac holds the Earth's pole where it is at the epoch.</summary>
    private const double Horizon = 8766;

    /// <summary>In km. Further out, the craft is in orbit about the Sun.</summary>
    private const double Highest = 1.5e6;

    private static readonly string[] StartInputs =
        ["time", "latitude", "longitude", "altitude", "speed", "path_angle", "heading"];

    private readonly Almanac almanac;
    private readonly Globe origin;
    private readonly MissionEvent[] events;

    /// <summary>States the mission's outline. Every number of it is an input.</summary>
    /// <param name="epoch">The instant from which times are counted, from 1950 to 2100.</param>
    /// <param name="body">What the start is stated about.</param>
    /// <param name="events">In the order in which they happen.</param>
    /// <exception cref="ArgumentException">The epoch is out of range, there is no event, or two have one name.</exception>
    public LunarMission(DateTimeOffset epoch, CentralBody body, IEnumerable<MissionEvent> events)
    {
        ArgumentNullException.ThrowIfNull(events);
        this.events = [.. events];
        if (Fault(epoch, body, this.events) is { } fault)
        {
            throw new ArgumentException(fault);
        }

        almanac = new(epoch);
        origin = new(body, almanac);
        Inputs = [.. StartInputs, .. this.events.SelectMany(next => next.Inputs)];
        Outputs = ["dv", .. this.events.SelectMany(next => Waypoint.Names.Select(name => $"{next.Name}.{name}"))];
    }

    /// <summary>
    /// The start's time (h), latitude and longitude (deg), altitude (km), speed (m/s), path_angle and heading (deg). Then, for
    /// each event, the input of its <see cref="EventTrigger"/> and those of its burn (m/s).
    /// </summary>
    public override IReadOnlyList<string> Inputs { get; }

    /// <summary>
    /// The sum of the burns, dv. Then, after each event's name and a dot, the seven quantities of the start, periapsis_altitude
    /// and apoapsis_altitude (km), eccentricity, and inclination and node (deg).
    /// </summary>
    public override IReadOnlyList<string> Outputs { get; }

    /// <inheritdoc/>
    public override ModelAnswer Evaluate(IReadOnlyList<double> inputs, CancellationToken cancellation)
    {
        if (Refusal(inputs) is { } reason)
        {
            return ModelAnswer.Failed(reason);
        }

        var flight = new MissionFlight(almanac, Start(inputs), keepPath: false, cancellation);
        return Fly(flight, inputs) is { } failure
            ? ModelAnswer.Failed(failure)
            : ModelAnswer.Of([Legs(inputs).Sum(leg => leg.Burn.Length), .. flight.Waypoints.SelectMany(point => point.Values)]);
    }

    /// <inheritdoc/>
    public override FlightPath Trace(IReadOnlyList<double> inputs, CancellationToken cancellation = default)
    {
        if (Refusal(inputs) is not null)
        {
            return new([], [], []);
        }

        var flight = new MissionFlight(almanac, Start(inputs), keepPath: true, cancellation);
        Fly(flight, inputs);
        return flight.Path();
    }

    private static string? Fault(DateTimeOffset epoch, CentralBody body, MissionEvent[] events) =>
        epoch.UtcDateTime.Year is < Almanac.FirstYear or > Almanac.LastYear
            ? Invariant($"the epoch must be from {Almanac.FirstYear} to {Almanac.LastYear}")
        : !Enum.IsDefined(body) ? "the body must be the Earth or the Moon"
        : events.Length == 0 ? "a mission needs at least one event"
        : events.CountBy(next => next.Name).FirstOrDefault(name => name.Value > 1).Key is { } twice
            ? $"two events are named '{twice}'"
        : null;

    private static string? Refusal(string name, double value) => name[(name.LastIndexOf('.') + 1)..] switch
    {
        "time" => Refusal(name, value, Math.Abs(value) <= Horizon, Invariant($"within a year ({Horizon} h) of the epoch")),
        "after" => Refusal(name, value, value is >= 0 and <= Horizon, Invariant($"from 0 to {Horizon} h")),
        "latitude" or "path_angle" => Refusal(name, value, Math.Abs(value) <= 90, "from -90 to 90"),
        "altitude" or "descend_to" => Refusal(name, value, value is >= 0 and <= Highest, Invariant($"from 0 to {Highest:N0} km")),
        "speed" => Refusal(name, value, value is >= 0 and < SpeedOfLight, "0 or more, and slower than light"),
        "longitude" or "heading" => Refusal(name, value, isSound: true),
        _ => Refusal(name, value, Math.Abs(value) < SpeedOfLight, "slower than light"),
    };

    private string? Refusal(IReadOnlyList<double> inputs)
    {
        CheckCount(inputs);
        return Inputs.Zip(inputs, Refusal).FirstOrDefault(reason => reason is not null);
    }

    private State Start(IReadOnlyList<double> inputs) =>
        origin.Place(3600 * inputs[0], inputs[1], inputs[2], inputs[3], inputs[4], inputs[5], inputs[6]);

    private string? Fly(MissionFlight flight, IReadOnlyList<double> inputs) =>
        Legs(inputs).Select(leg => flight.Reach(leg.Event, leg.Setting, leg.Burn)).FirstOrDefault(failure => failure is not null);

    /// <summary>Each event with its inputs. A burn is in the order of <see cref="Triad.OfMotion"/>.</summary>
    private IEnumerable<(MissionEvent Event, double Setting, Vector Burn)> Legs(IReadOnlyList<double> inputs)
    {
        var at = StartInputs.Length;
        foreach (var next in events)
        {
            var setting = next.TriggerInput is null ? 0 : inputs[at++];
            yield return (next, setting, next.HasBurn ? new(inputs[at + 2], inputs[at], inputs[at + 1]) : default);
            at += next.HasBurn ? MissionEvent.BurnKeys.Length : 0;
        }
    }
}
