namespace Leeway.Aerospace.Escape;

/// <summary>What an escape took. After a <see cref="Failure"/> every number is NaN.</summary>
public sealed record EscapeResult
{
    internal EscapeResult()
    {
    }

    /// <summary>Why the burn has no result, or null if it has one.</summary>
    public string? Failure { get; internal init; }

    /// <summary>In s.</summary>
    public double BurnTime { get; internal init; } = double.NaN;

    /// <summary>In kg.</summary>
    public double PropellantMass { get; internal init; } = double.NaN;
}
