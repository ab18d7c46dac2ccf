namespace Leeway;

/// <summary>Where a run has got to. Reported after each batch of evaluations, on the thread that asked for it.</summary>
public sealed record SolveProgress
{
    internal SolveProgress()
    {
    }

    /// <summary>What is going on, in a word or two, such as "searching".</summary>
    public string Stage { get; internal init; } = "";

    /// <summary>Distinct points evaluated so far.</summary>
    public int Evaluations { get; internal init; }

    /// <summary>How many of them failed.</summary>
    public int Failures { get; internal init; }

    /// <summary>Why the first of those failed; null if none has.</summary>
    internal string? FirstFailure { get; init; }

    /// <summary>The objective of the best design so far, if there is one.</summary>
    public double? Objective { get; internal init; }

    /// <summary>Whether that design meets every constraint.</summary>
    public bool IsFeasible { get; internal init; }

    /// <summary>The constraints that the method "targeting" holds at a limit just now.</summary>
    public IReadOnlyList<string> Locked { get; internal init; } = [];
}
