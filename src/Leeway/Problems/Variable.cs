namespace Leeway;

/// <summary>A value that the optimiser chooses. Made by <c>Problem.Variable</c>.</summary>
public sealed class Variable
{
    internal Variable(string name, double start, double min, double max, string? unit) =>
        (Name, StatedStart, Start, Min, Max, Unit) = (name, start, Math.Clamp(start, min, max), min, max, unit);

    /// <summary>The name used in formulas and results.</summary>
    public string Name { get; }

    /// <summary>Where the search begins; always within the bounds.</summary>
    public double Start { get; private set; }

    /// <summary>The lower bound, or negative infinity. No model is run below it.</summary>
    public double Min { get; private set; }

    /// <summary>The upper bound, or infinity. No model is run above it.</summary>
    public double Max { get; private set; }

    /// <summary>A label shown beside the value. Nothing is converted.</summary>
    public string? Unit { get; }

    /// <summary>The start as it was given, which may be outside the bounds.</summary>
    internal double StatedStart { get; private set; }

    /// <summary>Lets a variable stand for its name, as in <c>result.Leeway.Alone[d]</c>.</summary>
    public static implicit operator string(Variable variable) => variable.Name;

    /// <inheritdoc/>
    public override string ToString() => Name;

    /// <summary>Narrows the bounds, and states another start.</summary>
    internal void Confine(double min, double max, double start)
    {
        (Min, Max, StatedStart) = (Math.Max(Min, min), Math.Min(Max, max), start);
        Start = Math.Clamp(start, Min, Max);
    }
}
