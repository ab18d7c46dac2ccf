namespace Leeway;

/// <summary>A named constant. The result says how the optimum moves with it. Made by <c>Problem.Parameter</c>.</summary>
public sealed class Parameter
{
    internal Parameter(string name, double value) => (Name, Value) = (name, value);

    /// <summary>The name used in formulas and results.</summary>
    public string Name { get; }

    /// <summary>The constant.</summary>
    public double Value { get; }

    /// <summary>Its position among all the parameters of the whole problem.</summary>
    internal int Index { get; init; }

    /// <summary>
    /// Whether a size, a range, an index or a bound uses it. Derivatives by it then miss part of its effect, so the optimum has
    /// no sensitivity to it. Known once the problem is compiled.
    /// </summary>
    internal bool IsStructural { get; set; }

    /// <summary>Lets a parameter stand for its name.</summary>
    public static implicit operator string(Parameter parameter) => parameter.Name;

    /// <inheritdoc/>
    public override string ToString() => Name;
}
