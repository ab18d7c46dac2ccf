using System.Collections.ObjectModel;

namespace Leeway;

/// <summary>The course of a run of the method "targeting".</summary>
public sealed record TargetingResult
{
    internal TargetingResult()
    {
    }

    /// <summary>The design from which each mode set out, the design after each iteration, and the refined one.</summary>
    public IReadOnlyList<TargetingStep> History { get; internal init; } = [];

    /// <summary>
    /// If the design is infeasible, each constraint that it misses, with its value less the limit that it is past.
    /// </summary>
    public IReadOnlyDictionary<string, double> Misses { get; internal init; } = ReadOnlyDictionary<string, double>.Empty;
}

/// <summary>One entry of <see cref="TargetingResult.History"/>.</summary>
public sealed record TargetingStep
{
    internal TargetingStep()
    {
    }

    /// <summary>What the method was doing.</summary>
    public TargetingMode Mode { get; internal init; }

    /// <summary>Which guess this follows from. The start is 1.</summary>
    public int Guess { get; internal init; }

    /// <summary>How many iterations had been taken.</summary>
    public int Iteration { get; internal init; }

    /// <summary>How many evaluations had been spent.</summary>
    public int Evaluations { get; internal init; }

    /// <summary>The damping after the iteration; null where a mode sets out, and for the refinement.</summary>
    public double? Lambda { get; internal init; }

    /// <summary>The objective as stated; null if there is none.</summary>
    public double? Objective { get; internal init; }

    /// <summary>The design.</summary>
    public IReadOnlyDictionary<string, double> Variables { get; internal init; } = ReadOnlyDictionary<string, double>.Empty;

    /// <summary>Each constraint's value: its left side, or the middle of a range.</summary>
    public IReadOnlyDictionary<string, double> Values { get; internal init; } = ReadOnlyDictionary<string, double>.Empty;

    /// <summary>The constraints that were being moved away from a limit, and which limit.</summary>
    public IReadOnlyDictionary<string, BoundSide> Moving { get; internal init; } = ReadOnlyDictionary<string, BoundSide>.Empty;

    /// <summary>The constraints that were locked to a limit, and which limit.</summary>
    public IReadOnlyDictionary<string, BoundSide> Locked { get; internal init; } = ReadOnlyDictionary<string, BoundSide>.Empty;

    /// <summary>The constraints that were being released from a limit, and which limit.</summary>
    public IReadOnlyDictionary<string, BoundSide> Unlocking { get; internal init; } = ReadOnlyDictionary<string, BoundSide>.Empty;
}

/// <summary>The stages of the method "targeting".</summary>
public enum TargetingMode
{
    /// <summary>Seeking a design that meets the constraints.</summary>
    Select,

    /// <summary>Improving the objective while keeping to them.</summary>
    Optimize,

    /// <summary>Settling on the optimum closely enough for the verdict and the prices.</summary>
    Refine,
}
