using Leeway.Cli.Terminal;
using Leeway.Studies;

namespace Leeway.Cli.Sections;

/// <summary>How the best objective and the best design follow each parameter, and how far that holds.</summary>
internal static class SensitivitySection
{
    private const int MostRows = 12;

    /// <summary>The variables that move most, as a share of their values, fill a line at this many.</summary>
    private const int MostMovers = 3;

    /// <summary>A first-order estimate says nothing this many times a parameter's value away.</summary>
    private const double Sight = 10;

    public static void Write(Screen screen, Problem problem, Result result)
    {
        var values = problem.Parameters.ToDictionary(parameter => parameter.Name, parameter => parameter.Value);
        var known = result.Sensitivity.Where(pair => pair.Value.Objective is not null).ToList();
        if (known.Count == 0)
        {
            return;
        }

        // A list that must be cut keeps the parameters of which a percentage matters most.
        var shown = known.Count <= MostRows ? known
            : [.. known.OrderByDescending(pair => Math.Abs(values[pair.Key] * (pair.Value.Objective ?? 0))).Take(MostRows)];
        screen.Heading("How the optimum moves for each unit that a parameter rises");
        screen.Table(
            ["parameter", "value", "objective", "variables that move most"],
            shown.Select(pair => new[]
            {
                pair.Key, Figures.Of(values[pair.Key]), Signed(pair.Value.Objective ?? 0), Movers(result, pair.Value),
            }));
        screen.Omitted(known.Count - MostRows, "parameter");
        BindingChange? InSight(string name, BindingChange? change) =>
            values[name] == 0 || Math.Abs(change?.Value - values[name] ?? 0) <= Sight * Math.Abs(values[name]) ? change : null;
        var reaches = shown.Select(pair =>
            (pair.Key, Low: InSight(pair.Key, pair.Value.Low), High: InSight(pair.Key, pair.Value.High)));
        if (reaches.Where(reach => (reach.Low ?? reach.High) is not null).ToList() is { Count: > 0 } limited)
        {
            screen.BlankLine();
            screen.Paragraph("These slopes hold while the same limits bind. To first order, that is:");
            screen.Table(
                ["parameter", "down to", "up to"],
                limited.Select(reach => new[] { reach.Key, InWords(reach.Low), InWords(reach.High) }));
        }
    }

    private static string Signed(double slope) => (slope > 0 ? "+" : "") + Figures.Of(slope, Figures.Rough + 1);

    private static string Movers(Result result, Sensitivity sensitivity)
    {
        var movers = sensitivity.Variables.Where(pair => Math.Abs(pair.Value) > 0)
            .OrderByDescending(pair => Math.Abs(pair.Value / result.Variables[pair.Key])).Take(MostMovers).ToList();
        return movers.Count > 0 ? string.Join(", ", movers.Select(pair => $"{pair.Key} {Signed(pair.Value)}"))
            : sensitivity.Variables.Count == 0 ? ""
            : sensitivity.Variables.Values.Any(double.IsNaN) ? "not determined" : "none";
    }

    private static string InWords(BindingChange? change)
    {
        if (change is null)
        {
            return "no change in sight";
        }

        var limit = change.Bound is { } side ? $"{change.Name} ({Words.Of(side)})" : change.Name;
        return $"{Figures.Of(change.Value, Figures.Rough + 1)}: {limit} {(change.Binds ? "binds" : "lets go")}";
    }
}
