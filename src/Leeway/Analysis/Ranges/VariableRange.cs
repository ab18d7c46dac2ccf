using System.Collections.ObjectModel;

namespace Leeway;

/// <summary>The values that one variable may take.</summary>
public sealed record VariableRange
{
    internal VariableRange()
    {
    }

    /// <summary>The distance to either side that the quadratic model allows; null where it sets no limit.</summary>
    public double? Predicted { get; internal init; }

    /// <summary>The lower end on the real model; null if it was not verified.</summary>
    public RangeEnd? Low { get; internal init; }

    /// <summary>The upper end on the real model; null if it was not verified.</summary>
    public RangeEnd? High { get; internal init; }
}

/// <summary>One end of a range.</summary>
public sealed record RangeEnd
{
    internal RangeEnd()
    {
    }

    /// <summary>The last acceptable value; null when nothing ends the range.</summary>
    public double? Value { get; internal init; }

    /// <summary>What ends the range.</summary>
    public Limit Limit { get; internal init; }

    /// <summary>The constraint's name, when <see cref="Limit"/> is <see cref="Limit.Constraint"/>.</summary>
    public string? Constraint { get; internal init; }

    /// <summary>For a readjusted end or a tightened limit, the design that was evaluated there and found acceptable.</summary>
    public IReadOnlyDictionary<string, double>? At { get; internal init; }
}

/// <summary>What ends a range.</summary>
public enum Limit
{
    /// <summary>Nothing was found.</summary>
    None,

    /// <summary>The objective has lost all that it may.</summary>
    Loss,

    /// <summary>A variable reaches its bound.</summary>
    Bound,

    /// <summary>A constraint reaches its limit.</summary>
    Constraint,

    /// <summary>The model fails beyond it.</summary>
    Failure,

    /// <summary>The search did not settle. The value is acceptable, and the true end may lie further.</summary>
    Unknown,
}

/// <summary>A joint move of the variables that keeps the active constraints.</summary>
public sealed record Ridge
{
    internal Ridge()
    {
    }

    /// <summary>The second derivative along the ridge, in the chosen <see cref="Axes"/>.</summary>
    public double Curvature { get; internal init; }

    /// <summary>Whether the quadratic model sees no loss along it. <see cref="Step"/> then only gives a direction.</summary>
    public bool Flat { get; internal init; }

    /// <summary>The change of each variable that the quadratic model says will spend the loss.</summary>
    public IReadOnlyDictionary<string, double> Step { get; internal init; } = ReadOnlyDictionary<string, double>.Empty;

    /// <summary>
    /// The multiple of <see cref="Step"/> that stays acceptable on the real model; null if it was not verified.
    /// </summary>
    public RangeEnd? Forward { get; internal init; }

    /// <summary>The same in the opposite direction, as a positive multiple.</summary>
    public RangeEnd? Backward { get; internal init; }
}
