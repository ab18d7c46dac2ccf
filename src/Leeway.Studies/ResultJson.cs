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
    internal const int Format = 1;

    /// <summary>The result of a run.</summary>
    public static string ToJson(this Result result) => Document(json => RunJson.Map(new FieldWriter(json), result));

    /// <summary>One design, evaluated once.</summary>
    public static string ToJson(this Evaluated design) => Document(writer =>
    {
        var json = new FieldWriter(writer);
        json.Text("failure", design.Failure);
        json.Number("objective", design.Objective);
        json.Numbers("variables", design.Variables);
        ListedJson.ChoicesIfAny(json, design.Choices);
        json.Numbers("outputs", design.Outputs);
        RunJson.Constraints(json, design.Constraints);
        json.Texts("notes", design.Notes);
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
