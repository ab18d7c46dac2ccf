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

    /// <summary>The iterations of one analysis; null if no solution converged.</summary>
    public double? IterationsPerAnalysis { get; internal init; }

    /// <summary>Whether that figure comes from rates of convergence, because no analysis was run whole.</summary>
    public bool IsEstimate { get; internal init; }

    /// <summary>The analyses spent on finding the design and reaching the verdict.</summary>
    public double? Search { get; internal init; }

    /// <summary>The analyses spent on everything after that.</summary>
    public double? Analysis { get; internal init; }
}
