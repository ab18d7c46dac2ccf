using System.Collections.ObjectModel;

namespace Leeway;

/// <summary>One of the distinct optima that several starts led to.</summary>
public sealed record LocalOptimum
{
    internal LocalOptimum()
    {
    }

    /// <summary>The objective as stated; null if there is none.</summary>
    public double? Objective { get; internal init; }

    /// <summary>The design.</summary>
    public IReadOnlyDictionary<string, double> Variables { get; internal init; } = ReadOnlyDictionary<string, double>.Empty;

    /// <summary>How many starts ended here.</summary>
    public int Starts { get; internal init; }
}
