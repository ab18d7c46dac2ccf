using Leeway.Problems;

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
    /// Arrays whose elements are inputs or outputs with names of their own, such as "twist" for "twist_1" and "twist_2". Names
    /// such as "area[1]" make an array as they are. Empty unless overridden.
    /// </summary>
    public virtual IReadOnlyDictionary<string, IReadOnlyList<string>> NamedArrays => Named.Of<IReadOnlyList<string>>([]);

    /// <summary>
    /// Whether evaluations are worth saving even at some cost in thoroughness. It lowers the default
    /// <see cref="Depth"/>. True unless overridden.
    /// </summary>
    public virtual bool IsCostly => true;

    /// <summary>
    /// How slopes that the model does not give are measured. <see cref="DifferenceKind.Auto"/> unless overridden.
    /// </summary>
    public virtual DifferenceKind Differences => DifferenceKind.Auto;

    /// <summary>
    /// Runs the model once. A design that the model cannot handle is a <see cref="ModelAnswer.Failed"/>, which the
    /// search steps back from. An exception means that the model itself is broken, and ends the run.
    /// </summary>
    public abstract ModelAnswer Evaluate(IReadOnlyList<double> inputs, CancellationToken cancellation);

    /// <summary>
    /// The difference step for an input, in its own units. Null, the default, chooses one from the model's noise.
    /// </summary>
    /// <param name="input">The position in <see cref="Inputs"/>.</param>
    /// <param name="value">The input's value where the slope is wanted.</param>
    public virtual double? DifferenceStep(int input, double value) => null;

    /// <summary>Whether differences are always central (true), never (false), or as the search needs (null).</summary>
    internal bool? CentralDifferences => Differences == DifferenceKind.Auto ? null : Differences == DifferenceKind.Central;

    /// <summary>Whether it has failed alike at every design so far, as a script with a mistake in it does.</summary>
    internal virtual bool SeemsBroken => false;

    /// <summary>How many jobs one evaluation can keep busy.</summary>
    internal virtual int RunsPerEvaluation => 1;

    /// <summary>Runs a batch, at most <paramref name="jobs"/> at a time.</summary>
    internal virtual ModelAnswer[] EvaluateAll(IReadOnlyList<double[]> batch, int jobs, CancellationToken cancellation) =>
        SideBySide.Map(batch, jobs, inputs => Evaluate(Array.AsReadOnly(inputs), cancellation), cancellation);

    /// <summary><see cref="DifferenceStep"/>, where it is a usable length. A share of a value that is 0 is not.</summary>
    internal double? Step(int input, double value) =>
        DifferenceStep(input, value) is > 0 and < double.PositiveInfinity and var step ? step : null;

    /// <summary>Rounds inputs to the digits that will reach the model.</summary>
    internal virtual void Round(Span<double> inputs)
    {
    }

    /// <summary>The least change of an input near this value that survives <see cref="Round"/>.</summary>
    internal virtual double Resolution(int input, double value) => 0;

    /// <summary>Whether an input reaches the model only as a whole number.</summary>
    internal virtual bool TakesWholeNumber(int input) => false;

    /// <summary>A first guess at an output that goes round a loop.</summary>
    internal virtual double? Guess(int output) => null;

    /// <summary>
    /// The names that make an array of <see cref="Inputs"/> or <see cref="Outputs"/>: <c>name[1]</c> to <c>name[size]</c>.
    /// </summary>
    protected static IEnumerable<string> Elements(string name, int size) => Names.Elements(name, size);
}

/// <summary>How a model's slopes are measured.</summary>
public enum DifferenceKind
{
    /// <summary>Forward differences while they serve, and central ones where the search needs more accuracy.</summary>
    Auto,

    /// <summary>One evaluation for each input.</summary>
    Forward,

    /// <summary>Two evaluations for each input, one on either side.</summary>
    Central,
}
