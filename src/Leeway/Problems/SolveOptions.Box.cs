using System.Collections.ObjectModel;

namespace Leeway;

public sealed partial record SolveOptions
{
    /// <summary>
    /// For some variables by name, how much a wide range in the box is worth: the power of that width in the volume. The
    /// default is 1.
    /// </summary>
    /// <exception cref="ArgumentOutOfRangeException">A weight is not a finite number above 0.</exception>
    public IReadOnlyDictionary<string, double> BoxWeights
    {
        get;
        init => field = Checked(value, weight => weight > 0, "A weight must be a finite number above 0.");
    } = ReadOnlyDictionary<string, double>.Empty;

    /// <summary>For some variables by name, the distance to either side of its centre that the box must allow, exactly.</summary>
    /// <exception cref="ArgumentOutOfRangeException">A tolerance is negative or not finite.</exception>
    public IReadOnlyDictionary<string, double> BoxTolerances
    {
        get;
        init => field = Checked(value, tolerance => tolerance >= 0, "A tolerance must be a finite number, 0 or more.");
    } = ReadOnlyDictionary<string, double>.Empty;

    /// <summary>The same as percentages of the variables' values at the optimum.</summary>
    /// <exception cref="ArgumentOutOfRangeException">A percentage is negative or not finite.</exception>
    public IReadOnlyDictionary<string, double> BoxPercentages
    {
        get;
        init => field = Checked(value, percent => percent >= 0, "A percentage must be a finite number, 0 or more.");
    } = ReadOnlyDictionary<string, double>.Empty;

    /// <summary>False where the variables are estimates, which have no tolerances unless the user asks.</summary>
    internal bool WantsBox
    {
        get => field || BoxWeights.Count + BoxTolerances.Count > 0;
        init;
    } = true;

    /// <summary>The same options, with the box's percentages turned into tolerances about a design.</summary>
    internal SolveOptions About(IReadOnlyDictionary<string, double> design) => BoxPercentages.Count == 0 ? this : this with
    {
        BoxTolerances = BoxTolerances.Concat(BoxPercentages.Select(pair =>
                KeyValuePair.Create(pair.Key, pair.Value / 100 * Math.Abs(design.GetValueOrDefault(pair.Key)))))
            .DistinctBy(pair => pair.Key).ToDictionary(),
    };

    private static ReadOnlyDictionary<string, double> Checked(
        IReadOnlyDictionary<string, double> value, Func<double, bool> isAllowed, string rule)
    {
        ArgumentNullException.ThrowIfNull(value);
        foreach (var (name, number) in value.Where(pair => !double.IsFinite(pair.Value) || !isAllowed(pair.Value)))
        {
            throw new ArgumentOutOfRangeException(nameof(value), number, $"{rule} That of '{name}' is not.");
        }

        return value.ToDictionary().AsReadOnly();
    }
}
