using System.Globalization;
using System.Text.Json;
using Leeway.Analysis.Pictures;

namespace Leeway.Studies.Json;

/// <summary>The numbers behind a report's pictures. Each list of them is on one line, and rounded.</summary>
internal static class PicturesJson
{
    /// <summary>Far finer than a pixel, since slices and maps hold changes from the design and not values.</summary>
    private const string Rounded = "G6";

    /// <summary>The last steps of a search differ in their late digits, and so may the edges of a narrow window.</summary>
    private const string Whole = "R";

    private static readonly string[] Kinds = ["line", "guide", "area", "disc", "mark"];

    public static void Write(Utf8JsonWriter json, Result result)
    {
        if (result.Album is not { } album)
        {
            return;
        }

        json.WriteStartObject("pictures");
        WriteHistory(json, album.History);
        json.List("slices", album.Slices, WriteSlice);
        json.List("maps", album.Maps, WriteMap);
        json.List("drawings", album.Drawings, WriteDrawing);
        json.WriteEndObject();
    }

    private static void WriteHistory(Utf8JsonWriter json, History history)
    {
        json.WriteStartObject("history");
        Row(json, "evaluation", history.Steps.Select(step => (double)step.Evaluation), Whole);
        Row(json, "objective", history.Steps.Select(step => step.Objective), Whole);
        Row(json, "miss", history.Steps.Select(step => step.Miss));
        Row(json, "failed", history.Failed.Select(evaluation => (double)evaluation), Whole);
        json.Strings("reasons", history.Reasons);
        json.WriteEndObject();
    }

    private static void WriteSlice(Utf8JsonWriter json, Slice slice)
    {
        json.WriteString("variable", slice.Variable);
        json.Number("low", slice.Low);
        json.Number("high", slice.High);
        Row(json, "quadratic", slice.Quadratic);
        json.WriteBoolean("sampled", slice.IsSampled);
        Row(json, "move", slice.Samples.Select(sample => sample.Move));
        Row(json, "change", slice.Samples.Select(sample => sample.Change));
    }

    private static void WriteMap(Utf8JsonWriter json, Map map)
    {
        json.Strings("variables", map.Variables);
        Row(json, "low", map.Low, Whole);
        Row(json, "high", map.High, Whole);
        if (map.Objective is { } objective)
        {
            json.WriteStartObject("objective");
            WriteLayer(json, objective);
            json.WriteEndObject();
        }

        json.List("constraints", map.Constraints, (json, constraint) =>
        {
            json.WriteString("name", constraint.Name);
            json.WriteBoolean("equality", constraint.IsEquality);
            json.WriteBoolean("barrier", constraint.IsBarrier);
            WriteLayer(json, constraint.Layer);
        });
        json.WriteNumber("omitted", map.Omitted);
        Row(json, "evaluated", map.Seen.Where(seen => !seen.HasFailed).SelectMany(seen => new[] { seen.X, seen.Y }));
        Row(json, "failed", map.Seen.Where(seen => seen.HasFailed).SelectMany(seen => new[] { seen.X, seen.Y }));
    }

    private static void WriteLayer(Utf8JsonWriter json, Layer layer)
    {
        Row(json, "quadratic", layer.Quadratic);
        Row(json, "grid", layer.Grid);
    }

    private static void WriteDrawing(Utf8JsonWriter json, (string Model, Drawing Drawing) entry)
    {
        json.WriteString("model", entry.Model);
        json.WriteString("title", entry.Drawing.Title);
        json.Strings("axes", [entry.Drawing.XLabel, entry.Drawing.YLabel]);
        json.WriteBoolean("to_scale", entry.Drawing.IsToScale);
        json.List("shapes", entry.Drawing.Shapes, (json, shape) =>
        {
            json.WriteString("kind", Kinds[(int)shape.Kind]);
            json.WriteString("label", shape.Label);
            Row(json, "points", shape.Points.SelectMany(point => new[] { point.X, point.Y }));
            if (shape.Kind == ShapeKind.Disc)
            {
                json.Number("radius", shape.Radius);
            }
        });
    }

    /// <summary>Writes nothing for a list that is null.</summary>
    private static void Row(Utf8JsonWriter json, string name, IEnumerable<double>? values, string format = Rounded)
    {
        if (values is not null)
        {
            var texts = values.Select(
                value => double.IsFinite(value) ? (value + 0.0).ToString(format, CultureInfo.InvariantCulture) : "null");
            json.WritePropertyName(name);
            json.WriteRawValue($"[{string.Join(',', texts)}]");
        }
    }
}
