using System.Text.Json;
using Leeway.Studies;
using Leeway.Studies.Json;

namespace Leeway.Cli.Sweep;

/// <summary>A sweep as the JSON that <c>--json</c> prints.</summary>
internal static class SweepJson
{
    /// <summary>Raised only when a field changes its meaning or goes.</summary>
    private const int Format = 1;

    public static string Of(SweepResult sweep) => ResultJson.Document(json => Write(json, sweep), Format);

    private static void Write(Utf8JsonWriter json, SweepResult sweep)
    {
        json.WriteString("sweep", sweep.Optimises ? "run" : "eval");
        json.WriteBoolean("complete", sweep.IsComplete);
        json.WriteStartObject("over");
        foreach (var axis in sweep.Grid.Axes)
        {
            json.WriteStartArray(axis.Name);
            axis.Values.ToList().ForEach(json.WriteNumberValue);
            json.WriteEndArray();
        }

        json.WriteEndObject();
        json.List("points", sweep.Points, (_, point) => WritePoint(json, sweep.Grid, point));
        json.List("changes", sweep.Changes, (_, change) =>
        {
            json.WriteNumber("from", change.From.Number);
            json.WriteNumber("to", change.To.Number);
            json.Strings("added", change.Added);
            json.Strings("removed", change.Removed);
        });
        json.Strings("notes", sweep.Notes);
    }

    private static void WritePoint(Utf8JsonWriter json, Grid grid, SweepPoint point)
    {
        json.WriteNumber("point", point.Number);
        json.Numbers("at", grid.At(point.Index).ToDictionary());
        json.WriteString("status", Words.Of(point.Status));
        json.WriteString("stop", point.Stop is { } stop ? Words.Of(stop) : null);
        json.WriteString("message", point.Message);
        json.Number("started_from", point.StartedFrom);
        json.Number("objective", point.Design.Objective);
        json.Numbers("variables", point.Design.Variables);
        json.Numbers("outputs", point.Design.Outputs);
        ConstraintsJson.Write(json, point.Design.Constraints);
        BoundsJson.Write(json, point.Bounds);
        json.Strings("binding", point.Binding);
        json.Strings("broken", point.Broken);
        json.WriteNumber("evaluations", point.Evaluations);
        json.Strings("notes", point.Design.Notes);
    }
}
