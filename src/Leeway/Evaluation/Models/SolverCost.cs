namespace Leeway;

/// <summary>
/// The work of a run's iterative models. Its unit is the analysis: one solution converged from the solver's own first guess.
/// </summary>
public sealed record SolverCost
{
    internal SolverCost()
    {
    }

    /// <summary>The iterations of all solutions together.</summary>
    public long Iterations { get; internal init; }

    /// <summary>The iterations of one analysis, as counted; null if none was run, as in most one-shot runs.</summary>
    public double? IterationsPerAnalysis { get; internal init; }

    /// <summary>True only in a result saved by the first release, which estimated that figure for a one-shot run.</summary>
    public bool IsEstimate { get; internal init; }

    /// <summary>The analyses spent on finding the design and reaching the verdict.</summary>
    public double? Search { get; internal init; }

    /// <summary>The analyses spent on everything after that.</summary>
    public double? Analysis { get; internal init; }
}
