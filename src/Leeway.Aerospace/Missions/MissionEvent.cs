namespace Leeway.Aerospace.Missions;

/// <summary>The body about which a state or a burn is stated.</summary>
public enum CentralBody
{
    /// <summary>The Earth.</summary>
    Earth,

    /// <summary>The Moon.</summary>
    Moon,
}

/// <summary>What ends the coast to an event.</summary>
public enum EventTrigger
{
    /// <summary>The input <c>NAME.time</c>, in hours from the epoch.</summary>
    Time,

    /// <summary>The input <c>NAME.after</c>, in hours from the event before.</summary>
    After,

    /// <summary>The next closest approach to the body.</summary>
    Periapsis,

    /// <summary>The next greatest distance from the body.</summary>
    Apoapsis,

    /// <summary>Falling to the input <c>NAME.descend_to</c>, in km, or the closest approach if that is higher.</summary>
    Descent,
}

/// <summary>A point of a <see cref="LunarMission"/> at which the craft's state is reported, after a burn if it has one.</summary>
/// <param name="name">The first part of the names of its inputs and outputs.</param>
/// <param name="trigger">When it happens.</param>
/// <param name="body">What its trigger, burn and outputs refer to.</param>
/// <param name="hasBurn">Whether it has the inputs <c>NAME.dv_forward</c>, <c>NAME.dv_normal</c> and <c>NAME.dv_up</c>.</param>
public sealed class MissionEvent(string name, EventTrigger trigger, CentralBody body, bool hasBurn = false)
{
    internal static readonly string[] BurnKeys = ["dv_forward", "dv_normal", "dv_up"];

    /// <summary>The first part of the names of its inputs and outputs.</summary>
    public string Name { get; } = name ?? throw new ArgumentNullException(nameof(name));

    /// <summary>When it happens.</summary>
    public EventTrigger Trigger { get; } =
        Enum.IsDefined(trigger) ? trigger : throw new ArgumentOutOfRangeException(nameof(trigger));

    /// <summary>What its trigger, burn and outputs refer to.</summary>
    public CentralBody Body { get; } = Enum.IsDefined(body) ? body : throw new ArgumentOutOfRangeException(nameof(body));

    /// <summary>Whether the craft burns there.</summary>
    public bool HasBurn => hasBurn;

    /// <summary>The name of the input that its trigger takes, if any.</summary>
    internal string? TriggerInput => Trigger switch
    {
        EventTrigger.Time => $"{Name}.time",
        EventTrigger.After => $"{Name}.after",
        EventTrigger.Descent => $"{Name}.descend_to",
        _ => null,
    };

    internal IEnumerable<string> Inputs =>
        BurnKeys.Where(_ => HasBurn).Select(key => $"{Name}.{key}").Prepend(TriggerInput).OfType<string>();
}
