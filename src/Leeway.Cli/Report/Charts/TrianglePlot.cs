namespace Leeway.Cli.Report.Charts;

/// <summary>
/// A chart of three fractions with a fixed sum. Points are given by the first two, which are greatest at the right corner and
/// at the top; the third is greatest at the left.
/// </summary>
internal sealed class TrianglePlot : Plot
{
    /// <summary>Room for the ticks and the name beside each side.</summary>
    private const double Surround = 50;
    private const double Headroom = 24;
    private const int MostTicks = 6;

    private static readonly double Slope = Math.Sqrt(3) / 2;

    private readonly Axis third;

    public TrianglePlot(double width, Axis first, Axis second, Axis third)
        : base(width, ((width - (2 * Surround)) * Slope) + Surround + Headroom, first, second)
    {
        this.third = third;
        (Left, Right, Top, Bottom) = (Surround, width - Surround, Headroom, Height - Surround);
    }

    public override (double X, double Y) Pixel((double X, double Y) point) => At(X.Share(point.X), Y.Share(point.Y));

    public override bool Holds((double X, double Y) point) => base.Holds(point) && IsShare(X.Share(point.X) + Y.Share(point.Y));

    protected override double Clearance(double x, double y, double halfWidth) => Math.Min(
        Bottom - y - (Canvas.LineHeight / 2),
        ((y - Top) / (2 * Slope)) - Math.Abs(x - ((Left + Right) / 2)) - halfWidth - (Canvas.LineHeight / 2));

    protected override void DrawGrid(Canvas canvas)
    {
    }

    /// <summary>Each tick points along the line on which its fraction is constant.</summary>
    protected override void DrawFrame(Canvas canvas)
    {
        (double, double)[] corners = [At(0, 0), At(1, 0), At(0, 1)];
        canvas.Path([[(0, 0), (Width, 0), (Width, Height), (0, Height)], corners], "paper", isClosed: true);
        canvas.Path([corners], "frame", isClosed: true);
        Side(X, share => (At(share, 0), At(share, 1 - share)), "middle");
        Side(Y, share => (At(1 - share, share), At(0, share)), "");
        Side(third, share => (At(0, 1 - share), At(1 - share, 0)), "end");
        var (high, aside) = (double.Lerp(Top, Bottom, 0.3), (0.15 * (Right - Left)) + Surround + Canvas.LineHeight);
        canvas.Text(Width / 2, Height - 10, Canvas.Fit(X.Label, Right - Left), "title middle");
        canvas.Text((Width / 2) + aside, high, Canvas.Fit(Y.Label, (Width / 2) - aside - Headroom), "title");
        canvas.Text((Width / 2) - aside, high, Canvas.Fit(third.Label, (Width / 2) - aside - Headroom), "title end");

        void Side(Axis axis, Func<double, ((double X, double Y) From, (double X, double Y) To)> line, string align)
        {
            var (start, end) = line(0);
            var (dx, dy) = ((start.X - end.X) / (Right - Left), (start.Y - end.Y) / (Right - Left));
            foreach (var (value, text) in axis.Ticks(MostTicks))
            {
                var (from, to) = line(axis.Share(value));
                canvas.Line(from.X, from.Y, to.X, to.Y, "mesh");
                canvas.Line(from.X, from.Y, from.X + (6 * dx), from.Y + (6 * dy), "frame");
                canvas.Text(from.X + (12 * dx), from.Y + (14 * dy), text, $"tick {align}");
            }
        }
    }

    private (double X, double Y) At(double first, double second) =>
        (double.Lerp(Left, Right, first + (second / 2)), double.Lerp(Bottom, Top, second));
}
