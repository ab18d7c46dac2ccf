namespace Leeway;

/// <summary>What one run of a <see cref="Model"/> gave: its outputs, or the reason why there are none.</summary>
public sealed class ModelAnswer
{
    private ModelAnswer(IReadOnlyList<double> outputs, IReadOnlyList<double>? derivatives, string? failure)
    {
        Outputs = outputs;
        Derivatives = derivatives;
        Failure = failure;
    }

    /// <summary>The outputs, in the order of <see cref="Model.Outputs"/>. Empty after a failure.</summary>
    public IReadOnlyList<double> Outputs { get; }

    /// <summary>
    /// Null, or the derivative of output <c>o</c> by input <c>i</c> at <c>[o * Inputs.Count + i]</c>. NaN marks one
    /// that the model does not know, which is then found by differences.
    /// </summary>
    public IReadOnlyList<double>? Derivatives { get; }

    /// <summary>Why the run failed, or null if it did not.</summary>
    public string? Failure { get; }

    /// <summary>A successful run. The values are copied.</summary>
    public static ModelAnswer Of(IEnumerable<double> outputs, IEnumerable<double>? derivatives = null) =>
        new(outputs.ToArray(), derivatives?.ToArray(), null);

    /// <summary>A run that gave no outputs at this design.</summary>
    public static ModelAnswer Failed(string reason) => new([], null, reason ?? throw new ArgumentNullException(nameof(reason)));

    /// <summary>A successful run, whose values are not copied and must not change.</summary>
    internal static ModelAnswer Viewing(double[] outputs, IReadOnlyList<double>? derivatives) => new(outputs, derivatives, null);
}
