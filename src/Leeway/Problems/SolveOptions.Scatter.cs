namespace Leeway;

public sealed partial record SolveOptions
{
    /// <summary>Which value of the objective is made best, where values scatter.</summary>
    public ObjectiveValue Objective { get; init; }

    /// <summary>False for a run inside another, whose infeasibility needs no explanation.</summary>
    internal bool SeeksConflict { get; init; } = true;

    /// <summary>False where a constraint has a side for each scenario, so that one side cannot be tightened alone.</summary>
    internal bool TightensConstraints { get; init; } = true;
}

/// <summary>Which value of an objective that scatters is made best.</summary>
public enum ObjectiveValue
{
    /// <summary>That at the nominal values.</summary>
    Nominal,

    /// <summary>Its mean under the distributions: to the second order or, where that fails, a sample average.</summary>
    Mean,

    /// <summary>Its worst within the tolerances.</summary>
    Worst,
}
