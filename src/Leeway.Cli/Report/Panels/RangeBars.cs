using Leeway.Cli.Report.Charts;
using Leeway.Cli.Summary;
using Leeway.Cli.Terminal;

namespace Leeway.Cli.Report.Panels;

/// <summary>One variable's ranges as bars. They are often slivers of its bounds, so they are drawn twice.</summary>
internal static class RangeBars
{
    private const double BoundsWidth = 170;
    private const double CloseWidth = 560;

    /// <summary>Room at each side of the close view, for a value and what limits it.</summary>
    private const double LabelWidth = 155;

    /// <summary>
    /// The close view spans at least this share of the variable's reach, so that next to no room looks like it.
    /// </summary>
    private const double LeastView = 0.01;

    private const double Pitch = 16;

    /// <summary>A range of no width is still drawn this wide.</summary>
    private const double Sliver = 2;

    public static Markup AgainstBounds(VariableSummary variable)
    {
        var (canvas, seen) = (new Canvas(), Axis.Around([variable.Min, variable.Max, .. Ends(variable)], spare: 0));
        var beyond = (seen.High - seen.Low) / 2;
        var axis = new Axis(double.IsFinite(variable.Min) ? variable.Min : seen.Low - beyond,
            double.IsFinite(variable.Max) ? variable.Max : seen.High + beyond);
        double At(double value) =>
            variable.Min == variable.Max ? BoundsWidth / 2 : double.Lerp(2, BoundsWidth - 2, axis.Share(axis.Clamp(value)));
        canvas.Rectangle(2, 5, BoundsWidth - 2, 17, "track", rounding: 2);
        foreach (var (k, (range, style, _)) in Kinds(variable).Index().Where(kind => kind.Item.Range is not null))
        {
            Span(canvas, At(range!.Low.Value), At(range.High.Value), 7 + (4 * k), 2, range.IsPredicted ? $"{style} pale" : style);
        }

        canvas.Line(At(variable.Value), 2, At(variable.Value), 20, "marker");
        canvas.Text(2, 28,
            variable.Min == variable.Max ? "held" : double.IsFinite(variable.Min) ? Figures.Of(variable.Min) : "no min", "tick");
        canvas.Text(BoundsWidth - 2, 28,
            variable.Min == variable.Max ? "" : double.IsFinite(variable.Max) ? Figures.Of(variable.Max) : "no max", "tick end");
        return canvas.ToSvg(BoundsWidth, 36, $"{variable.Name} within its bounds");
    }

    public static Markup CloseUp(VariableSummary variable, Legend legend)
    {
        var (canvas, labels, y) = (new Canvas(), new Canvas(), 2 + (Pitch / 2));
        var least = LeastView * Math.Min(variable.Reach ?? 0, variable.Size);
        var axis = Axis.Around(
            [.. Ends(variable), variable.Value - least, variable.Value + least],
            spare: variable.Ranges.Any(range => double.IsInfinity(range.Width)) ? 0.3 : 0);
        double At(double value) => double.Lerp(LabelWidth, CloseWidth - LabelWidth, axis.Share(axis.Clamp(value)));
        foreach (var (range, style, meaning) in Kinds(variable))
        {
            if (range is null)
            {
                continue;
            }

            var (left, right) = (At(range.Low.Value), At(range.High.Value));
            Span(canvas, left, right, y, 5, range.IsPredicted ? $"{style} forecast" : style);
            var (low, high) = variable.Ends(range);
            if (low == high && low != "")
            {
                var causes = Wording.List(new[] { range.Low.Cause, range.High.Cause }.Where(cause => cause != "").Distinct());
                Label(labels, causes == "" ? low : "no room:", causes, right + 7, y, isLow: false);
            }
            else
            {
                Label(labels, low, range.Low.Cause, left - 7, y, isLow: true);
                Label(labels, high, range.High.Cause, right + 7, y, isLow: false);
            }

            legend.Area(range.IsPredicted ? $"{style} forecast" : style, range.IsPredicted ? $"{meaning} (predicted)" : meaning);
            y += Pitch;
        }

        var height = y + 2 - (Pitch / 2);
        canvas.Line(At(variable.Value), 0, At(variable.Value), height, "marker");
        canvas.Shapes.Add($"{labels.Shapes}");
        return variable.Ranges.Any() ? canvas.ToSvg(CloseWidth, height, $"The ranges of {variable.Name}") : new();
    }

    private static (Interval? Range, string Style, string Meaning)[] Kinds(VariableSummary variable) =>
    [
        (variable.Alone, "alone", "alone: no other is adjusted"),
        (variable.Readjusted, "readjusted", "readjusted: the others make up for it"),
        (variable.Box, "box", "the box: all may vary at once"),
    ];

    private static IEnumerable<double> Ends(VariableSummary variable) =>
        variable.Ranges.SelectMany(range => new[] { range.Low.Value, range.High.Value }).Append(variable.Value);

    private static void Span(Canvas canvas, double left, double right, double y, double halfHeight, string style)
    {
        var growth = Math.Max(0, Sliver - (right - left));
        canvas.Rectangle(left - growth, y - halfHeight, right + growth, y + halfHeight, style, rounding: 1.5);
    }

    private static void Label(Canvas canvas, string value, string why, double x, double y, bool isLow)
    {
        var room = (isLow ? x : CloseWidth - x) - ((value.Length + 1) * Canvas.LetterWidth);
        var cause = Markup.Of($"""<tspan class="faint">{Canvas.Fit(why, room)}</tspan>""");
        var text = isLow ? Markup.Of($"{cause} {value}") : Markup.Of($"{value} {cause}");
        canvas.Shapes.Add($"""<text class="halo {(isLow ? "end" : "")}" x="{x}" y="{y + 4}">{text}</text>""");
    }
}
