namespace Leeway;

/// <summary>The course of a multilevel search, and how each subsystem stood at its end.</summary>
public sealed record MultilevelResult
{
    internal MultilevelResult()
    {
    }

    /// <summary>
    /// The path of the subsystem whose own constraints cost the most or, if some cannot be met, miss by the most. Null if none
    /// holds the design back.
    /// </summary>
    public string? Limiting { get; internal init; }

    /// <summary>Each cycle through the hierarchy.</summary>
    public IReadOnlyList<MultilevelCycle> Cycles { get; internal init; } = [];

    /// <summary>Each subsystem by its path, parents first.</summary>
    public IReadOnlyDictionary<string, SubsystemResult> Subsystems { get; internal init; } = new Dictionary<string,
        SubsystemResult>();
}

/// <summary>The design after the subsystems were optimised in one cycle.</summary>
/// <param name="Objective">As stated; null without one.</param>
/// <param name="Violation">The largest of any constraint, as the share by which variables must change to remove it.</param>
/// <param name="MoveLimit">The share by which the parents' variables could then change.</param>
public readonly record struct MultilevelCycle(double? Objective, double Violation, double MoveLimit);

/// <summary>One subsystem in one cycle.</summary>
/// <param name="Cumulative">
/// Its least cumulative constraint, with those of the subsystems beneath it. Above 0 is a violation.
/// </param>
/// <param name="Reached">Whether it met its equalities, which hold what its parent asks for.</param>
/// <param name="Late">Whether an earlier cycle's representation stood in for it.</param>
public readonly record struct SubsystemCycle(double Cumulative, bool Reached, bool Late);

/// <summary>How one subsystem stood at the end of a multilevel search.</summary>
public sealed record SubsystemResult
{
    internal SubsystemResult()
    {
    }

    /// <summary>
    /// How much better the objective would be for each unit by which all its own limits were eased, in the measure of
    /// <see cref="MultilevelCycle.Violation"/>. 0 if it does not limit the design; NaN unless the search converged.
    /// </summary>
    public double Price { get; internal init; }

    /// <summary>Its constraints and variables' bounds that hold the design back or cannot be met, by name.</summary>
    public IReadOnlyList<string> Binding { get; internal init; } = [];

    /// <summary>
    /// What it asks of its ancestors: for each of their variables, how much margin it gains as that rises by a share of itself.
    /// The strongest is first. A quantity that is assumed for a coupling has that quantity's name.
    /// </summary>
    public IReadOnlyDictionary<string, double> Asks { get; internal init; } = new Dictionary<string, double>();

    /// <summary>One entry for each of <see cref="MultilevelResult.Cycles"/>.</summary>
    public IReadOnlyList<SubsystemCycle> History { get; internal init; } = [];
}
