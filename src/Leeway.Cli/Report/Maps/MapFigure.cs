using Leeway.Cli.Report.Charts;
using Leeway.Cli.Report.Saved;
using Leeway.Cli.Terminal;

namespace Leeway.Cli.Report.Maps;

/// <summary>
/// One map: contours of the objective, the constraints, the acceptable region, the ridges and the box. The acceptable region is
/// what is left of the area within the loss once each constraint has been painted over it, so its corners are sharp.
/// </summary>
internal sealed class MapFigure
{
    private const double Width = 620;
    private const double Height = 520;

    /// <summary>Contours to each side of the design.</summary>
    private const int MostLevels = 6;

    /// <summary>A ridge whose shadow is shorter than this many pixels would hide under the design's dot.</summary>
    private const double ShortestRidge = 8;

    /// <summary>The two least sensitive; in a problem of two variables, both.</summary>
    private const int MostRidges = 2;

    private readonly SavedResult result;
    private readonly Node map;
    private readonly SavedVariable[] variables;
    private readonly Plot plot;
    private readonly Field? objective;
    private readonly List<(string Name, bool IsEquality, Field Field)> limits;

    public MapFigure(SavedResult result, Node map)
    {
        (this.result, this.map, variables) = (result, map, [.. map["variables"].Items.Select(result.Variable)]);
        var (low, high) = (map["low"].Exactly(2), map["high"].Exactly(2));
        if (variables.Length is not (2 or 3) || !(high[0] > low[0] && high[1] > low[1]))
        {
            throw map.Damage("should span two or three variables");
        }

        var (x, y) = (new Axis(low[0], high[0], variables[0].Label), new Axis(low[1], high[1], variables[1].Label));
        plot = variables is [_, _, var third]
            ? new TrianglePlot(Width, x, y, new(Rest(high[0], low[1]), Rest(low[0], low[1]), third.Label))
            : new Plot(Width, Height, x, y);
        objective = FieldOf(map["objective"]);
        limits =
        [
            .. map["constraints"].Items.Select(limit =>
                (limit["name"].Text ?? "", limit["equality"].Flag, FieldOf(limit) ?? throw limit.Damage("has no values"))),
            .. variables.Length == 3 ? variables.Index().SelectMany(BoundsOf) : [],
        ];
    }

    public Legend Legend { get; } = new();

    public string Heading => Wording.List(variables.Select(variable => variable.Name));

    public bool IsSampled => map["objective"]["grid"].Exists || map["constraints"].Items.Any(limit => limit["grid"].Exists);

    public bool HoldsOthers => result.Variables.Count > variables.Length;

    private (double X, double Y) Design => (variables[0].Value, variables[1].Value);

    private string Predicted => IsSampled ? "" : " (predicted)";

    public Markup Draw()
    {
        var losses = objective is null ? null : new Contours((across, up) => result.Worse * objective(across, up));
        var levels = losses is null ? [] : Levels(losses).ConvertAll(level => (Level: level, Outlines: Placed(losses.Above(level))));
        var edges = limits.ConvertAll(limit => Placed(new Contours(limit.Field).Above(0)));
        Legend.Dot("design", "the design");
        plot.Reserve(Design);
        PaintRegions(levels);
        foreach (var (_, outlines) in limits.Zip(edges).Where(pair => !pair.First.IsEquality))
        {
            plot.Area(outlines, "broken");
            Legend.Area("broken wall", $"breaks a constraint{Predicted}");
        }

        levels.ForEach(level => plot.Area(level.Outlines, level.Level == result.Loss ? "allowance" : "contour"));
        DrawLimits(edges);
        DrawPrediction();
        DrawFailures();
        DrawBox();
        DrawRidges();
        foreach (var (level, outlines) in levels.OrderBy(level => level.Level != result.Loss))
        {
            var text = Wording.Signed(result.Worse * level);
            plot.LabelAmong(outlines.SelectMany(outline => outline).Where(IsDefined), text, level == result.Loss ? "good" : "faint");
            Legend.Line("contour", $"change of the objective{Predicted}");
        }

        DrawEvaluated();
        plot.Dots([Design], "design", radius: 4.5);
        return plot.ToSvg($"Map of {Heading}");
    }

    private double Rest(double first, double second) => variables.Sum(variable => variable.Value) - first - second;

    private (double X, double Y) ValueAt(double across, double up) =>
        (double.Lerp(plot.X.Low, plot.X.High, across), double.Lerp(plot.Y.Low, plot.Y.High, up));

    private (double X, double Y) MoveAt(double across, double up) => (ValueAt(across, up).X - Design.X, ValueAt(across, up).Y - Design.Y);

    private double Read(Field field, (double X, double Y) point) => field(plot.X.Share(point.X), plot.Y.Share(point.Y));

    private bool IsDefined((double X, double Y) point) => objective is null || double.IsFinite(Read(objective, point));

    private Field? FieldOf(Node layer) => Fields.Sampled(layer) ?? Fields.Predicted(layer, MoveAt);

    private List<List<(double X, double Y)>> Placed(List<List<(double X, double Y)>> outlines) =>
        outlines.ConvertAll(outline => outline.ConvertAll(place => ValueAt(place.X, place.Y)));

    /// <summary>A triangle's sides are the fractions' least values, so their greatest values cut across it.</summary>
    private IEnumerable<(string, bool, Field)> BoundsOf((int Index, SavedVariable Item) fraction)
    {
        double At(double across, double up) => ValueAt(across, up) is var (x, y) && fraction.Index == 2 ? Rest(x, y) : fraction.Index == 1 ? y : x;
        if (Math.Max(At(0, 0), Math.Max(At(1, 0), At(0, 1))) > fraction.Item.Max + 1e-9)
        {
            yield return ($"{fraction.Item.Name} (max)", false, (across, up) => At(across, up) - fraction.Item.Max);
        }
    }

    /// <summary>Round multiples of the loss, further apart as the objective's range grows; without a loss, even steps.</summary>
    private List<double> Levels(Contours losses)
    {
        var range = Axis.Around(losses.Samples.Where(sample => plot.Holds(ValueAt(sample.Place.X, sample.Place.Y))).Select(sample => sample.Value), spare: 0);
        if (result.Loss is not { } loss)
        {
            var reach = Math.Max(range.High, -range.Low);
            loss = Math.Pow(10, Math.Floor(Math.Log10(reach)) - 1);
        }

        double[] multiples = (Math.Max(range.High, -range.Low) / loss) switch
        {
            <= 6 => [0.5, 1, 2, 3, 4, 5],
            <= 100 => [1, 2, 5, 10, 20, 50],
            <= 1000 => [1, 3, 10, 30, 100, 300],
            _ => [.. Enumerable.Range(0, MostLevels).Select(power => Math.Pow(10, power))],
        };
        return
        [
            .. multiples.SelectMany(multiple => new[] { -multiple * loss, multiple * loss })
                .Where(level => level == result.Loss || (level > range.Low && level < range.High)).Order(),
        ];
    }

    private bool CanAccept => result.IsFeasible && (objective is null || result.Loss is not null);

    private void PaintRegions(List<(double Level, List<List<(double X, double Y)>> Outlines)> levels)
    {
        if (CanAccept && !limits.Exists(limit => limit.IsEquality))
        {
            plot.Block(plot.X.Low, plot.X.High, plot.Y.Low, plot.Y.High, "acceptable");
            Legend.Area("acceptable", $"acceptable{Predicted}");
        }

        foreach (var (level, outlines) in levels.Where(level => level.Level >= (result.Loss ?? 0)))
        {
            plot.Area(outlines, level == result.Loss ? "beyond" : "shade");
        }

        if (result.Loss is not null && objective is not null)
        {
            Legend.Line("allowance", $"the loss is spent{Predicted}");
        }
    }

    private void DrawLimits(List<List<List<(double X, double Y)>>> edges)
    {
        foreach (var (limit, outlines) in limits.Zip(edges))
        {
            plot.Area(outlines, "wall");
            plot.LabelAmong(outlines.SelectMany(outline => outline).Where(IsDefined), limit.Name, "bad");
            if (!limit.IsEquality)
            {
                continue;
            }

            Legend.Line("wall", $"an equality holds{Predicted}");
            if (CanAccept && limits.Count(other => other.IsEquality) == 1)
            {
                outlines.ForEach(outline => plot.Line(outline.Append(outline[0]).Select(point => IsAcceptable(point) ? point : (double.NaN, 0)), "allowed"));
                Legend.Line("allowed", $"acceptable{Predicted}");
            }
        }

        bool IsAcceptable((double X, double Y) point) => plot.Holds(point)
            && (objective is null || result.Worse * Read(objective, point) <= result.Loss)
            && limits.TrueForAll(limit => limit.IsEquality || Read(limit.Field, point) <= 0);
    }

    private void DrawPrediction()
    {
        if (IsSampled && result.Loss is { } loss && Fields.Predicted(map["objective"], MoveAt) is { } predicted)
        {
            plot.Area(Placed(new Contours((across, up) => result.Worse * predicted(across, up)).Above(loss)), "predicted");
            Legend.Line("predicted", "the loss is spent (predicted)");
        }
    }

    private void DrawFailures()
    {
        Field[] fields = [.. limits.Select(limit => limit.Field), .. objective is null ? [] : new[] { objective }];
        var failing = new Contours((across, up) =>
            plot.Holds(ValueAt(across, up)) && Array.Exists(fields, field => !double.IsFinite(field(across, up))) ? 1 : 0).Above(0.5);
        if (failing.Count > 0)
        {
            plot.Area(Placed(failing), "failing");
            Legend.Area("failing", "the model fails in or next to this area");
        }
    }

    private void DrawBox()
    {
        if (variables is [{ Box: { } across }, { Box: { } up }])
        {
            plot.Block(across.Low.Value, across.High.Value, up.Low.Value, up.High.Value, "box-outline");
            Legend.Area("box-outline", "the box");
        }
    }

    private void DrawRidges()
    {
        foreach (var (k, ridge) in result["leeway"]["ridges"].Items.Take(MostRidges).Index())
        {
            var (dx, dy) = (ridge["step"][variables[0].Name].Number ?? 0, ridge["step"][variables[1].Name].Number ?? 0);
            var isChecked = ridge["forward"].Exists && ridge["backward"].Exists;
            var (back, forth) = isChecked ? (ridge["backward"].Number ?? 0, ridge["forward"].Number ?? 0) : (1, 1);
            (double X, double Y)[] line = [.. Enumerable.Range(0, 21).Select(n => double.Lerp(-back, forth, n / 20.0)).Select(t => (Design.X + (t * dx), Design.Y + (t * dy)))];
            var (from, to) = (plot.Pixel(line[0]), plot.Pixel(line[^1]));
            if (double.Hypot(to.X - from.X, to.Y - from.Y) >= ShortestRidge)
            {
                plot.Line(line, isChecked ? "ridge" : "ridge dashed");
                plot.LabelBeside(line.LastOrDefault(plot.Holds), $"ridge {Figures.Of(k + 1)}", "ridge-name");
                Legend.Line(isChecked ? "ridge" : "ridge dashed", isChecked ? "a ridge, as far as the real model allows" : "a ridge (predicted)");
            }
        }
    }

    private void DrawEvaluated()
    {
        if (map["evaluated"].Points is { Length: > 0 } moves)
        {
            plot.Dots(moves.Select(move => (Design.X + move.X, Design.Y + move.Y)), "real", radius: 2.5);
            Legend.Dot("real", "evaluated on the real model");
        }

        if (map["failed"].Points is { Length: > 0 } failures)
        {
            plot.Crosses(failures.Select(move => (Design.X + move.X, Design.Y + move.Y)), "failed");
            Legend.Cross("failed", "failed");
        }
    }
}
