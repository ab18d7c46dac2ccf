namespace Leeway;

public sealed partial record SolveOptions
{
    /// <summary>How the method "mixture" chooses its lines. The default is <see cref="MixtureProcedure.Improved"/>.</summary>
    public MixtureProcedure MixtureProcedure { get; init; }
}

/// <summary>The forms of the method "mixture".</summary>
public enum MixtureProcedure
{
    /// <summary>The t procedure with a memory of all earlier steps, cubic steps, and a test of convergence on kinks.</summary>
    Improved,

    /// <summary>The report's own: gradient lines, and after a short one the best line between it and the last step.</summary>
    T,

    /// <summary>The report's with the t procedure bypassed, which is Curry's steepest ascent.</summary>
    Gradient,
}
