using Leeway.Cli.Report.Charts;
using Leeway.Cli.Summary;

namespace Leeway.Cli.Report.Maps;

/// <summary>
/// Paints a map: contours of the objective, the constraints and the acceptable region. That region is what is left of the area
/// within the loss once each constraint has been painted over it, so its corners are sharp.
/// </summary>
internal sealed class MapFigure(ResultSummary summary, MapView map)
{
    /// <summary>An area of fewer cells than this hides under the design's dot and the lines.</summary>
    private const int FewestSeen = 80;

    private readonly Plot plot = map.Plot;
    private readonly string predicted = map.IsSampled ? "" : " (predicted)";

    public Legend Legend { get; } = new();

    /// <summary>Whether there should be an acceptable area, and next to none of it shows.</summary>
    public bool IsAllRed => CanAccept && !map.Boundaries.Exists(boundary => boundary.IsEquality)
        && new Contours((across, up) => IsAcceptable(map.ValueAt(across, up)) ? 1 : 0)
            .Samples.Sum(sample => sample.Value) < FewestSeen;

    private bool CanAccept => summary.IsFeasible && (map.Objective is null || summary.Loss is not null);

    public Markup Draw()
    {
        var losses = map.Objective is { } objective ? LossesOf(objective) : null;
        var levels = losses is null ? [] : Levels(losses).ConvertAll(level => new Level(level, map.Outlines(losses, level)));
        var edges = map.Boundaries.ConvertAll(boundary => new TracedBoundary(boundary, map.Outlines(new(boundary.Field), 0)));
        Legend.Dot("design", "the design");
        plot.Reserve(map.Design);
        PaintRegions(levels, edges.FindAll(edge => !edge.Boundary.IsEquality));
        DrawContours(levels);
        foreach (var edge in edges.OrderBy(edge => edge.Boundary.IsBarrier))
        {
            DrawBoundary(edge);
        }

        PaintFailures();
        new MapMarks(summary, map, Legend).Draw();
        foreach (var (level, outlines) in levels.OrderBy(level => level.Loss != summary.Loss))
        {
            var places = outlines.SelectMany(outline => outline).Where(point => map.Shows(point));
            plot.LabelAmong(places, Wording.Signed(summary.Worse * level), level == summary.Loss ? "good" : "faint");
        }

        plot.Dots([map.Design], "design", radius: 4.5);
        return plot.ToSvg($"Map of {map.Heading}");
    }

    private Contours LossesOf(Field change)
    {
        var worse = summary.Worse;
        return new((across, up) => worse * change(across, up));
    }

    /// <summary>Round multiples of the loss, further apart as the objective's range grows.</summary>
    private List<double> Levels(Contours losses)
    {
        var shown = losses.Samples.Where(sample => plot.Holds(map.ValueAt(sample.Place.X, sample.Place.Y)));
        var range = Axis.Around(shown.Select(sample => sample.Value), spare: 0);
        var reach = Math.Max(range.High, -range.Low);
        var unit = summary.Loss ?? Math.Pow(10, Math.Floor(Math.Log10(reach)) - 1);
        double[] multiples = (reach / unit) switch
        {
            <= 6 => [0.5, 1, 2, 3, 4, 5],
            <= 100 => [1, 2, 5, 10, 20, 50],
            <= 1000 => [1, 3, 10, 30, 100, 300],
            _ => [1, 1e1, 1e2, 1e3, 1e4, 1e5],
        };
        return
        [
            .. multiples.SelectMany(multiple => new[] { -multiple * unit, multiple * unit })
                .Where(level => level == summary.Loss || (level > range.Low && level < range.High)).Order(),
        ];
    }

    private void PaintRegions(List<Level> levels, List<TracedBoundary> inequalities)
    {
        if (CanAccept && inequalities.Count == map.Boundaries.Count)
        {
            plot.Block(plot.X.Low, plot.X.High, plot.Y.Low, plot.Y.High, "acceptable");
            Legend.Area("acceptable", $"acceptable{predicted}");
        }

        foreach (var (level, outlines) in levels.Where(level => level.Loss >= (summary.Loss ?? 0)))
        {
            plot.Area(outlines, level == summary.Loss ? "beyond" : "shade");
        }

        inequalities.ForEach(edge => plot.Area(edge.Outlines, "paper"));
        inequalities.ForEach(edge => plot.Area(edge.Outlines, "broken"));
    }

    private void DrawContours(List<Level> levels)
    {
        foreach (var (level, outlines) in levels.OrderBy(level => level.Loss == summary.Loss))
        {
            var (style, meaning) = level == summary.Loss
                ? ("allowance", "the loss is spent")
                : ("contour", "change of the objective");
            plot.Area(outlines, style);
            Legend.Line(style, meaning + predicted);
        }

        if (map.IsSampled && map.Objective is not null && (summary.Loss, map.Prediction) is ({ } loss, { } prediction))
        {
            plot.Area(map.Outlines(LossesOf(prediction), loss), "predicted");
            Legend.Line("predicted", "the loss is spent (predicted)");
        }
    }

    private void DrawBoundary(TracedBoundary edge)
    {
        var (boundary, outlines) = edge;
        if (boundary is { IsBarrier: true, IsEquality: false })
        {
            plot.Area(outlines, "barred");
        }

        plot.Area(outlines, "wall");
        plot.LabelAmong(outlines.SelectMany(outline => outline).Where(point => map.Shows(point, boundary)), boundary.Name, "bad");
        if (!boundary.IsEquality)
        {
            outlines.ForEach(outline => plot.Hatch(Where(outline, point => map.Shows(point, boundary)), "hatch"));
            Legend.Area("broken wall", $"breaks a constraint, on the hatched side{predicted}");
            return;
        }

        Legend.Line("wall", $"an equality holds{predicted}");
        if (CanAccept && map.Boundaries.Count(other => other.IsEquality) == 1)
        {
            outlines.ForEach(outline => plot.Line(Where(outline, IsAcceptable), "allowed"));
            Legend.Line("allowed", $"acceptable{predicted}");
        }
    }

    /// <summary>A closed outline as a line that breaks wherever a condition fails.</summary>
    private static IEnumerable<(double X, double Y)> Where(
        List<(double X, double Y)> outline, Predicate<(double X, double Y)> holds) =>
        outline.Append(outline[0]).Select(point => holds(point) ? point : (double.NaN, double.NaN));

    private bool IsAcceptable((double X, double Y) point) => plot.Holds(point)
        && (map.Objective is null || summary.Worse * map.Read(map.Objective, point) <= summary.Loss)
        && map.Boundaries.TrueForAll(boundary => boundary.IsEquality || map.Read(boundary.Field, point) <= 0);

    private void PaintFailures()
    {
        if (map.Outlines(new((across, up) => map.Fails(map.ValueAt(across, up)) ? 1 : 0), 0.5) is { Count: > 0 } failing)
        {
            plot.Area(failing, "failing");
            Legend.Area("failing", "the model fails in or next to this area");
        }
    }

    private sealed record Level(double Loss, List<List<(double X, double Y)>> Outlines);

    private sealed record TracedBoundary(Boundary Boundary, List<List<(double X, double Y)>> Outlines);
}
