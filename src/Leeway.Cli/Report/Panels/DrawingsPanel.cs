using Leeway.Cli.Report.Charts;
using Leeway.Cli.Report.Saved;

namespace Leeway.Cli.Report.Panels;

/// <summary>What the study's models drew of the design.</summary>
internal static class DrawingsPanel
{
    /// <summary>A disc that is smaller at the drawing's scale is still drawn this large, in pixels.</summary>
    private const double LeastRadius = 2.5;

    /// <summary>The share of a drawing's size that is left free round it.</summary>
    private const double RoomForLabels = 0.12;

    public static Panel? Of(SavedResult result)
    {
        var drawings = result["pictures"]["drawings"].Items;
        var hasSeveral = drawings.DistinctBy(drawing => drawing["model"].Text).Count() > 1;
        var width = Plot.WidthAmong(Math.Max(2, drawings.Count));
        var figures = Markup.Join(drawings.Select(drawing => Figure(drawing, width, hasSeveral)));
        return drawings.Count == 0
            ? null
            : new Panel("What it looks like").Add(Markup.Of($"""<div class="charts">{figures}</div>"""));
    }

    private static Markup Figure(Node drawing, double width, bool namesModel)
    {
        var (shapes, axes, legend) = (drawing["shapes"].Items, drawing["axes"].Texts, new Legend());
        var reached = shapes.SelectMany(shape => shape["points"].Points.SelectMany(point => shape["radius"].Number is { } radius
            ? [(X: point.X - radius, Y: point.Y - radius), (X: point.X + radius, Y: point.Y + radius)]
            : new[] { point })).ToList();
        var named = shapes.Where(shape => shape["kind"].Text is "mark" or "disc").ToList();
        var spare = named.Count > 0 ? RoomForLabels : RoomForLabels / 2;
        var plot = new Plot(
            width, 60 + (0.65 * width), Axis.Around(reached.Select(point => point.X), axes.ElementAtOrDefault(0) ?? "", spare),
            Axis.Around(reached.Select(point => point.Y), axes.ElementAtOrDefault(1) ?? "", spare));
        if (drawing["to_scale"].Flag)
        {
            plot.DrawToScale();
        }

        foreach (var point in named.SelectMany(shape => shape["points"].Points))
        {
            plot.Reserve(point);
        }

        foreach (var shape in shapes)
        {
            Draw(plot, shape, legend);
        }

        var title = $"{(namesModel ? $"{drawing["model"].Text}: " : "")}{drawing["title"].Text}";
        return Markup.Of($"<figure><h3>{title}</h3>{plot.ToSvg(title)}{legend.ToMarkup()}</figure>");
    }

    /// <summary>A kind of shape that a later version adds is left out.</summary>
    private static void Draw(Plot plot, Node shape, Legend legend)
    {
        var (points, label) = (shape["points"].Points, shape["label"].Text ?? "");
        switch (shape["kind"].Text, points)
        {
            case ("line" or "guide", _):
                var style = shape["kind"].Text == "line" ? "curve" : "guide";
                plot.Line(points, style);
                legend.Line(style, label);
                break;
            case ("area", _):
                plot.Area([points], "solid");
                break;
            case ("disc", [var centre]):
                var (x, y) = plot.Pixel(centre);
                var radius = Math.Max(LeastRadius, plot.Pixel((centre.X + shape["radius"].Number ?? 0, centre.Y)).X - x);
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
            case ("mark", [var place]):
                plot.Dots(points, "design", radius: 3.5);
                plot.LabelBeside(place, label, "");
                break;
        }
    }
}
