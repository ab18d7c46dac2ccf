using System.Collections.ObjectModel;

namespace Leeway;

/// <summary>What the scatter does to the design.</summary>
public sealed record ScatterResult
{
    internal ScatterResult()
    {
    }

    /// <summary>The chance that every inequality holds. Null if no value has a distribution.</summary>
    public double? Yield { get; internal init; }

    /// <summary>Its standard error.</summary>
    public double? YieldError { get; internal init; }

    /// <summary>How far the objective scatters; null if there is none.</summary>
    public ScatterRange? Objective { get; internal init; }

    /// <summary>Each inequality under the scatter.</summary>
    public IReadOnlyDictionary<string, ScatterRange> Constraints { get; internal init; } =
        ReadOnlyDictionary<string, ScatterRange>.Empty;

    /// <summary>For each tolerance, the change of the best objective if it alone were halved.</summary>
    public IReadOnlyDictionary<string, double> Prices { get; internal init; } = ReadOnlyDictionary<string, double>.Empty;

    /// <summary>Where the scatter is why no design was found: a share of all the spreads with which there is one.</summary>
    public double? ShrinkAll { get; internal init; }

    /// <summary>The same for each spread that would do if it alone were to shrink.</summary>
    public IReadOnlyDictionary<string, double> Shrink { get; internal init; } = ReadOnlyDictionary<string, double>.Empty;

    /// <summary>How these figures were found, in words.</summary>
    public string Check { get; internal init; } = "";
}

/// <summary>How one value scatters.</summary>
public sealed record ScatterRange
{
    internal ScatterRange()
    {
    }

    /// <summary>
    /// Its least value within the tolerances or, if there are distributions, the one that 0.135 % of the samples fall below.
    /// Where a limit scatters too, this is counted from the nominal limit.
    /// </summary>
    public double Low { get; internal init; }

    /// <summary>Its greatest value likewise.</summary>
    public double High { get; internal init; }

    /// <summary>A constraint's chance of failure; 0 if that is too rare to find. Null without distributions.</summary>
    public double? Failure { get; internal init; }

    /// <summary>The standard error of that chance, with that of a surrogate.</summary>
    public double? Error { get; internal init; }

    /// <summary>The reliability that was required, if any.</summary>
    public double? Reliability { get; internal init; }

    /// <summary>The values that have tolerances, in the worst case.</summary>
    public IReadOnlyDictionary<string, double> WorstAt { get; internal init; } = ReadOnlyDictionary<string, double>.Empty;

    /// <summary>The scattered values that matter most, each with its share, the largest first.</summary>
    public IReadOnlyDictionary<string, double> Contributors { get; internal init; } = ReadOnlyDictionary<string, double>.Empty;
}
