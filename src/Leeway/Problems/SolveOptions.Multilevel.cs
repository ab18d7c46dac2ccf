namespace Leeway;

public sealed partial record SolveOptions
{
    /// <summary>The settings of the method "multilevel".</summary>
    public MultilevelOptions Multilevel { get; init => field = value ?? throw new ArgumentNullException(nameof(value)); } = new();
}

/// <summary>The settings of the method "multilevel". They are checked when it runs.</summary>
public sealed record MultilevelOptions
{
    /// <summary>How a subsystem's constraints are gathered into one.</summary>
    public CumulativeConstraint Cumulative { get; init; }

    /// <summary>
    /// With <see cref="CumulativeConstraint.Squared"/>, in how many equal steps it is brought to 0. The default is 5.
    /// </summary>
    public int Decrements { get; init; } = 5;

    /// <summary>Whether a subsystem's equalities are part of its cumulative constraint, and not met in every cycle.</summary>
    public bool RelaxEqualities { get; init; }

    /// <summary>Whether representations are corrected for the curvature that is known at no cost. The default is true.</summary>
    public bool Curvature { get; init; } = true;

    /// <summary>
    /// Whether a parent goes on with a slow subsystem's last representation. The result then depends on timing.
    /// </summary>
    public bool Asynchronous { get; init; }

    /// <summary>The share by which a parent's variable may change in the first cycle. The default is 0.2.</summary>
    public double MoveLimit { get; init; } = 0.2;

    /// <summary>
    /// The change of the objective, as a share of it, that counts as none. By default 1e-9, or 1e-7 with models.
    /// </summary>
    public double? Tolerance { get; init; }

    /// <summary>The most cycles through the hierarchy. The default is 200.</summary>
    public int MaxCycles { get; init; } = 200;
}

/// <summary>How a subsystem's constraints are gathered into one.</summary>
public enum CumulativeConstraint
{
    /// <summary>The largest of them, which is below 0 when all have room.</summary>
    Margin,

    /// <summary>The sum of their squared violations, reduced on a schedule.</summary>
    Squared,
}
