namespace Leeway;

public sealed partial record SolveOptions
{
    /// <summary>
    /// The most nodes that branch and bound may solve, on a problem of formulas with listed variables. Null for a limit that
    /// suits the problem's size.
    /// </summary>
    public int? MaxNodes { get; init; }

    /// <summary>
    /// Whether to go on until every combination of listed values has been tried or ruled out, whatever that costs. Every listed
    /// variable must then have bounds.
    /// </summary>
    public bool Exhaustive { get; init; }
}
