using Leeway.Cli.Terminal;

namespace Leeway.Cli.Sections;

/// <summary>The constraints and bounds that the optimum rests on, and what moving each would be worth.</summary>
internal static class PricesSection
{
    private const int MostRows = 15;

    /// <summary>A price is a slope, so it is put into words for a small change.</summary>
    private const double SampleShare = 0.01;

    public static bool Shows(ConstraintResult constraint) => constraint is { Active: true, Met: true, Price: not null };

    public static void Write(Screen screen, Problem problem, Result result)
    {
        var constraints = result.Constraints.Where(pair => Shows(pair.Value)).Select(pair => Of(pair.Key, pair.Value));
        var bounds = problem.Variables.Where(variable => result.Bounds.ContainsKey(variable))
            .Select(variable => Of(result, variable, variable.Unit, result.Bounds[variable]));
        var limits = constraints.Concat(result.Status == Status.Optimal ? bounds : []).ToList();
        if (limits.Count == 0)
        {
            return;
        }

        // A list that must be cut keeps the limits that cost most.
        var shown = ArraySummary.Thin(
            limits.Count > MostRows ? [.. limits.OrderByDescending(limit => limit.Worth)] : limits,
            limit => limit.Name,
            MostRows);
        screen.Heading("What holds the design back");
        screen.Table(
            ["limit", "binds at", "price", "to first order"],
            shown.Select(limit => new[] { limit.Name, limit.Position, PriceOf(limit), InWords(limit) }));
        screen.Omitted(limits.Count - shown.Count, "binding limit");
    }

    private static Binding Of(string name, ConstraintResult constraint)
    {
        var value = constraint.Value;
        var (min, max) = (constraint.Min ?? double.NegativeInfinity, constraint.Max ?? double.PositiveInfinity);
        var (sign, limit) = min == max ? ("==", min) : max - value < value - min ? ("<=", max) : (">=", min);
        return new Binding(name, $"{sign} {Figures.Of(limit)}", limit, constraint.Price);
    }

    private static Binding Of(Result result, string name, string? unit, BoundResult bound)
    {
        var (label, sign) = bound.Side switch
        {
            BoundSide.Min => ("min", ">="),
            BoundSide.Max => ("max", "<="),
            _ => ("held", "=="),
        };
        var value = result.Variables[name];
        return new Binding($"{name} ({label})", $"{sign} {Figures.Of(value)} {unit}".TrimEnd(), value, bound.Price);
    }

    private static string PriceOf(Binding limit) => limit.Price is null ? "unknown" : Figures.Of(limit.Price, Figures.Rough + 1);

    private static string InWords(Binding limit)
    {
        if (limit.Price is not { } price || !double.IsFinite(price))
        {
            return "";
        }

        var effect = $"{(price < 0 ? "lowers" : "raises")} the objective by {Figures.Of(limit.Worth, Figures.Rough)}";
        return price == 0 ? "it costs nothing" : $"{(limit.Value > 0 ? "1% higher" : "each unit higher")} {effect}";
    }

    private sealed record Binding(string Name, string Position, double Value, double? Price)
    {
        /// <summary>What the sample change is worth. A percentage of a limit that is 0 or negative would mislead.</summary>
        public double Worth => Math.Abs((Price ?? 0) * (Value > 0 ? SampleShare * Value : 1));
    }
}
