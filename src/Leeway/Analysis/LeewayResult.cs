using System.Collections.ObjectModel;

namespace Leeway;

/// <summary>How far a design may stray from the optimum and stay acceptable: feasible, and within the loss.</summary>
public sealed record LeewayResult
{
    internal LeewayResult()
    {
    }

    /// <summary>
    /// The loss allowed, in the objective's units. Null when there is none to speak of; <see cref="Notes"/> says why.
    /// </summary>
    public double? Loss { get; internal init; }

    /// <summary>For each variable, how far it can move with the others held.</summary>
    public IReadOnlyDictionary<string, VariableRange> Alone { get; internal init; } =
        ReadOnlyDictionary<string, VariableRange>.Empty;

    /// <summary>Joint moves within the active constraints, the least sensitive first.</summary>
    public IReadOnlyList<Ridge> Ridges { get; internal init; } = [];

    /// <summary>
    /// For each variable, how far it can move if the others are re-optimised. Verified at <see cref="Depth.Full"/>.
    /// </summary>
    public IReadOnlyDictionary<string, VariableRange> Readjusted { get; internal init; } =
        ReadOnlyDictionary<string, VariableRange>.Empty;

    /// <summary>
    /// Ranges that may all be used at once. Empty below <see cref="Depth.Full"/>, and where a note says that there is none.
    /// </summary>
    public IReadOnlyDictionary<string, BoxRange> Box { get; internal init; } = ReadOnlyDictionary<string, BoxRange>.Empty;

    /// <summary>How the box was checked; null if there is none.</summary>
    public BoxCheck? BoxCheck { get; internal init; }

    /// <summary>How far each binding limit can be tightened. Verified at <see cref="Depth.Full"/>.</summary>
    public TighteningResult Tightening { get; internal init; } = new();

    /// <summary>
    /// About how many more evaluations the next depth would take. Null for formulas, whose evaluations cost next to nothing,
    /// and where the next depth would add nothing.
    /// </summary>
    public int? NextDepthEvaluations { get; internal init; }

    /// <summary>What is missing or unverified, and why.</summary>
    public IReadOnlyList<string> Notes { get; internal init; } = [];
}
