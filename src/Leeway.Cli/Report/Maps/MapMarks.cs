using Leeway.Cli.Report.Charts;
using Leeway.Cli.Summary;
using Leeway.Cli.Terminal;

namespace Leeway.Cli.Report.Maps;

/// <summary>What the analysis found, drawn over a map: the box, the ridges and the designs that were evaluated.</summary>
internal sealed class MapMarks(ResultSummary summary, MapView map, Legend legend)
{
    /// <summary>A ridge whose shadow is shorter than this many pixels would hide under the design's dot.</summary>
    private const double ShortestRidge = 8;

    /// <summary>A ridge is cut into pieces so that its label can go on the last one in view.</summary>
    private const int Pieces = 20;

    /// <summary>Only the least sensitive are of interest.</summary>
    private const int MostRidges = 3;

    /// <summary>A ridge with less of itself in the plane is drawn only if no other has more: its shadow would mislead.</summary>
    private const double MostlyInPlane = 0.75;

    private readonly Plot plot = map.Plot;

    public void Draw()
    {
        DrawBox();

        var ridges = summary.Leeway.Ridges.Take(MostRidges).Index().ToList();
        var least = Math.Min(MostlyInPlane, ridges.Select(ridge => InPlane(ridge.Item)).DefaultIfEmpty().Max());
        foreach (var (k, ridge) in ridges.Where(ridge => InPlane(ridge.Item) >= least))
        {
            DrawRidge(ridge, $"ridge {Figures.Of(k + 1)}");
        }

        if (Seen(hasFailed: false) is { Count: > 0 } designs)
        {
            plot.Dots(designs, "real", radius: 2.5);
            legend.Dot("real", "evaluated on the real model");
        }

        if (Seen(hasFailed: true) is { Count: > 0 } failures)
        {
            plot.Crosses(failures, "failed");
            legend.Cross("failed", "failed");
        }
    }

    private List<(double X, double Y)> Seen(bool hasFailed) =>
        [.. map.Data.Seen.Where(seen => seen.HasFailed == hasFailed).Select(seen => map.Moved((seen.X, seen.Y)))];

    /// <summary>In a triangle, the fraction that makes up the sum has no side, and the other two span a parallelogram.</summary>
    private void DrawBox()
    {
        if (map.Variables.Index().Where(each => each.Item.Box is not null).ToList() is not [var (a, first), var (b, second), ..])
        {
            return;
        }

        var ((left, right), (bottom, top)) = (Sides(first), Sides(second));
        plot.Area([[Corner(left, bottom), Corner(right, bottom), Corner(right, top), Corner(left, top)]], "box-outline");
        legend.Area("box-outline", "the box");

        // A side with no limit is drawn well beyond the frame.
        (double, double) Sides(VariableSummary variable)
        {
            var far = 2 * (variable == map.Variables[0] ? plot.X.High - plot.X.Low : plot.Y.High - plot.Y.Low);
            return (Math.Max(-far, variable.Box!.Low.Value - variable.Value),
                Math.Min(far, variable.Box.High.Value - variable.Value));
        }

        (double X, double Y) Corner(double one, double other) =>
            map.Moved((a == 0 ? one : -one - other, a == 1 ? one : b == 1 ? other : -one - other));
    }

    /// <summary>The share of a ridge that the map's variables carry, each measured by its own effect on the objective.</summary>
    private double InPlane(Ridge ridge)
    {
        return map.Variables.Sum(Weight) / summary.Variables.Values.Sum(Weight);

        double Weight(VariableSummary variable) =>
            Math.Pow(ridge.Step.GetValueOrDefault(variable.Name) / (variable.Reach ?? variable.Size), 2);
    }

    private void DrawRidge(Ridge ridge, string name)
    {
        var step = Array.ConvertAll(map.Variables, variable => ridge.Step.GetValueOrDefault(variable.Name));
        var (back, forth, style, meaning) = (ridge.Backward?.Value, ridge.Forward?.Value) is ({ } backward, { } forward)
            ? (backward, forward, "ridge", "a ridge, as far as the real model allows")
            : (1, 1, "ridge dashed", "a ridge (predicted)");
        var line = Enumerable.Range(0, Pieces + 1).Select(k => double.Lerp(-back, forth, (double)k / Pieces))
            .Select(times => map.Moved((times * step[0], times * step[1]))).ToList();
        var (from, to) = (plot.Pixel(line[0]), plot.Pixel(line[^1]));
        if (double.Hypot(to.X - from.X, to.Y - from.Y) >= ShortestRidge)
        {
            plot.Line(line, style);
            plot.LabelBeside(line.LastOrDefault(plot.Holds, map.Design), name, "ridge-name");
            legend.Line(style, meaning);
        }
    }
}
