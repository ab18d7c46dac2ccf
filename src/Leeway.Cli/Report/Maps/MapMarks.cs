using Leeway.Cli.Report.Charts;
using Leeway.Cli.Report.Saved;
using Leeway.Cli.Terminal;

namespace Leeway.Cli.Report.Maps;

/// <summary>What the analysis found, drawn over a map: the box, the ridges and the designs that were evaluated.</summary>
internal sealed class MapMarks(SavedResult result, SavedMap map, Legend legend)
{
    /// <summary>A ridge whose shadow is shorter than this many pixels would hide under the design's dot.</summary>
    private const double ShortestRidge = 8;

    /// <summary>A ridge is cut into pieces so that its label can go on the last one in view.</summary>
    private const int Pieces = 20;

    private readonly Plot plot = map.Plot;

    public void Draw()
    {
        if (map.Variables is [{ Box: { } across }, { Box: { } up }])
        {
            plot.Block(across.Low.Value, across.High.Value, up.Low.Value, up.High.Value, "box-outline");
            legend.Area("box-outline", "the box");
        }

        // Where other variables are held, the map was chosen for the first ridge, and the second lies mostly outside it.
        var shown = result.Variables.Count > map.Variables.Length ? 1 : 2;
        foreach (var (k, ridge) in result["leeway"]["ridges"].Items.Take(shown).Index())
        {
            DrawRidge(ridge, $"ridge {Figures.Of(k + 1)}");
        }

        if (map.Json["evaluated"].Points is { Length: > 0 } moves)
        {
            plot.Dots(moves.Select(map.Moved), "real", radius: 2.5);
            legend.Dot("real", "evaluated on the real model");
        }

        if (map.Json["failed"].Points is { Length: > 0 } failures)
        {
            plot.Crosses(failures.Select(map.Moved), "failed");
            legend.Cross("failed", "failed");
        }
    }

    private void DrawRidge(Node ridge, string name)
    {
        var step = Array.ConvertAll(map.Variables, variable => ridge["step"][variable.Name].Number ?? 0);
        var (back, forth, style, meaning) = (ridge["backward"].Number, ridge["forward"].Number) is ({ } backward, { } forward)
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
