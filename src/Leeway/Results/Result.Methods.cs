namespace Leeway;

public sealed partial record Result
{
    /// <summary>How the method "targeting" came to the design; null if it did not run.</summary>
    public TargetingResult? Targeting { get; internal init; }

    /// <summary>What the method "multilevel" found out about each subsystem; null with any other method.</summary>
    public MultilevelResult? Multilevel { get; internal init; }

    /// <summary>How the one-shot method went; null for other methods.</summary>
    public OneShotResult? OneShot { get; internal init; }

    /// <summary>What the run asked of its iterative models; null if it has none.</summary>
    public SolverCost? SolverCost { get; internal init; }

    /// <summary>The rounds of the method "variable-metric". Empty for other methods, and without constraints.</summary>
    public IReadOnlyList<PenaltyRound> PenaltyRounds { get; internal init; } = [];
}
