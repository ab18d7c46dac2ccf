using Leeway.Cli.Terminal;

namespace Leeway.Cli.Summary;

/// <summary>What is said of the scatter: the yield, each constraint's spread, and what the tolerances cost.</summary>
internal sealed class ScatterSummary(ScatterResult scatter, ResultSummary summary)
{
    /// <summary>A line has room for this many contributors.</summary>
    private const int MostContributors = 3;

    public ScatterResult Result => scatter;

    public bool IsRandom => scatter.Yield is not null;

    /// <summary>The likeliest to fail first, and then those that come nearest to a limit for their own spread.</summary>
    public List<(LimitSummary Limit, ScatterRange Range)> Constraints =>
    [
        .. from limit in summary.Limits
           where !limit.IsBound && scatter.Constraints.ContainsKey(limit.Name)
           let range = scatter.Constraints[limit.Name]
           let margin = Math.Min(range.Low - limit.Min, limit.Max - range.High) / (range.High - range.Low)
           orderby range.Failure descending, Math.Round(margin, Figures.Rough)
           select (limit, range),
    ];

    /// <summary>The dearest first.</summary>
    public List<KeyValuePair<string, double>> Prices => [.. scatter.Prices.OrderBy(price => price.Value * summary.Worse)];

    public IEnumerable<string> Sentences
    {
        get
        {
            if (scatter.Yield is { } yield)
            {
                // Enough to show three figures of the chance of failure.
                var digits = Figures.Rough + (int)Math.Clamp(-Math.Log10(1 - yield), 0, 9);
                yield return yield == 1
                    ? "No sample breaks a constraint."
                    : $"The yield is {Figures.Of(100 * yield, digits)}%: a design breaks a constraint with a chance of "
                        + $"{Chance(1 - yield, scatter.YieldError)}.";
            }

            if (scatter.Objective is { } objective && objective.Low < objective.High)
            {
                yield return $"The objective scatters from {Figures.Of(objective.Low)} to {Figures.Of(objective.High)}.";
            }

            if (scatter.ShrinkAll is { } all)
            {
                var singles =
                    scatter.Shrink.OrderByDescending(pair => pair.Value).Select(pair => $"{pair.Key} to {Share(pair.Value)}");
                yield return $"A design was found once every spread was shrunk to {Share(all)} of its size"
                    + (scatter.Shrink.Count == 0 ? "." : $", or with any one of these shrunk alone: {Wording.List(singles)}.");
            }

            if (scatter.Constraints.Count > 0)
            {
                yield return IsRandom
                    ? "Each range holds 99.73% of the samples, as three standard deviations would."
                    : "Each range holds for all values within their tolerances.";
                yield return scatter.Check;
            }
        }
    }

    public static string FailureOf(ScatterRange range) => range.Failure is { } failure ? Chance(failure, range.Error) : "";

    public static string AllowedOf(ScatterRange range) => range.Reliability is { } wanted ? Wording.Rough(1 - wanted) : "";

    public static string ContributorsOf(ScatterRange range) =>
        string.Join(", ",
            range.Contributors.Take(MostContributors).Select(pair => $"{pair.Key} {Figures.Of(Math.Round(100 * pair.Value))}%"));

    private static string Share(double share) => share == 0 ? "under 2%" : $"{Figures.Of(Math.Floor(100 * share))}%";

    private static string Chance(double chance, double? error) =>
        chance == 0 ? "none found" : $"{Wording.Rough(chance)} +/- {Figures.Of(error, digits: 1)}";
}
