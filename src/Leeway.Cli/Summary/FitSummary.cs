using Leeway.Cli.Terminal;

namespace Leeway.Cli.Summary;

/// <summary>What is said of a fit: its quality, each variable's uncertainty, and what to beware of.</summary>
internal sealed class FitSummary(FitResult fit, ResultSummary summary)
{
    /// <summary>Beyond this, a variable would be known five times better if the other were given.</summary>
    private const double StrongCorrelation = 0.98;

    public FitResult Result => fit;

    /// <summary>Whether the readjusted ranges are profile intervals that were checked on the real model.</summary>
    public bool HasIntervals =>
        fit.Confidence is not null && summary.Leeway.Readjusted.Values.Any(range => range is { Low: not null, High: not null });

    public string Quality
    {
        get
        {
            var points = Figures.Count(fit.Entries.Values.Sum(entry => entry.Points), "measurement");
            var freedom = fit.DegreesOfFreedom is { } count ? $", with {Figures.Count(count, "degree")} of freedom" : "";
            var scatter = fit.StandardDeviation is { } deviation
                ? $" The residuals have a standard deviation of {Wording.Rough(deviation)}."
                : "";
            var intervals = fit.Confidence is not { } level ? ""
                : HasIntervals ? $" Each range is a {Level(level)} profile interval, with the other variables refitted."
                : summary.Result.Depth == Depth.Full ? ""
                : $" --depth full adds {Level(level)} profile intervals, which do not assume a linear model.";
            return $"The model was fitted to {points}{freedom}.{scatter}{intervals}";
        }
    }

    /// <summary>A heading that ends in '#' is that of a column of numbers.</summary>
    public string[] Header =>
        ["variable", "value#", "unit", "standard error#", .. HasIntervals ? ["from#", "to#"] : (string[])[]];

    /// <summary>Undetermined variables, strong correlations and outliers, a sentence for each kind.</summary>
    public IEnumerable<string> Remarks
    {
        get
        {
            if (fit.Undetermined.Count > 0)
            {
                yield return $"The data cannot determine {Wording.List(fit.Undetermined)}: other values fit just as well. "
                    + "Hold one, or add measurements that depend on it.";
            }

            if (StrongPairs() is [_, ..] pairs)
            {
                yield return "These are strongly correlated, so the data fix their combination far better than either: "
                    + $"{Wording.List(pairs)}.";
            }

            foreach (var entry in fit.Entries.Values.Where(entry => entry.Outliers.Count > 0))
            {
                var verb = entry.Outliers.Count == 1 ? "lies" : "lie";
                yield return $"{Wording.List(entry.Outliers.Keys)} {verb} far from the model"
                    + (entry.Threshold is null
                        ? ". If the data are at fault, robust = \"huber\" or \"cauchy\" limits the harm."
                        : ", and the robust loss limits the harm.");
            }
        }
    }

    public string[] Row(string name)
    {
        var (value, range) = (summary.Result.Variables[name], summary.Leeway.Readjusted.GetValueOrDefault(name));
        var error = fit.StandardErrors.TryGetValue(name, out var found) ? found : (double?)null;
        var digits = Figures.DigitsToTellApart(value, error);
        var side = summary.Result.Bounds.GetValueOrDefault(name)?.Side;
        var instead = fit.Undetermined.Contains(name) ? "undetermined" : side switch
        {
            BoundSide.Held => "held",
            null => "",
            _ => "on its bound",
        };
        return
        [
            name, Figures.Of(value, digits), summary.UnitOf(name), error is null ? instead : Wording.Rough(error),
            .. HasIntervals ? [End(range?.Low), End(range?.High)] : (string[])[],
        ];

        string End(RangeEnd? end) => end is null || fit.Undetermined.Contains(name) ? ""
            : end.Value is null ? "no limit found"
            : Figures.Of(end.Value, digits) + (end.Limit == Limit.Loss ? "" : $" ({Wording.CauseOf(end)})");
    }

    private static string Level(double confidence) => $"{Figures.Of(100 * confidence)}%";

    private List<string> StrongPairs() =>
    [
        .. from row in fit.Correlations.Index()
           from other in row.Item.Value.Skip(row.Index + 1)
           where Math.Abs(other.Value) > StrongCorrelation
           orderby Math.Abs(other.Value) descending
           select $"{row.Item.Key} with {other.Key} ({Figures.Of(other.Value, digits: 4)})",
    ];
}
