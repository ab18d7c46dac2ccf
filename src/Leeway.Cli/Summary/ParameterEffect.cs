using Leeway.Cli.Terminal;

namespace Leeway.Cli.Summary;

/// <summary>How the optimum follows one parameter, and how far that holds. The value is NaN if a saved result lacks it.</summary>
internal sealed record ParameterEffect(string Name, double Value, Sensitivity Sensitivity)
{
    /// <summary>The variables that move most, as a share of their values, fill a line at this many.</summary>
    private const int MostMovers = 3;

    /// <summary>A first-order estimate says nothing this many times a parameter's value away.</summary>
    private const double Sight = 10;

    public double Slope => Sensitivity.Objective ?? 0;

    /// <summary>The change of the objective for a parameter that is 1% higher, or else a unit higher.</summary>
    public double Worth => Slope * Wording.SampleChange(Value);

    /// <summary>Where the binding limits first change as the parameter falls; null if that is not in sight.</summary>
    public string? DownTo => InWords(Sensitivity.Low);

    /// <summary>The same as it rises.</summary>
    public string? UpTo => InWords(Sensitivity.High);

    /// <summary>The parameters whose effect is known, in the order stated.</summary>
    public static List<ParameterEffect> All(ResultSummary summary) =>
    [
        .. summary.Result.Sensitivity.Where(pair => pair.Value.Objective is not null).Select(pair =>
            new ParameterEffect(pair.Key, summary.Study.Parameters.GetValueOrDefault(pair.Key, double.NaN), pair.Value)),
    ];

    /// <summary>The variables that move most, each as <paramref name="describe"/> words its name and slope.</summary>
    public string Movers(Result result, Func<string, double, string> describe)
    {
        var slopes = Sensitivity.Variables;
        var movers = slopes.Where(pair => Math.Abs(pair.Value) > 0)
            .OrderByDescending(pair => Math.Abs(pair.Value / result.Variables.GetValueOrDefault(pair.Key)))
            .Take(MostMovers).ToList();
        return movers.Count > 0 ? string.Join(", ", movers.Select(pair => describe(pair.Key, pair.Value)))
            : slopes.Count == 0 ? ""
            : slopes.Values.Any(double.IsNaN) ? "not determined" : "none";
    }

    private string? InWords(BindingChange? change)
    {
        if (change is null || (Value != 0 && Math.Abs(change.Value - Value) > Sight * Math.Abs(Value)))
        {
            return null;
        }

        var limit = change.Bound is { } side ? Wording.Bound(change.Name, side) : change.Name;
        return $"{Figures.Of(change.Value, Figures.Rough + 1)}: {limit} {(change.Binds ? "binds" : "lets go")}";
    }
}
