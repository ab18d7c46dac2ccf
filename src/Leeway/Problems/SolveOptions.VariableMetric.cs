namespace Leeway;

public sealed partial record SolveOptions
{
    /// <summary>The constants of the method "variable-metric".</summary>
    public VariableMetricOptions VariableMetric { get; init; } = new();
}

/// <summary>The constants of Logan's variable-metric method.</summary>
public sealed record VariableMetricOptions
{
    /// <summary>How the metric learns from each step. The default is the report's.</summary>
    public MetricUpdate Update { get; init; } = MetricUpdate.Dfp;

    /// <summary>
    /// A fixed factor P for every constraint, above 0 and in the study's own units. Null, the default, chooses and raises it.
    /// </summary>
    public double? Penalty { get; init; }
}

/// <summary>A formula that updates the estimate of the inverse Hessian.</summary>
public enum MetricUpdate
{
    /// <summary>Davidon, Fletcher and Powell's.</summary>
    Dfp,

    /// <summary>Broyden, Fletcher, Goldfarb and Shanno's.</summary>
    Bfgs,
}
