using Leeway.Cli.Summary;
using Leeway.Cli.Terminal;

namespace Leeway.Cli.Sections;

/// <summary>The ranges that may all be used at once, as they would go on a drawing.</summary>
internal static class BoxSection
{
    /// <summary>
    /// A width is shown to this many digits. The ends are rounded inwards, so what is copied from here is in the box.
    /// </summary>
    private const int WidthDigits = 4;

    /// <summary>A double holds no more digits than this.</summary>
    private const int MostDigits = 15;

    public static void Write(Screen screen, ResultSummary summary)
    {
        if (summary.Leeway.BoxCheck is not { } check)
        {
            return;
        }

        var corners = check.EveryCorner ? ", every corner among them" : "";
        screen.Heading("The box: tolerances that can all be used at once");
        screen.Paragraph($"No unacceptable design was found in it, in {Figures.Count(check.Designs, "design")}{corners}, "
            + $"and {Figures.Count(check.Climbs, "climb")} towards the worst.");
        screen.BlankLine();
        screen.Table(
            ["variable", "unit", "from", "to", "centre", "tolerance"], summary.Leeway.Box,
            pair => [pair.Key, summary.UnitOf(pair.Key), .. Cells(pair.Value)], DesignSection.MostRows, "variable");
    }

    private static string[] Cells(BoxRange range)
    {
        var width = range.High - range.Low;
        if (range.Fixed)
        {
            // A width that the user set must not shrink by rounding, so its ends get more digits.
            var centre = range.Low + (width / 2);
            var digits = Math.Min(MostDigits, Figures.DigitsToTellApart(centre, width) + WidthDigits);
            var figures = new[] { range.Low, range.High, centre }.Select(value => Figures.Of(value, digits));
            return [.. figures, $"+/- {Figures.Of(width / 2)} (set)"];
        }

        // An end that is on the grid but for rounding, such as a bound, stays where it is.
        const double Rounding = 1e-7;
        var grid = Math.Pow(10, Math.Floor(Math.Log10(width)) + 1 - WidthDigits);
        var (low, high) = (Math.Ceiling((range.Low / grid) - Rounding), Math.Floor((range.High / grid) + Rounding));
        var isOpen = range.LowUnlimited || range.HighUnlimited;
        return
        [
            range.LowUnlimited ? "no limit found" : isOpen ? Figures.Of(range.Low) : Shown(low),
            range.HighUnlimited ? "no limit found" : isOpen ? Figures.Of(range.High) : Shown(high),
            isOpen ? "" : Shown((low + high) / 2),
            isOpen ? "" : $"+/- {Shown((high - low) / 2)}",
        ];

        string Shown(double steps) => Figures.Of(steps * grid, MostDigits);
    }
}
