using Leeway.Cli.Report.Charts;
using Leeway.Cli.Summary;
using Leeway.Problems;

namespace Leeway.Cli.Report.Panels;

/// <summary>What the study's models drew of the design.</summary>
internal static class DrawingsPanel
{
    /// <summary>A disc that is smaller at the drawing's scale is still drawn this large, in pixels.</summary>
    private const double LeastRadius = 2.5;

    /// <summary>The share of a drawing's size that is left free round it.</summary>
    private const double RoomForLabels = 0.12;

    public static Panel? Of(ResultSummary summary)
    {
        var drawings = summary.Pictures.Drawings;
        var hasSeveral = drawings.DistinctBy(entry => entry.Model).Count() > 1;
        var width = Plot.WidthAmong(Math.Max(2, drawings.Count));
        var figures = Markup.Join(drawings.Select(entry => Figure(entry.Drawing, width, hasSeveral ? $"{entry.Model}: " : "")));
        return drawings.Count == 0
            ? null
            : new Panel("What it looks like").Add(Markup.Of($"""<div class="charts">{figures}</div>"""));
    }

    private static Markup Figure(Drawing drawing, double width, string prefix)
    {
        var (shapes, legend, title) = (drawing.Shapes, new Legend(), prefix + drawing.Title);
        var reached = shapes.SelectMany(shape => shape.Points.SelectMany(point => new (double X, double Y)[]
        {
            (point.X - shape.Radius, point.Y - shape.Radius), (point.X + shape.Radius, point.Y + shape.Radius),
        })).ToList();
        var named = shapes.Where(shape => shape.Kind is ShapeKind.Mark or ShapeKind.Disc).ToList();
        var spare = named.Count > 0 ? RoomForLabels : RoomForLabels / 2;
        var plot = new Plot(
            width, 60 + (0.65 * width), Axis.Around(reached.Select(point => point.X), drawing.XLabel, spare),
            Axis.Around(reached.Select(point => point.Y), drawing.YLabel, spare));
        if (drawing.IsToScale)
        {
            plot.DrawToScale();
        }

        foreach (var point in named.SelectMany(shape => shape.Points))
        {
            plot.Reserve(point);
        }

        foreach (var shape in shapes)
        {
            Draw(plot, shape, legend);
        }

        return Markup.Of($"<figure><h3>{title}</h3>{plot.ToSvg(title)}{legend.ToMarkup()}</figure>");
    }

    private static void Draw(Plot plot, Shape shape, Legend legend)
    {
        var (points, label) = (shape.Points, shape.Label);
        switch (shape.Kind, points)
        {
            case (ShapeKind.Line or ShapeKind.Guide, _):
                var style = shape.Kind == ShapeKind.Line ? "curve" : "guide";
                plot.Line(points, style);
                legend.Line(style, label);
                break;
            case (ShapeKind.Area, _):
                plot.Area([points], "solid");
                break;
            case (ShapeKind.Disc, [var centre]):
                var (x, y) = plot.Pixel(centre);
                var radius = Math.Max(LeastRadius, plot.Pixel((centre.X + shape.Radius, centre.Y)).X - x);
                plot.Inside.Dot(x, y, radius, "solid");
                if (radius > label.Length * Canvas.LetterWidth / 2)
                {
                    plot.Above.Text(x, y, label, "faint middle");
                }
                else
                {
                    plot.LabelBeside(centre, label, "faint", gap: radius + 2);
                }

                break;
            case (ShapeKind.Mark, [var place]):
                plot.Dots(points, "design", radius: 3.5);
                plot.LabelBeside(place, label, "");
                break;
        }
    }
}
