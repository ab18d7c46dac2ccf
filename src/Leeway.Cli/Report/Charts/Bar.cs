namespace Leeway.Cli.Report.Charts;

/// <summary>A bar for a cell of a table.</summary>
internal static class Bar
{
    private const double Height = 14;
    private const double LongestRemark = 150;

    /// <summary>A bar and its figure on one line, and a remark in small print.</summary>
    public static Markup Labelled(Markup bar, string figure, string remark = "") =>
        Markup.Of($"""<span class="gauge">{bar}{figure} <small>{Canvas.Fit(remark, LongestRemark)}</small></span>""");

    /// <summary>From the left edge, for a share from 0 to 1.</summary>
    public static Markup Filled(double share, string style, double width = 90)
    {
        var canvas = new Canvas();
        canvas.Rectangle(0, 3, width, Height - 3, "track", rounding: 2);
        canvas.Rectangle(0, 3, Math.Max(2, width * Math.Clamp(Math.Abs(share), 0, 1)), Height - 3, style, rounding: 2);
        return canvas.ToSvg(width, Height, "bar");
    }

    /// <summary>From the middle, for a share from -1 to 1.</summary>
    public static Markup Signed(double share, string style, double width = 120)
    {
        var (canvas, middle) = (new Canvas(), width / 2);
        canvas.Rectangle(
            middle, 2, middle * (1 + (double.IsNaN(share) ? 0 : Math.Clamp(share, -1, 1))), Height - 2, style, rounding: 1);
        canvas.Line(middle, 0, middle, Height, "frame");
        return canvas.ToSvg(width, Height, "bar");
    }
}
