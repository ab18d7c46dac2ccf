using Leeway.Evaluation;
using Leeway.Evaluation.Models;

namespace Leeway.Search.Listed;

/// <summary>A design that was evaluated, with every listed variable on its list.</summary>
/// <param name="Positions">The combination: each listed variable's position in its list.</param>
/// <param name="Point">The continuous variables, and the rows.</param>
/// <param name="Snapshot">Every column.</param>
/// <param name="Violation">How far it is from the constraints: 0 if it meets them, and infinite if it failed.</param>
internal sealed record ListedDesign(double[] Positions, Point Point, Snapshot Snapshot, double Violation)
{
    /// <summary>Whether the continuous variables have been searched for this combination. True if there are none.</summary>
    public bool IsReadjusted { get; init; }

    /// <summary>Whether that search ended on an optimum, or showed that none near it meets the constraints.</summary>
    public bool IsConclusive { get; init; }

    public bool IsUnbounded { get; init; }

    /// <summary>For a model, the space of that search, which holds the slopes that it paid for.</summary>
    public DesignSpace? Searched { get; init; }

    /// <summary>The limit of each constraint row; empty if it failed.</summary>
    public double[] Limits { get; init; } = [];

    public bool IsFeasible => Violation == 0;

    /// <summary>Infinite unless it is feasible.</summary>
    public double Objective => IsFeasible ? Point.Objective : double.PositiveInfinity;

    /// <summary>Its combination with one variable moved.</summary>
    public double[] With(int variable, double position) => [.. Positions[..variable], position, .. Positions[(variable + 1)..]];
}
