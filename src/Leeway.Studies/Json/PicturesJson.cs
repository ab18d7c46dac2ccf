using Leeway.Problems;
using Leeway.Results;

namespace Leeway.Studies.Json;

/// <summary>The numbers behind a report's pictures. Each list of them is on one line, and rounded.</summary>
/// <param name="variables">The design, whose variables the slices and maps must name.</param>
internal sealed class PicturesJson(IReadOnlyDictionary<string, double> variables)
{
    /// <summary>Far finer than a pixel, since slices and maps hold changes from the design and not values.</summary>
    private const string Rounded = "G6";

    /// <summary>The last steps of a search differ in their late digits, and so may the edges of a narrow window.</summary>
    private const string Whole = "R";

    /// <summary>A grid is interpolated by cubics, which need this many samples along each side.</summary>
    private const int LeastSide = 4;

    private static readonly string[] Kinds = ["line", "guide", "area", "disc", "mark"];

    public PlotData Pictures(JsonFields json, PlotData? plots) => new(
        json.Object("history", plots?.History, History) ?? new([], [], []),
        [.. json.List("slices", plots?.Slices, Slice)],
        [.. json.List("maps", plots?.Maps, Map)],
        [.. json.List("drawings", plots?.Drawings, (json, entry) =>
            (json.Text("model", entry.Model) ?? "", Drawing(json, entry.Drawing)))]);

    private static History History(JsonFields json, History? history)
    {
        var numbers = json.Row("evaluation", history?.Steps.Select(step => (double)step.Evaluation), Whole) ?? [];
        var objectives = json.Row("objective", history?.Steps.Select(step => step.Objective), Whole, numbers.Length);
        var misses = json.Row("miss", history?.Steps.Select(step => step.Miss), Rounded, numbers.Length);
        return new(
            [.. numbers.Select((number, k) => new HistoryEntry((int)number, objectives[k], misses[k]))],
            [.. json.Row("failed", history?.Failed.Select(number => (double)number), Whole)?.Select(number => (int)number) ?? []],
            [.. json.Texts("reasons", history?.Reasons)]);
    }

    private Slice Slice(JsonFields json, Slice? slice)
    {
        var variable = json.Text("variable", slice?.Variable) ?? "";
        json.Require("variable", variables.ContainsKey(variable), "is not a variable");
        var (low, high) = (Required("low", slice?.Low), Required("high", slice?.High));
        var (quadratic, isSampled) = (Quadratic(json, slice?.Quadratic, terms: 2), json.Flag("sampled", slice?.IsSampled));
        var moves = json.Row("move", slice?.Samples.Select(sample => sample.Move), Rounded) ?? [];
        var changes = json.Row("change", slice?.Samples.Select(sample => sample.Change), Rounded, moves.Length);
        return new(variable, low, high, quadratic, [.. moves.Zip(changes)], isSampled);

        double Required(string key, double? value)
        {
            json.Require(key, json.Has(key, true), "is missing");
            return json.Number(key, value) ?? 0;
        }
    }

    private Map Map(JsonFields json, Map? map)
    {
        var names = json.Texts("variables", map?.Variables);
        json.Require("variables", names.Length is 2 or 3, "should name two or three variables");
        json.Require("variables", names.All(variables.ContainsKey), "names something that is not a variable");
        var (low, high) = (json.Row("low", map?.Low, Whole, 2), json.Row("high", map?.High, Whole, 2));
        json.Require("high", high[0] > low[0] && high[1] > low[1], "should be above low");
        return new(names, low, high)
        {
            Objective = json.Optional("objective", map?.Objective, Layer),
            Constraints = [.. json.List("constraints", map?.Constraints, Constraint)],
            Omitted = json.Count("omitted", map?.Omitted),
            Seen = [.. Seen("evaluated", hasFailed: false), .. Seen("failed", hasFailed: true)],
        };

        IEnumerable<(double, double, bool)> Seen(string key, bool hasFailed) =>
            Points(json, key, map?.Seen.Where(seen => seen.HasFailed == hasFailed).Select(seen => (seen.X, seen.Y)))
                .Select(point => (point.X, point.Y, hasFailed));
    }

    private static MappedLimit Constraint(JsonFields json, MappedLimit? limit)
    {
        var found = new MappedLimit(
            json.Text("name", limit?.Name) ?? "", json.Flag("equality", limit?.IsEquality),
            json.Flag("barrier", limit?.IsBarrier), Layer(json, limit?.Layer));
        json.Require("grid", (found.Layer.Grid ?? found.Layer.Quadratic) is not null, "is missing, and so is the quadratic");
        return found;
    }

    private static Layer Layer(JsonFields json, Layer? layer)
    {
        var (quadratic, grid) = (Quadratic(json, layer?.Quadratic, terms: 6), json.Row("grid", layer?.Grid, Rounded));
        var side = Math.Sqrt(grid?.Length ?? 0);
        json.Require("grid", grid is null || (side >= LeastSide && double.IsInteger(side)), "should hold a square of numbers");
        return new(quadratic, grid);
    }

    private static Drawing Drawing(JsonFields json, Drawing? drawing)
    {
        var title = json.Text("title", drawing?.Title) ?? "";
        var axes = json.Texts("axes", drawing is null ? null : [drawing.XLabel, drawing.YLabel]);
        return new(
            title, axes.ElementAtOrDefault(0) ?? "", axes.ElementAtOrDefault(1) ?? "", json.Flag("to_scale", drawing?.IsToScale),
            [.. json.List<Shape?>("shapes", drawing?.Shapes, Shape).OfType<Shape>()]);
    }

    /// <summary>Null for a kind of shape that a later version adds.</summary>
    private static Shape? Shape(JsonFields json, Shape? shape) =>
        json.Word("kind", shape?.Kind, kind => Kinds[(int)kind]) is not { } known ? null : new(
            known, json.Text("label", shape?.Label) ?? "", Points(json, "points", shape?.Points),
            known == ShapeKind.Disc ? json.Number("radius", shape?.Radius) ?? 0 : 0);

    private static double[]? Quadratic(JsonFields json, double[]? values, int terms) =>
        json.Has("quadratic", values is not null) ? json.Row("quadratic", values, Rounded, terms) : null;

    /// <summary>A list in which each two numbers are a point.</summary>
    private static (double X, double Y)[] Points(JsonFields json, string key, IEnumerable<(double X, double Y)>? points)
    {
        var row = json.Row(key, points?.SelectMany(point => new[] { point.X, point.Y }), Rounded) ?? [];
        json.Require(key, row.Length % 2 == 0, "should hold pairs of numbers");
        return [.. row.Chunk(2).Select(pair => (pair[0], pair[1]))];
    }
}
