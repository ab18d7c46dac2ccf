namespace Leeway;

/// <summary>A named constant. The result says how the optimum moves with it. Made by <c>Problem.Parameter</c>.</summary>
public sealed class Parameter
{
    internal Parameter(string name, double value) => (Name, Value) = (name, value);

    /// <summary>The name used in formulas and results.</summary>
    public string Name { get; }

    /// <summary>The constant.</summary>
    public double Value { get; }

    /// <summary>Whether a size, a range or an index uses it, so that it cannot change by a little. Known once compiled.</summary>
    internal bool IsStructural { get; set; }

    /// <summary>Lets a parameter stand for its name.</summary>
    public static implicit operator string(Parameter parameter) => parameter.Name;

    /// <inheritdoc/>
    public override string ToString() => Name;
}
