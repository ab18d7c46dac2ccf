using Leeway.Cli.Summary;
using Leeway.Cli.Terminal;

namespace Leeway.Cli.Sections;

/// <summary>Each variable's value, how far it may stray alone, and what stops it.</summary>
internal static class DesignSection
{
    /// <summary>With the other sections, this many rows fill a tall window.</summary>
    public const int MostRows = 25;

    public static readonly string[] RangeHeader = ["predicted", "from", "limited by", "to", "limited by"];

    public static void Write(Screen screen, ResultSummary summary, Loss loss)
    {
        var result = summary.Result;
        if (result.Fit?.Confidence is not null
            || result.Leeway.Alone.Values.All(range => range is { Predicted: null, Low: null, High: null }))
        {
            // A fit's own section has the values, unless they are too many. A range with the others held is no interval.
            if (result.Fit is null || result.Variables.Count > MostRows)
            {
                WriteValues(screen, summary.Listed.Continuous, summary.UnitOf, name => DigitsOfMove(result, name));
            }

            return;
        }

        screen.Heading("Design and leeway");
        screen.Paragraph(Explanation(loss, result));
        screen.BlankLine();
        var (arrays, others) = ArraySummary.Split(summary.Listed.Continuous);
        var elements = arrays.SelectMany(array => array.Sample(result.Leeway.Alone.ContainsKey));
        List<string> names = [.. others.Select(pair => pair.Key), .. elements];
        screen.Table(["variable", "value", "unit", .. RangeHeader], names, name => Row(summary, name), MostRows, "variable");
        ArraySummary.Write(screen, arrays, names.Count > 0, summary.UnitOf);
    }

    public static void WriteValues(
        Screen screen, IReadOnlyDictionary<string, double> variables, Func<string, string> unitOf,
        Func<string, int>? digits = null)
    {
        if (variables.Count == 0)
        {
            return;
        }

        var (arrays, others) = ArraySummary.Split(variables);
        screen.Heading("Design");
        screen.Table(
            ["variable", "value", "unit"], others,
            pair => [pair.Key, Figures.Of(pair.Value, digits?.Invoke(pair.Key) ?? Figures.Usual), unitOf(pair.Key)],
            MostRows, "variable");
        ArraySummary.Write(screen, arrays, others.Count > 0, unitOf);
    }

    /// <summary>The cells under <see cref="RangeHeader"/>: the verified ends, or else the prediction.</summary>
    public static string[] RangeCells(VariableRange range, double value, bool isVerified) => isVerified
        ? ["", .. End(range.Low, Digits(value, range)), .. End(range.High, Digits(value, range))]
        : [range.Predicted is { } reach ? $"+/- {Wording.Rough(reach)}" : "no limit", "", "", "", ""];

    /// <summary>An end's value and its cause, which is in brackets if it is only a remark.</summary>
    public static string[] End(RangeEnd? end, int digits) =>
    [
        end is null ? "?" : end.Value is null ? "none" : Figures.Of(end.Value, digits),
        Wording.IsFirm(end) ? Wording.CauseOf(end) : $"({Wording.CauseOf(end)})",
    ];

    private static string Explanation(Loss allowed, Result result)
    {
        var share = allowed.IsPercent ? $" ({Figures.Of(allowed.Amount)}%)" : "";
        var loss = result.Leeway.Loss is { } amount
            ? $"a loss of {Figures.Of(amount, Figures.Rough)}{share} in the objective"
            : null;
        if (result.Leeway.Alone.Values.Any(range => range.Low is not null || range.High is not null))
        {
            return "Each variable can move this far, with the others held, within every constraint"
                + (loss is null && result.Objective is not null
                    ? $". {Wording.NotJudged}"
                    : $"{(loss is null ? "" : $" and {loss}")}. The ends were checked on the real model.");
        }

        return $"A quadratic model predicts how far each variable can move, with the others held, for {loss ?? "the loss"}."
            + " This is not checked against the constraints or the real model"
            + (result.Depth < Depth.Verify ? "; --depth verify does that." : ".");
    }

    private static string[] Row(ResultSummary summary, string name)
    {
        var (value, range) = (summary.Result.Variables[name], summary.Leeway.Alone.GetValueOrDefault(name));
        var isHeld = summary.Result.Bounds.GetValueOrDefault(name)?.Side == BoundSide.Held;
        var cells = range is null ? ["", "", "", "", ""] : RangeCells(range, value, (range.Low ?? range.High) is not null);
        return [isHeld ? $"{name} (held)" : name, Figures.Of(value, Digits(value, range)), summary.UnitOf(name), .. cells];
    }

    /// <summary>A date or a frequency moves by a tiny share of its value, and would print as its start.</summary>
    private static int DigitsOfMove(Result result, string name) => Figures.DigitsToTellApart(
        result.Variables[name],
        result.Statement?.Variables.GetValueOrDefault(name) is { } stated ? Math.Abs(result.Variables[name] - stated.Start)
            : null);

    private static int Digits(double value, VariableRange? range) =>
        Figures.DigitsToTellApart(value, range?.High?.Value - range?.Low?.Value);
}
