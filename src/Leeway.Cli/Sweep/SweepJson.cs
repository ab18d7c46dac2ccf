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

    private static void Write(Utf8JsonWriter writer, SweepResult sweep)
    {
        var json = new FieldWriter(writer);
        json.Text("sweep", sweep.Optimises ? "run" : "eval");
        json.Flag("complete", sweep.IsComplete);
        writer.WriteStartObject("over");
        foreach (var axis in sweep.Grid.Axes)
        {
            writer.WriteStartArray(axis.Name);
            axis.Values.ToList().ForEach(writer.WriteNumberValue);
            writer.WriteEndArray();
        }

        writer.WriteEndObject();
        json.Each("points", sweep.Points, point => WritePoint(json, sweep.Grid, point));
        json.Each("changes", sweep.Changes, change =>
        {
            json.Count("from", change.From.Number);
            json.Count("to", change.To.Number);
            json.Texts("added", change.Added);
            json.Texts("removed", change.Removed);
        });
        json.Texts("notes", sweep.Notes);
    }

    private static void WritePoint(FieldWriter json, Grid grid, SweepPoint point)
    {
        json.Count("point", point.Number);
        json.Numbers("at", grid.At(point.Index).ToDictionary());
        json.Text("status", Words.Of(point.Status));
        json.Text("stop", point.Stop is { } stop ? Words.Of(stop) : null);
        json.Text("message", point.Message);
        json.Number("started_from", point.StartedFrom);
        json.Number("objective", point.Design.Objective);
        json.Numbers("variables", point.Design.Variables);
        ListedJson.ChoicesIfAny(json, point.Design.Choices);
        json.Numbers("outputs", point.Design.Outputs);
        RunJson.Constraints(json, point.Design.Constraints);
        RunJson.Bounds(json, point.Bounds);
        json.Texts("binding", point.Binding);
        json.Texts("broken", point.Broken);
        json.Count("evaluations", point.Evaluations);
        json.Texts("notes", point.Design.Notes);
    }
}
