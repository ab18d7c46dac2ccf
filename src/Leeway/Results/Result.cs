using System.Collections.ObjectModel;

namespace Leeway;

/// <summary>The best design found, the verdict on it, and its analysis. Immutable. Dictionaries keep the order stated.</summary>
public sealed partial record Result
{
    internal Result()
    {
    }

    /// <summary>What the design is.</summary>
    public Status Status { get; internal init; }

    /// <summary>Why the run ended.</summary>
    public StopReason Stop { get; internal init; }

    /// <summary>The verdict in words, with the value measured and its threshold.</summary>
    public string Message { get; internal init; } = "";

    /// <summary>The method that ran.</summary>
    public string Method { get; internal init; } = "";

    /// <summary>Who did the work: each method that had a part in the search for this design, in order.</summary>
    public IReadOnlyList<SearchStage> Stages { get; internal init; } = [];

    /// <summary>How many iterations the method took.</summary>
    public int Iterations { get; internal init; }

    /// <summary>The objective as stated; null if there is none, or nothing could be evaluated.</summary>
    public double? Objective { get; internal init; }

    /// <summary>The design.</summary>
    public IReadOnlyDictionary<string, double> Variables { get; internal init; } = ReadOnlyDictionary<string, double>.Empty;

    /// <summary>Every definition and model output at the design. NaN where one is undefined.</summary>
    public IReadOnlyDictionary<string, double> Outputs { get; internal init; } = ReadOnlyDictionary<string, double>.Empty;

    /// <summary>Every constraint at the design.</summary>
    public IReadOnlyDictionary<string, ConstraintResult> Constraints { get; internal init; } =
        ReadOnlyDictionary<string, ConstraintResult>.Empty;

    /// <summary>The variables that rest on a bound or are held at a value.</summary>
    public IReadOnlyDictionary<string, BoundResult> Bounds { get; internal init; } =
        ReadOnlyDictionary<string, BoundResult>.Empty;

    /// <summary>How many distinct points were evaluated, difference steps included.</summary>
    public EvaluationCount Evaluations { get; internal init; } = new();

    /// <summary>The depth of analysis that was asked for or picked.</summary>
    public Depth Depth { get; internal init; }

    /// <summary>How far each value may stray. Empty at <see cref="Depth.None"/>, and when the design is not an optimum.</summary>
    public LeewayResult Leeway { get; internal init; } = new();

    /// <summary>Remarks on the run, such as a start that was moved inside its bounds.</summary>
    public IReadOnlyList<string> Notes { get; internal init; } = [];

    /// <summary>The value of a variable, definition or model output.</summary>
    /// <exception cref="KeyNotFoundException">There is nothing of that name.</exception>
    public double this[string name] => Variables.TryGetValue(name, out var value) ? value : Outputs[name];
}

/// <summary>A constraint at the reported design.</summary>
public sealed record ConstraintResult
{
    internal ConstraintResult()
    {
    }

    /// <summary>Its left side, or the middle of a range.</summary>
    public double Value { get; internal init; }

    /// <summary>The least that the value may be, if there is such a limit.</summary>
    public double? Min { get; internal init; }

    /// <summary>The most that the value may be, if there is such a limit. An equality has equal limits.</summary>
    public double? Max { get; internal init; }

    /// <summary>Whether it holds within its tolerance.</summary>
    public bool Met { get; internal init; }

    /// <summary>Whether the value is at a limit.</summary>
    public bool Active { get; internal init; }

    /// <summary>
    /// The change of the best objective for each unit that the active limit is raised; 0 if none is active. Null when
    /// the design is not an optimum, or the price could not be measured.
    /// </summary>
    public double? Price { get; internal init; }
}

/// <summary>A bound that a variable rests on.</summary>
public sealed record BoundResult
{
    internal BoundResult()
    {
    }

    /// <summary>Which bound it is.</summary>
    public BoundSide Side { get; internal init; }

    /// <summary>
    /// The change of the best objective for each unit that the bound, or held value, is raised. Null if not known.
    /// </summary>
    public double? Price { get; internal init; }
}

/// <summary>How many distinct points a run evaluated.</summary>
public sealed record EvaluationCount
{
    internal EvaluationCount()
    {
    }

    /// <summary>Points spent on finding the design and reaching the verdict.</summary>
    public int Search { get; internal init; }

    /// <summary>Points spent on everything after that.</summary>
    public int Analysis { get; internal init; }

    /// <summary>How many of all those points failed.</summary>
    public int Failed { get; internal init; }
}

/// <summary>One design evaluated once, with no search.</summary>
public sealed record Evaluated
{
    internal Evaluated()
    {
    }

    /// <summary>Why the design could not be evaluated, or null if it could.</summary>
    public string? Failure { get; internal init; }

    /// <summary>The objective as stated; null if there is none or it is undefined.</summary>
    public double? Objective { get; internal init; }

    /// <summary>The design.</summary>
    public IReadOnlyDictionary<string, double> Variables { get; internal init; } = ReadOnlyDictionary<string, double>.Empty;

    /// <summary>The name of the row of each <see cref="Choice"/>.</summary>
    public IReadOnlyDictionary<string, string> Choices { get; internal init; } = ReadOnlyDictionary<string, string>.Empty;

    /// <summary>Every definition and model output, used or not. NaN where one is undefined.</summary>
    public IReadOnlyDictionary<string, double> Outputs { get; internal init; } = ReadOnlyDictionary<string, double>.Empty;

    /// <summary>Every constraint, without prices.</summary>
    public IReadOnlyDictionary<string, ConstraintResult> Constraints { get; internal init; } =
        ReadOnlyDictionary<string, ConstraintResult>.Empty;

    /// <summary>Remarks, such as a start that was moved inside its bounds.</summary>
    public IReadOnlyList<string> Notes { get; internal init; } = [];
}
