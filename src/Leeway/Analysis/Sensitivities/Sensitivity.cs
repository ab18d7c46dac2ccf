using System.Collections.ObjectModel;

namespace Leeway;

/// <summary>How the optimum moves with one parameter, when the design is re-optimised.</summary>
public sealed record Sensitivity
{
    internal Sensitivity()
    {
    }

    /// <summary>The change of the best objective for each unit that the parameter is raised. Null if it is not known.</summary>
    public double? Objective { get; internal init; }

    /// <summary>The same for each variable: NaN for one that is not determined. Empty if these were not found.</summary>
    public IReadOnlyDictionary<string, double> Variables { get; internal init; } = ReadOnlyDictionary<string, double>.Empty;

    /// <summary>
    /// The first change of the binding limits as the parameter falls. Null if none is in sight, or <see cref="Variables"/> is
    /// empty.
    /// </summary>
    public BindingChange? Low { get; internal init; }

    /// <summary>The same as it rises.</summary>
    public BindingChange? High { get; internal init; }

    /// <summary>Whether the binding limits change at once, so that the derivatives hold to one side at most.</summary>
    public bool OneSided { get; internal init; }
}

/// <summary>A limit that starts or stops binding as a parameter moves.</summary>
public sealed record BindingChange
{
    internal BindingChange()
    {
    }

    /// <summary>The parameter's value there, estimated to first order.</summary>
    public double Value { get; internal init; }

    /// <summary>The constraint, or the variable whose bound it is.</summary>
    public string Name { get; internal init; } = "";

    /// <summary>Which bound; null for a constraint.</summary>
    public BoundSide? Bound { get; internal init; }

    /// <summary>True if the limit starts to bind there, false if it lets go.</summary>
    public bool Binds { get; internal init; }
}
