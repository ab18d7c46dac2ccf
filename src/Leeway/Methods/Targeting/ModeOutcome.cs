namespace Leeway.Methods.Targeting;

/// <summary>How a mode ended.</summary>
internal enum ModeOutcome
{
    /// <summary>Every equality and window is met, and in optimise mode no step promises a gain.</summary>
    Met,

    /// <summary>The steps have been choked to nothing, or gain next to nothing.</summary>
    Settled,
    OutOfIterations,
    NoPartials,
}
