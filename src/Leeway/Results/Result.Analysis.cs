using System.Collections.ObjectModel;

namespace Leeway;

public sealed partial record Result
{
    /// <summary>How the optimum moves with each parameter. Empty at <see cref="Depth.None"/>, and without an optimum.</summary>
    public IReadOnlyDictionary<string, Sensitivity> Sensitivity { get; internal init; } =
        ReadOnlyDictionary<string, Sensitivity>.Empty;

    /// <summary>The statistics of a fit. Null if the problem is none, or no feasible design was found.</summary>
    public FitResult? Fit { get; internal init; }

    /// <summary>What the scatter does to the design. Null if nothing scatters, or there is no design to assess.</summary>
    public ScatterResult? Scatter { get; internal init; }

    /// <summary>Why the problem is infeasible. Null if it is not, or if the search was cut short.</summary>
    public Conflict? Conflict { get; internal init; }

    /// <summary>When the objective is unbounded, the variables that rise (1) or fall (-1) without limit.</summary>
    public IReadOnlyDictionary<string, int> Runaways { get; internal init; } = ReadOnlyDictionary<string, int>.Empty;

    /// <summary>The distinct optima, best first. Empty unless <see cref="SolveOptions.Starts"/> is above 1.</summary>
    public IReadOnlyList<LocalOptimum> Optima { get; internal init; } = [];
}
