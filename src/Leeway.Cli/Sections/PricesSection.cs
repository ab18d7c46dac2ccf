using Leeway.Cli.Summary;
using Leeway.Cli.Terminal;

namespace Leeway.Cli.Sections;

/// <summary>The constraints and bounds that the optimum rests on, and what moving each would be worth.</summary>
internal static class PricesSection
{
    private const int MostRows = 15;

    public static void Write(Screen screen, ResultSummary summary)
    {
        var limits = summary.Limits.FindAll(limit => limit.IsBound ? summary.Result.Status == Status.Optimal : limit.IsPriced);
        if (limits.Count == 0)
        {
            return;
        }

        // A list that must be cut keeps the limits that cost most.
        var shown = ArraySummary.Thin(
            limits.Count > MostRows ? [.. limits.OrderByDescending(limit => Math.Abs(limit.Worth))] : limits,
            limit => limit.Name,
            MostRows);
        screen.Heading("What holds the design back");
        screen.Table(
            ["limit", "binds at", "price", "to first order"],
            shown.Select(limit => new[] { limit.Name, limit.NearestRule, limit.PriceInWords, InWords(limit) }));
        screen.Omitted(limits.Count - shown.Count, "binding limit");
    }

    private static string InWords(LimitSummary limit)
    {
        if (limit.Price is not { } price || !double.IsFinite(price))
        {
            return "";
        }

        var effect = $"{(price < 0 ? "lowers" : "raises")} the objective by {Wording.Rough(Math.Abs(limit.Worth))}";
        return price == 0 ? "it costs nothing" : $"{(limit.IsByShare ? "1% higher" : "each unit higher")} {effect}";
    }
}
