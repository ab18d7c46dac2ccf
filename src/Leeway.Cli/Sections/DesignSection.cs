using Leeway.Cli.Terminal;

namespace Leeway.Cli.Sections;

/// <summary>Each variable's value, how far it may stray alone, and what stops it.</summary>
internal static class DesignSection
{
    /// <summary>With the other sections, this many rows fill a tall window.</summary>
    public const int MostRows = 25;

    /// <summary>An end nearer than this share of the value is the value itself, found to a tolerance.</summary>
    private const double SamePoint = 1e-7;

    public static void Write(Screen screen, Problem problem, SolveOptions options, Result result)
    {
        if (result.Leeway.Alone.Values.All(range => range is { Predicted: null, Low: null, High: null }))
        {
            WriteValues(screen, problem, result.Variables);
            return;
        }

        screen.Heading("Design and leeway");
        screen.Paragraph(Explanation(options, result));
        screen.BlankLine();
        var (arrays, others) = ArraySummary.Split(result.Variables);
        var elements = arrays.SelectMany(array => array.Sample(result.Leeway.Alone.ContainsKey));
        List<string> names = [.. others.Select(pair => pair.Key), .. elements];
        screen.Table(
            ["variable", "value", "unit", "predicted", "from", "limited by", "to", "limited by"],
            names.Take(MostRows).Select(name => Row(problem, result, name)));
        screen.Omitted(names.Count - MostRows, "variable");
        ArraySummary.Write(screen, arrays, names.Count > 0, name => UnitOf(problem, name));
    }

    public static void WriteValues(Screen screen, Problem problem, IReadOnlyDictionary<string, double> variables)
    {
        if (variables.Count == 0)
        {
            return;
        }

        var (arrays, others) = ArraySummary.Split(variables);
        screen.Heading("Design");
        screen.Table(
            ["variable", "value", "unit"],
            others.Take(MostRows).Select(pair => new[] { pair.Key, Figures.Of(pair.Value), UnitOf(problem, pair.Key) }));
        screen.Omitted(others.Count - MostRows, "variable");
        ArraySummary.Write(screen, arrays, others.Count > 0, name => UnitOf(problem, name));
    }

    public static string UnitOf(Problem problem, string name) =>
        problem.Variables.FirstOrDefault(variable => variable.Name == name)?.Unit ?? "";

    private static string Explanation(SolveOptions options, Result result)
    {
        var share = options.Loss.IsPercent ? $" ({Figures.Of(options.Loss.Amount)}%)" : "";
        var loss = result.Leeway.Loss is { } amount
            ? $"a loss of {Figures.Of(amount, Figures.Rough)}{share} in the objective"
            : null;
        if (result.Leeway.Alone.Values.Any(range => range.Low is not null || range.High is not null))
        {
            return "Each variable can move this far, with the others held, within every constraint"
                + (loss is null && result.Objective is not null
                    ? ". The objective was not judged, and may be far worse at these ends: give the loss in its units."
                    : $"{(loss is null ? "" : $" and {loss}")}. The ends were checked on the real model.");
        }

        return $"A quadratic model predicts how far each variable can move, with the others held, for {loss ?? "the loss"}."
            + " This is not checked against the constraints or the real model"
            + (result.Depth < Depth.Verify ? "; --depth verify does that." : ".");
    }

    private static string[] Row(Problem problem, Result result, string name)
    {
        var (value, range) = (result.Variables[name], result.Leeway.Alone.GetValueOrDefault(name));
        var digits = DigitsToTellApart(value, range?.High?.Value - range?.Low?.Value);
        var isHeld = result.Bounds.GetValueOrDefault(name)?.Side == BoundSide.Held;
        string[] head = [isHeld ? $"{name} (held)" : name, Figures.Of(value, digits), UnitOf(problem, name)];
        if (range is null or { Low: null, High: null })
        {
            var predicted = range?.Predicted is { } reach ? $"+/- {Figures.Of(reach, Figures.Rough)}" : "no limit";
            return [.. head, range is null ? "" : predicted, "", "", "", ""];
        }

        return [.. head, "", .. End(range.Low, digits), .. End(range.High, digits)];
    }

    public static string[] End(RangeEnd? end, int digits) => end switch
    {
        null => ["?", "(not checked)"],
        { Value: null } => ["none", "(no limit found)"],
        { Limit: Limit.Constraint } => [Figures.Of(end.Value, digits), end.Constraint ?? ""],
        { Limit: Limit.Bound } => [Figures.Of(end.Value, digits), "its bound"],
        { Limit: Limit.Failure } => [Figures.Of(end.Value, digits), "model failure"],
        { Limit: Limit.Unknown } => [Figures.Of(end.Value, digits), "(may go further)"],
        _ => [Figures.Of(end.Value, digits), "the loss"],
    };

    /// <summary>A narrow range round a large value needs more digits, or its ends would print as the value.</summary>
    public static int DigitsToTellApart(double value, double? width) =>
        width / Math.Abs(value) is > SamePoint and < 1 and { } share
            ? Math.Max(Figures.Usual, 2 - (int)Math.Floor(Math.Log10(share)))
            : Figures.Usual;
}
