using System.Globalization;
using Leeway.Aerospace.Missions;
using Leeway.Problems;
using Leeway.Studies.BuiltIns;
using Leeway.Studies.Text;
using Leeway.Studies.Toml;

namespace Leeway.Cli.BuiltIns;

/// <summary>Offers <see cref="LunarMission"/> to studies. Each number of an event becomes an input.</summary>
internal sealed class LunarMissionBuiltIn : BuiltIn
{
    private const string ExampleEpoch = "\"1969-07-16 13:32:00\"";

    private static readonly string[] TriggerKeys = ["time", "after", "at", "descend_to"];
    private static readonly string[] BurnKeys = ["dv_forward", "dv_normal", "dv_up"];
    private static readonly string[] EpochFormats = ["yyyy-MM-dd", "yyyy-MM-dd HH:mmK", "yyyy-MM-dd HH:mm:ss.FFFFFFFK"];

    public override string Name => "lunar-mission";

    public override string Summary => "A flight about the Earth and the Moon on real dates, with any number of burns.";

    public override IReadOnlyList<Quantity> Settings =>
    [
        new("epoch", "", $"the date and time from which hours are counted, in UTC, such as {ExampleEpoch}"),
        new("body", "", "what the start is stated about: earth (the default) or moon"),
        new("events", "", "by name, in order: one of time, after, at and descend_to; a body; dv_forward, dv_normal and dv_up"),
    ];

    public override IReadOnlyList<Quantity> Inputs =>
    [
        new("time", "h", "of the start, from the epoch", 0),
        new("latitude", "deg", "north, seen from the body's centre"),
        new("longitude", "deg", "east"),
        new("altitude", "km", "above the surface"),
        new("speed", "m/s", "about the body's centre, on axes that do not turn"),
        new("path_angle", "deg", "of the velocity, above the horizontal", 0),
        new("heading", "deg", "of the velocity, east of north"),
    ];

    public override IReadOnlyList<Quantity> Outputs =>
    [
        new("dv", "m/s", "the sum of the burns"),
        new("EVENT.time", "h", "from the epoch"),
        new("EVENT.latitude", "deg", "north, seen from the centre of the event's body"),
        new("EVENT.longitude", "deg", "east, from 0 to 360"),
        new("EVENT.altitude", "km", "above the surface"),
        new("EVENT.speed", "m/s", "after the event's burn, as are those below"),
        new("EVENT.path_angle", "deg", "above the horizontal"),
        new("EVENT.heading", "deg", "east of north, from 0 to 360"),
        new("EVENT.periapsis_altitude", "km", "of the conic that touches the path, above the equator's radius"),
        new("EVENT.apoapsis_altitude", "km", "the same; negative for a hyperbola"),
        new("EVENT.eccentricity", "", "of that conic"),
        new("EVENT.inclination", "deg", "to the body's equator"),
        new("EVENT.node", "deg", "the longitude at which the conic's plane goes north through the equator"),
    ];

    private static Vocabulary<CentralBody> Bodies => new("body", (CentralBody.Earth, "earth"), (CentralBody.Moon, "moon"));

    private static Vocabulary<EventTrigger> Apsides =>
        new("apsis", (EventTrigger.Periapsis, "periapsis"), (EventTrigger.Apoapsis, "apoapsis"));

    public override Model Create(Entry entry, Dictionary<string, Entry> formulas)
    {
        var epoch = ReadEpoch(entry.Required("epoch", ExampleEpoch));
        var (origin, events) = (entry.AsTable()["body"]?.AsChoice(Bodies) ?? CentralBody.Earth, new List<MissionEvent>());
        foreach (var next in entry.Required("events", "{ pass = { at = \"periapsis\", body = \"moon\" } }").AsTable().Entries)
        {
            events.Add(ReadEvent(next, events.LastOrDefault()?.Body ?? origin, formulas));
        }

        try
        {
            return new LunarMission(epoch, origin, events);
        }
        catch (ArgumentException fault)
        {
            throw entry.KeyFault($"in {entry.Name}, {fault.Message}");
        }
    }

    private static DateTimeOffset ReadEpoch(Entry epoch) => epoch.Value is string text && DateTimeOffset.TryParseExact(
        text.Replace('T', ' '), EpochFormats, CultureInfo.InvariantCulture, DateTimeStyles.AssumeUniversal, out var instant)
        ? instant
        : throw epoch.Fault($"{epoch.Name} must be a date and time in quotes, such as {ExampleEpoch}");

    private static MissionEvent ReadEvent(Entry next, CentralBody lastBody, Dictionary<string, Entry> formulas)
    {
        if (next.Key is not [var first, ..] || !Names.CanStart(first) || !next.Key.All(Names.CanContinue))
        {
            throw next.KeyFault($"{Excerpt.Quote(next.Key)} cannot be a name: use letters, digits and _, and no digit first");
        }

        var table = next.AsTable([.. TriggerKeys, "body", .. BurnKeys]);
        var trigger = table.Entries.Where(key => TriggerKeys.Contains(key.Key)).ToList() switch
        {
            [] => throw next.KeyFault($"{next.Name} does not say when it happens; add time, after, at or descend_to"),
            [var one, var two, ..] => throw two.KeyFault($"{next.Name} has both '{one.Key}' and '{two.Key}'; keep one"),
            [{ Key: "at" } apsis] => apsis.AsChoice(Apsides),
            [{ Key: "time" }] => EventTrigger.Time,
            [{ Key: "after" }] => EventTrigger.After,
            _ => EventTrigger.Descent,
        };
        foreach (var number in table.Entries.Where(key => key.Key is not ("at" or "body")))
        {
            formulas[$"{next.Key}.{number.Key}"] = number;
        }

        var hasBurn = BurnKeys.Any(key => table[key] is not null);
        foreach (var key in BurnKeys.Where(_ => hasBurn))
        {
            formulas.TryAdd($"{next.Key}.{key}", new(next.Source, next, key, next.KeyOffset, next.ValueOffset, 0.0));
        }

        return new(next.Key, trigger, table["body"]?.AsChoice(Bodies) ?? lastBody, hasBurn);
    }
}
