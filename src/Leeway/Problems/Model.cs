namespace Leeway;

/// <summary>
/// Anything that turns named numbers into other named numbers: a simulation, a table, a program. One call feeds the
/// objective and every constraint that uses its outputs, and no set of inputs is asked for twice in a run.
/// </summary>
/// <remarks>With more than one job, <see cref="Evaluate"/> is called from several threads at once.</remarks>
public abstract class Model
{
    /// <summary>The names of the inputs, in the order in which <see cref="Evaluate"/> takes them.</summary>
    public abstract IReadOnlyList<string> Inputs { get; }

    /// <summary>The names of the outputs, in the order in which <see cref="Evaluate"/> gives them.</summary>
    public abstract IReadOnlyList<string> Outputs { get; }

    /// <summary>
    /// Whether evaluations are worth saving even at some cost in thoroughness. It lowers the default
    /// <see cref="Depth"/>. True unless overridden.
    /// </summary>
    public virtual bool IsCostly => true;

    /// <summary>
    /// Runs the model once. A design that the model cannot handle is a <see cref="ModelAnswer.Failed"/>, which the
    /// search steps back from. An exception means that the model itself is broken, and ends the run.
    /// </summary>
    public abstract ModelAnswer Evaluate(IReadOnlyList<double> inputs, CancellationToken cancellation);
}
