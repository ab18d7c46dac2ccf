using System.Collections.ObjectModel;

namespace Leeway;

/// <summary>What was found out about the listed variables: whole numbers, stock sizes and rows of tables.</summary>
public sealed record ListedResult
{
    internal ListedResult()
    {
    }

    /// <summary>What the search showed.</summary>
    public ListedProof Proof { get; internal init; }

    /// <summary>With <see cref="ListedProof.Gap"/>, the objective that no design can beat.</summary>
    public double? Bound { get; internal init; }

    /// <summary>
    /// The objective if the variables could take any value between the listed ones, at a local optimum. Null if it is not known,
    /// as when a model may not be run there.
    /// </summary>
    public double? RelaxedObjective { get; internal init; }

    /// <summary>The loss by which the values were judged, in the objective's units; null if they were not.</summary>
    public double? Loss { get; internal init; }

    /// <summary>How many combinations of listed values were evaluated.</summary>
    public int Combinations { get; internal init; }

    /// <summary>
    /// For each listed variable or choice, the values that were examined, the chosen one among them. Numbers ascend, and rows are
    /// in the table's order.
    /// </summary>
    public IReadOnlyDictionary<string, IReadOnlyList<ListedValue>> Values { get; internal init; } =
        ReadOnlyDictionary<string, IReadOnlyList<ListedValue>>.Empty;

    /// <summary>The best other feasible combinations that were found, in order; five at most.</summary>
    public IReadOnlyList<RunnerUp> RunnersUp { get; internal init; } = [];
}

/// <summary>One value of a listed variable, and whether a design with it is acceptable: feasible, and within the loss.</summary>
public sealed record ListedValue
{
    internal ListedValue()
    {
    }

    /// <summary>The number; null for a row.</summary>
    public double? Value { get; internal init; }

    /// <summary>The row's name; null for a number.</summary>
    public string? Row { get; internal init; }

    /// <summary>Whether it is acceptable with every other variable held. Null if that was not evaluated.</summary>
    public bool? Alone { get; internal init; }

    /// <summary>What rules it out with the others held: a constraint's name, or else null.</summary>
    public string? Breaks { get; internal init; }

    /// <summary>Whether an acceptable design was found with it, the others being readjusted or not.</summary>
    public bool Readjusted { get; internal init; }

    /// <summary>The objective of the best feasible design that was found with it; null if none was.</summary>
    public double? Objective { get; internal init; }
}

/// <summary>A feasible design with another combination of listed values.</summary>
public sealed record RunnerUp
{
    internal RunnerUp()
    {
    }

    /// <summary>The objective as stated; null if there is none.</summary>
    public double? Objective { get; internal init; }

    /// <summary>The design.</summary>
    public IReadOnlyDictionary<string, double> Variables { get; internal init; } = ReadOnlyDictionary<string, double>.Empty;

    /// <summary>The name of the row of each choice.</summary>
    public IReadOnlyDictionary<string, string> Choices { get; internal init; } = ReadOnlyDictionary<string, string>.Empty;
}
