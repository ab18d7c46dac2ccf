namespace Leeway.Cli.Report.Charts;

/// <summary>Shapes in pixels. A style is a class of <see cref="StyleSheet"/>, or several.</summary>
internal sealed class Canvas
{
    /// <summary>The usual width of a letter in a chart, and the height of a line.</summary>
    public const double LetterWidth = 6.3;
    public const double LineHeight = 14;

    /// <summary>A line that strays by less than this many pixels looks the same.</summary>
    private const double Unseen = 0.15;

    public Markup Shapes { get; } = new();

    /// <summary>Cuts a label that would not fit.</summary>
    public static string Fit(string label, double width)
    {
        var (letters, most) = (new System.Globalization.StringInfo(label), Math.Max(2, (int)(width / LetterWidth)));
        return letters.LengthInTextElements <= most ? label : letters.SubstringByTextElements(0, most - 1) + "…";
    }

    /// <summary>A picture that shrinks with its page.</summary>
    public Markup ToSvg(double width, double height, string description) =>
        Markup.Of($"""<svg viewBox="0 0 {width} {height}" width="{width}" height="{height}" """)
            .Add($"""role="img" aria-label="{description}">{Shapes}</svg>""");

    public void Line(double x1, double y1, double x2, double y2, string style) =>
        Shapes.Add($"""<path class="{style}" d="M{x1} {y1}L{x2} {y2}"/>""");

    public void Rectangle(double x1, double y1, double x2, double y2, string style, double rounding = 0) => Shapes
        .Add($"""<rect class="{style}" x="{Math.Min(x1, x2)}" y="{Math.Min(y1, y2)}" """)
        .Add($"""width="{Math.Abs(x2 - x1)}" height="{Math.Abs(y2 - y1)}" rx="{rounding}"/>""");

    public void Dot(double x, double y, double radius, string style) =>
        Shapes.Add($"""<circle class="{style}" cx="{x}" cy="{y}" r="{Math.Abs(radius)}"/>""");

    public void Cross(double x, double y, string style) =>
        Shapes.Add($"""<path class="{style}" d="M{x - 3} {y - 3}l6 6m0-6l-6 6"/>""");

    /// <summary>Text whose middle is at this height. The styles "end" and "middle" align it.</summary>
    public void Text(double x, double y, string text, string style = "", double turn = 0)
    {
        var turned = turn == 0 ? null : Markup.Of($""" transform="rotate({turn} {x} {y})" """);
        Shapes.Add($"""<text class="{style}" x="{x}" y="{y + 4}"{turned}>{text}</text>""");
    }

    /// <summary>Lines that break at each undefined point or, if closed, the outlines of one area.</summary>
    public void Path(IEnumerable<IEnumerable<(double X, double Y)>> lines, string style, bool isClosed = false)
    {
        var steps = new Markup();
        foreach (var run in lines.SelectMany(Polyline.Runs))
        {
            foreach (var (k, (x, y)) in Polyline.Thinned(run, Unseen).Index())
            {
                steps.Add($"{(k == 0 ? "M" : " ")}{x} {y}");
            }

            steps.Add($"{(isClosed ? "Z" : "")}");
        }

        if (!steps.IsEmpty)
        {
            Shapes.Add($"""<path class="{style}" d="{steps}"/>""");
        }
    }
}
