using System.Buffers;
using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;
using Leeway.Studies.Json;

namespace Leeway.Studies;

/// <summary>Results as the JSON that <c>leeway --json</c> prints.</summary>
public static class ResultJson
{
    /// <summary>Raised only when a field changes its meaning or goes; new fields leave it as it is.</summary>
    private const int Format = 1;

    /// <summary>The result of a run.</summary>
    public static string ToJson(this Result result) => Document(json =>
    {
        VerdictJson.Write(json, result);
        json.Number("objective", result.Objective);
        json.Numbers("variables", result.Variables);
        json.Numbers("outputs", result.Outputs);
        ConstraintsJson.Write(json, result.Constraints);
        BoundsJson.Write(json, result.Bounds);
        ConflictJson.Write(json, result);
        OptimaJson.Write(json, result.Optima);
        EvaluationsJson.Write(json, result.Evaluations);
        SensitivityJson.Write(json, result.Sensitivity);
        VariableMetricJson.Write(json, result.PenaltyRounds);
        MultilevelJson.Write(json, result.Multilevel);
        TargetingJson.Write(json, result.Targeting);
        LeewayJson.Write(json, result);
        OneShotJson.Write(json, result);
        json.Strings("notes", result.Notes);
        StudyJson.Write(json, result);
        PicturesJson.Write(json, result);
    });

    /// <summary>One design, evaluated once.</summary>
    public static string ToJson(this Evaluated design) => Document(json =>
    {
        json.WriteString("failure", design.Failure);
        json.Number("objective", design.Objective);
        json.Numbers("variables", design.Variables);
        json.Numbers("outputs", design.Outputs);
        ConstraintsJson.Write(json, design.Constraints);
        json.Strings("notes", design.Notes);
    });

    internal static string Document(Action<Utf8JsonWriter> writeFields, int format = Format)
    {
        // The relaxed encoder leaves "<=" and quotes in messages readable. It still escapes control codes.
        var options = new JsonWriterOptions
        {
            Indented = true,
            NewLine = "\n",
            Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
        };
        var bytes = new ArrayBufferWriter<byte>();
        using (var json = new Utf8JsonWriter(bytes, options))
        {
            json.WriteStartObject();
            json.WriteNumber("format", format);
            writeFields(json);
            json.WriteEndObject();
        }

        return Encoding.UTF8.GetString(bytes.WrittenSpan);
    }
}
