namespace Leeway;

/// <summary>What the reported design is, as checked at that design.</summary>
public enum Status
{
    /// <summary>It meets every constraint, and no small change improves it by more than the model's accuracy.</summary>
    Optimal,

    /// <summary>It meets every constraint. It was not shown to be optimal, or there is no objective.</summary>
    Feasible,

    /// <summary>It breaks a constraint, and no design that meets them all was found.</summary>
    Infeasible,

    /// <summary>The objective improves without limit.</summary>
    Unbounded,

    /// <summary>No design could be evaluated.</summary>
    Failed,
}

/// <summary>Why a run ended. This says nothing about how good the design is: see <see cref="Status"/>.</summary>
public enum StopReason
{
    /// <summary>The method's own test was met.</summary>
    Converged,

    /// <summary>The method could make no more progress.</summary>
    Stalled,

    /// <summary>The allowed evaluations or iterations were spent.</summary>
    Budget,

    /// <summary>The caller cancelled it.</summary>
    Cancelled,

    /// <summary>The model failed wherever the search could go.</summary>
    ModelFailed,
}

/// <summary>Which of a variable's bounds it rests on.</summary>
public enum BoundSide
{
    /// <summary>The lower one.</summary>
    Min,

    /// <summary>The upper one.</summary>
    Max,

    /// <summary>Both: they are equal.</summary>
    Held,
}
