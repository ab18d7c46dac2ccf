namespace Leeway.Aerospace.Integration;

/// <summary>A model that integrates a flight, and can give its path. It keeps no state, so threads may share one.</summary>
public abstract class FlightModel : Model
{
    /// <summary>In m/s. No burn or exhaust can be faster.</summary>
    private protected const double SpeedOfLight = 299_792_458;

    private protected FlightModel()
    {
    }

    /// <inheritdoc/>
    public sealed override bool IsCostly => false;

    /// <summary>
    /// The path flown with the inputs that <see cref="Model.Evaluate"/> takes. A flight that fails gives its path as far as it
    /// went, and inputs that make no sense give no points.
    /// </summary>
    public abstract FlightPath Trace(IReadOnlyList<double> inputs, CancellationToken cancellation = default);

    /// <summary>The reason for refusing an input; null if it is finite and <paramref name="isSound"/>.</summary>
    private protected static string? Refusal(string name, double value, bool isSound = true, string rule = "") =>
        !double.IsFinite(value) ? $"{name} must be a finite number"
        : !isSound ? FormattableString.Invariant($"{name} must be {rule}, but is {value:G6}")
        : null;

    private protected void CheckCount(IReadOnlyList<double> inputs)
    {
        ArgumentNullException.ThrowIfNull(inputs);
        if (inputs.Count != Inputs.Count)
        {
            throw new ArgumentException($"The model takes {Inputs.Count} inputs: {string.Join(", ", Inputs)}.", nameof(inputs));
        }
    }
}
