using System.Collections.ObjectModel;

namespace Leeway;

/// <summary>How far each binding limit can be tightened, one at a time, before the best design has spent the loss.</summary>
public sealed record TighteningResult
{
    internal TighteningResult()
    {
    }

    /// <summary>The binding constraints. An equality is moved in the direction that costs.</summary>
    public IReadOnlyDictionary<string, LimitChange> Constraints { get; internal init; } =
        ReadOnlyDictionary<string, LimitChange>.Empty;

    /// <summary>The binding bounds, by the name of their variable.</summary>
    public IReadOnlyDictionary<string, LimitChange> Bounds { get; internal init; } =
        ReadOnlyDictionary<string, LimitChange>.Empty;
}

/// <summary>A change of a limit, in its own units: positive if it is raised.</summary>
public sealed record LimitChange
{
    internal LimitChange()
    {
    }

    /// <summary>The change that spends the loss at today's price; null if the limit has no price.</summary>
    public double? Predicted { get; internal init; }

    /// <summary>The change on the real model, with a design that meets the changed limit; null if it was not verified.</summary>
    public RangeEnd? Verified { get; internal init; }
}
