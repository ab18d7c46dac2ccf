using System.Collections.ObjectModel;

namespace Leeway;

/// <summary>
/// The course and cost of a one-shot run. Costs are in analyses, as in <see cref="SolverCost"/>, and are null unless one was run:
/// see <see cref="OneShotOptions.MeasureAnalysis"/>.
/// </summary>
public sealed record OneShotResult
{
    internal OneShotResult()
    {
    }

    /// <summary>
    /// The rotation in use at the end. Where another fails, it gives way to <see cref="AxisRotation.Measured"/>.
    /// </summary>
    public AxisRotation Rotation { get; internal init; }

    /// <summary>How many solutions advanced side by side at the end.</summary>
    public int Solutions { get; internal init; }

    /// <summary>How many times the design was updated.</summary>
    public int Updates { get; internal init; }

    /// <summary>The iterations between updates at the end.</summary>
    public int Interval { get; internal init; }

    /// <summary>How many times the solutions were started again.</summary>
    public int Recoveries { get; internal init; }

    /// <summary>Whether optimality was checked.</summary>
    public bool WasChecked { get; internal init; }

    /// <summary>Whether SQP on converged solutions took over at the end. The result's notes say why.</summary>
    public bool WasFinishedBySqp { get; internal init; }

    /// <summary>The cost of advancing the solutions side by side.</summary>
    public double? MarchCost { get; internal init; }

    /// <summary>The cost of converging the main solution onto the constraints.</summary>
    public double? SettlingCost { get; internal init; }

    /// <summary>The cost of the rest of the search: the verdict's check, and any work of SQP.</summary>
    public double? CheckCost { get; internal init; }

    /// <summary><see cref="MarchCost"/> in iterations. It is null only in a result saved by the first release.</summary>
    public long? MarchIterations { get; internal init; }

    /// <summary><see cref="SettlingCost"/> in iterations, likewise.</summary>
    public long? SettlingIterations { get; internal init; }

    /// <summary><see cref="CheckCost"/> in iterations, likewise.</summary>
    public long? CheckIterations { get; internal init; }

    /// <summary>The main solution on its way.</summary>
    public IReadOnlyList<OneShotStep> History { get; internal init; } = [];
}

/// <summary>The main solution at one moment of a one-shot run. Its figures are not converged.</summary>
public sealed record OneShotStep
{
    internal OneShotStep()
    {
    }

    /// <summary>The iterations so far.</summary>
    public long Iteration { get; internal init; }

    /// <summary>The residual of the model that is furthest from converged.</summary>
    public double Residual { get; internal init; }

    /// <summary>The objective as stated; null without one.</summary>
    public double? Objective { get; internal init; }

    /// <summary>The design.</summary>
    public IReadOnlyDictionary<string, double> Variables { get; internal init; } = ReadOnlyDictionary<string, double>.Empty;

    /// <summary>The outputs of the models that the objective and the constraints need.</summary>
    public IReadOnlyDictionary<string, double> Outputs { get; internal init; } = ReadOnlyDictionary<string, double>.Empty;
}
