using Leeway.Problems;

namespace Leeway;

/// <summary>A value that the optimiser chooses. Made by <c>Problem.Variable</c>.</summary>
public sealed partial class Variable
{
    internal Variable(string name, double start, double min, double max, string? unit, Part owner, int index)
    {
        (Name, StatedStart, Min, Max, Unit, Owner, Index) = (name, start, min, max, unit, owner, index);
        Checks.StartAndBounds(this);
        (Start, Guard) = (Math.Clamp(start, min, max), (min, max));
    }

    /// <summary>The name used in formulas and results, with its path and index if it has them.</summary>
    public string Name { get; }

    /// <summary>Where the search begins; always within the bounds.</summary>
    public double Start { get; private set; }

    /// <summary>The lower bound, or negative infinity. No model is run below it.</summary>
    public double Min { get; private set; }

    /// <summary>The upper bound, or infinity. No model is run above it.</summary>
    public double Max { get; private set; }

    /// <summary>A label shown beside the value. Nothing is converted.</summary>
    public string? Unit { get; }

    /// <summary>
    /// The change by which a model's slopes in this variable are measured, in its own units. Null, the default, leaves it to
    /// the model or its noise. The method "targeting" also moves the variable by at most 65536 steps at a time.
    /// </summary>
    /// <exception cref="ProblemException">It is not a finite number above 0.</exception>
    public double? Step
    {
        get;
        set => field = value is null or (> 0 and < double.PositiveInfinity)
            ? value
            : throw new ProblemException(PlaceOf("step"),
                FormattableString.Invariant($"a step must be a number above 0, not {value}"));
    }

    /// <summary>The start as it was given, which may be outside the bounds.</summary>
    internal double StatedStart { get; private set; }

    /// <summary>The bounds as stated. They still guard the model when the variable is held, and its price is measured.</summary>
    internal (double Min, double Max) Guard { get; set; }

    internal Part Owner { get; }

    /// <summary>Its position among all the variables of the whole problem.</summary>
    internal int Index { get; }

    /// <summary>Its name within its own subsystem.</summary>
    internal string OwnName => Name[Owner.Prefix.Length..];

    /// <summary>Whether it belongs to a mixture.</summary>
    internal bool IsFraction { get; set; }

    /// <summary>Lets a variable stand for its name, as in <c>result.Leeway.Alone[d]</c>.</summary>
    public static implicit operator string(Variable variable) => variable.Name;

    /// <inheritdoc/>
    public override string ToString() => Name;

    internal Place PlaceOf(string key) => Owner.At("variables", OwnName, key);

    /// <summary>Narrows the bounds, and states another start.</summary>
    internal void Confine(double min, double max, double start)
    {
        (Min, Max, StatedStart) = (Math.Max(Min, min), Math.Min(Max, max), start);
        Start = Math.Clamp(start, Min, Max);
        Start = AllowedValues?.Nearest(Start) ?? Start;
    }
}
