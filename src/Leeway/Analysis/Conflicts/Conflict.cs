using System.Collections.ObjectModel;

namespace Leeway;

/// <summary>Constraints that cannot all hold within the bounds. Like an optimum, it is a local finding.</summary>
public sealed record Conflict
{
    internal Conflict()
    {
    }

    /// <summary>
    /// Each constraint, with how far its limit alone must be raised (lowered, if negative) for the set to hold. Null
    /// where that is not known.
    /// </summary>
    public IReadOnlyDictionary<string, double?> Constraints { get; internal init; } = ReadOnlyDictionary<string, double?>.Empty;

    /// <summary>The variables whose bounds take part.</summary>
    public IReadOnlyDictionary<string, ConflictBound> Bounds { get; internal init; } =
        ReadOnlyDictionary<string, ConflictBound>.Empty;

    /// <summary>
    /// Whether the set was searched as a whole, and a design found that meets the rest for each constraint left out.
    /// </summary>
    public bool Verified { get; internal init; }
}

/// <summary>A bound that takes part in a conflict.</summary>
public sealed record ConflictBound
{
    internal ConflictBound()
    {
    }

    /// <summary>Which bound it is.</summary>
    public BoundSide Side { get; internal init; }

    /// <summary>Where it stands.</summary>
    public double Value { get; internal init; }

    /// <summary>
    /// How far it alone must be raised (lowered, if negative), to first order: nothing is evaluated beyond a bound.
    /// </summary>
    public double? Give { get; internal init; }
}
