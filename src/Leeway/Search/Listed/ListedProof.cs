namespace Leeway;

/// <summary>What a search showed about the choice of listed values.</summary>
public enum ListedProof
{
    /// <summary>Nothing: the design is the best that had been found when the search ended.</summary>
    None,

    /// <summary>
    /// No design is better that differs by one step of one listed variable, with the continuous ones readjusted.
    /// </summary>
    NoBetterNeighbour,

    /// <summary>No design can beat a bound, but the search ended before it had reached that bound.</summary>
    Gap,

    /// <summary>
    /// Every combination was tried or ruled out, but the continuous variables of each were searched only locally.
    /// </summary>
    EveryCombination,

    /// <summary>No design on the lists is better. For a result that is infeasible, none meets the constraints.</summary>
    Proved,
}
