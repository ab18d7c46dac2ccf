namespace Leeway.Cli.Report.Charts;

/// <summary>A chart with two axes. Shapes are given in the axes' values, and cut off at the frame.</summary>
internal class Plot
{
    /// <summary>About one tick in so many pixels.</summary>
    private const double TickSpacing = 42;

    private readonly List<(double X, double Y, double HalfWidth)> labels = [];

    public Plot(double width, double height, Axis x, Axis y)
    {
        (Width, Height, X, Y) = (width, height, x, y);
        (Top, Bottom, Right) = (10, height - 42, width - 14);
        Left = (y.Label == "" ? 12 : 30) + (Canvas.LetterWidth * YTicks.Select(tick => tick.Text.Length).Append(4).Max());
    }

    public Axis X { get; private set; }

    public Axis Y { get; private set; }

    /// <summary>What is cut off at the frame.</summary>
    public Canvas Inside { get; } = new();

    /// <summary>What is painted last, and may cross the frame.</summary>
    public Canvas Above { get; } = new();

    protected double Width { get; }

    protected double Height { get; }

    protected double Left { get; init; }

    protected double Right { get; init; }

    protected double Top { get; init; }

    protected double Bottom { get; init; }

    private IEnumerable<(double Value, string Text)> YTicks => Y.Ticks((int)((Bottom - Top) / TickSpacing) + 2);

    /// <summary>The width at which so many charts fill the rows of a page.</summary>
    public static double WidthAmong(int count) => count switch { 1 => 950, 2 or 4 => 466, _ => 306 };

    public virtual (double X, double Y) Pixel((double X, double Y) point) =>
        (double.Lerp(Left, Right, X.Share(point.X)), double.Lerp(Bottom, Top, Y.Share(point.Y)));

    /// <summary>Widens one axis, so that a unit is the same length on both.</summary>
    public void DrawToScale()
    {
        var unit = Math.Max((X.High - X.Low) / (Right - Left), (Y.High - Y.Low) / (Bottom - Top));
        (X, Y) = (Widened(X, unit * (Right - Left)), Widened(Y, unit * (Bottom - Top)));

        static Axis Widened(Axis axis, double span) =>
            axis with { Low = (axis.Low + axis.High - span) / 2, High = (axis.Low + axis.High + span) / 2 };
    }

    public void Line(IEnumerable<(double X, double Y)> points, string style) => Inside.Path([points.Select(Pixel)], style);

    public void Area(IEnumerable<IEnumerable<(double X, double Y)>> outlines, string style) =>
        Inside.Path(outlines.Select(outline => outline.Select(Pixel)), style, isClosed: true);

    /// <summary>Short strokes along the left of a line, as engineers mark the forbidden side of a constraint.</summary>
    public void Hatch(IEnumerable<(double X, double Y)> points, string style)
    {
        const double Spacing = 9;
        const double Length = 5;
        List<(double X, double Y)[]> strokes = [];
        foreach (var run in Polyline.Runs(points.Select(Pixel)))
        {
            var travelled = 0.0;
            foreach (var (from, to) in run.Zip(run.Skip(1)))
            {
                var step = double.Hypot(to.X - from.X, to.Y - from.Y);
                if ((travelled += step) >= Spacing && step > 0)
                {
                    var (dx, dy) = (Length * (to.X - from.X) / step, Length * (to.Y - from.Y) / step);
                    strokes.Add([to, (to.X + dx + dy, to.Y + dy - dx)]);
                    travelled %= Spacing;
                }
            }
        }

        Inside.Path(strokes, style);
    }

    /// <summary>A rectangle, whose sides may be infinite.</summary>
    public void Block(double left, double right, double bottom, double top, string style)
    {
        (left, right, bottom, top) = (X.Clamp(left), X.Clamp(right), Y.Clamp(bottom), Y.Clamp(top));
        Area([[(left, bottom), (right, bottom), (right, top), (left, top)]], style);
    }

    public void Level(double y, string style) => Line([(X.Low, y), (X.High, y)], style);

    public void Upright(double x, string style) => Line([(x, Y.Low), (x, Y.High)], style);

    public void Dots(IEnumerable<(double X, double Y)> points, string style, double radius = 3)
    {
        foreach (var (x, y) in points.Where(Holds).Select(Pixel))
        {
            Above.Dot(x, y, radius, style);
        }
    }

    public void Crosses(IEnumerable<(double X, double Y)> points, string style)
    {
        foreach (var (x, y) in points.Where(Holds).Select(Pixel))
        {
            Above.Cross(x, y, style);
        }
    }

    public virtual bool Holds((double X, double Y) point) => IsShare(X.Share(point.X)) && IsShare(Y.Share(point.Y));

    /// <summary>Keeps labels away from a point.</summary>
    public void Reserve((double X, double Y) point) => labels.Add((Pixel(point).X, Pixel(point).Y, Canvas.LineHeight / 2));

    /// <summary>
    /// Writes a label on whichever of some points is clearest of the frame and of other labels, if any is clear.
    /// </summary>
    public void LabelAmong(IEnumerable<(double X, double Y)> points, string text, string style) =>
        Place(points.Where(Holds).Select(Pixel), text, style, least: 0);

    /// <summary>Writes a label on the clearest side of a point.</summary>
    public void LabelBeside((double X, double Y) point, string text, string style, double gap = 6)
    {
        var ((x, y), across, up) = (Pixel(point), gap + HalfWidth(text), gap + (Canvas.LineHeight / 2));
        (int Across, int Up)[] sides = Holds(point) ? [(1, 1), (-1, 1), (1, -1), (-1, -1), (0, 1), (0, -1), (1, 0), (-1, 0)] : [];
        var (count, pixels) = (labels.Count, sides.Select(side => (X: x + (side.Across * across), Y: y - (side.Up * up))));
        Place(pixels, text, style, least: -Canvas.LineHeight / 4);
        if (labels.Count == count)
        {
            Place(pixels.Select(pixel => (pixel.X, double.Lerp(y, pixel.Y, 2))), text, style, least: -Canvas.LineHeight / 4);
        }
    }

    public Markup ToSvg(string description)
    {
        var (whole, width, height) = (new Canvas(), Right - Left, Bottom - Top);
        DrawGrid(whole);
        whole.Shapes.Add($"""<svg x="{Left}" y="{Top}" width="{width}" height="{height}" """)
            .Add($"""viewBox="{Left} {Top} {width} {height}">{Inside.Shapes}</svg>""");
        DrawFrame(whole);
        whole.Shapes.Add($"{Above.Shapes}");
        return whole.ToSvg(Width, Height, description);
    }

    protected static bool IsShare(double share) => share is >= -1e-9 and <= 1 + 1e-9;

    /// <summary>How far a label centred on a pixel is from the frame.</summary>
    protected virtual double Clearance(double x, double y, double halfWidth) =>
        Math.Min(Math.Min(x - Left, Right - x) - halfWidth, Math.Min(y - Top, Bottom - y) - (Canvas.LineHeight / 2));

    protected virtual void DrawGrid(Canvas canvas)
    {
        foreach (var (value, text) in YTicks)
        {
            var y = Pixel((X.Low, value)).Y;
            canvas.Line(Left - 4, y, Right, y, "grid");
            canvas.Text(Left - 7, y, text, "tick end");
        }

        var longest = X.Ticks((int)((Right - Left) / TickSpacing) + 1).Select(tick => tick.Text.Length).Append(0).Max();
        var spacing = Math.Max(TickSpacing, (longest + 1.5) * Canvas.LetterWidth);
        foreach (var (value, text) in X.Ticks(Math.Max(2, (int)((Right - Left) / spacing))))
        {
            var x = Pixel((value, Y.Low)).X;
            canvas.Line(x, Top, x, Bottom + 4, "grid");
            canvas.Text(Math.Min(x, Width - HalfWidth(text)), Bottom + 13, text, "tick middle");
        }
    }

    protected virtual void DrawFrame(Canvas canvas)
    {
        canvas.Rectangle(Left, Top, Right, Bottom, "frame");
        canvas.Text((Left + Right) / 2, Height - 10, Canvas.Fit(X.Label, Right - Left), "title middle");
        canvas.Text(9, (Top + Bottom) / 2, Canvas.Fit(Y.Label, Bottom), "title middle", turn: -90);
    }

    private static double HalfWidth(string text) => text.Length * Canvas.LetterWidth / 2;

    private void Place(IEnumerable<(double X, double Y)> pixels, string text, string style, double least)
    {
        // Beyond a few lines from the frame a label is clear of it, and only its distance from the others counts.
        const double FrameWeight = 4;
        text = Canvas.Fit(text, (Right - Left) / 2);
        var half = HalfWidth(text);
        var best = pixels.Select(pixel => (pixel.X, pixel.Y, Room: labels
            .Select(label =>
                Math.Max(Math.Abs(pixel.X - label.X) - half - label.HalfWidth, Math.Abs(pixel.Y - label.Y) - Canvas.LineHeight))
            .Append(FrameWeight * Clearance(pixel.X, pixel.Y, half)).Min())).Where(place => place.Room > least).ToList();
        if (best.Count > 0)
        {
            var (x, y, _) = best.MaxBy(place => place.Room);
            labels.Add((x, y, half));
            Above.Text(x, y, text, $"halo middle {style}");
        }
    }
}
