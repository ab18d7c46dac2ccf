using System.Text.Json;
using Leeway.Analysis.Pictures;
using Leeway.Problems;

namespace Leeway.Studies.Json;

/// <summary>
/// What was asked, as far as a reader of the result needs it: the title, the goal, bounds, units and parameters.
/// </summary>
internal static class StudyJson
{
    public static void Write(Utf8JsonWriter json, Result result)
    {
        if (result.Statement is not { } study)
        {
            return;
        }

        json.WriteStartObject("study");
        json.WriteString("title", study.Title);
        json.WriteString("goal", study.Goal switch { Goal.Minimize => "minimize", Goal.Maximize => "maximize", _ => null });
        json.WriteString("objective", study.Objective);
        json.Objects("variables", study.Variables, WriteFields);
        json.Numbers("parameters", study.Parameters);
        json.WriteStartObject("mixtures");
        foreach (var mixture in study.Mixtures)
        {
            json.Strings(mixture.Key, mixture.Value);
        }

        json.WriteEndObject();
        json.WriteEndObject();
    }

    private static void WriteFields(Utf8JsonWriter json, StatedVariable variable)
    {
        json.Number("start", variable.Start);
        json.Number("min", variable.Min);
        json.Number("max", variable.Max);
        json.WriteString("unit", variable.Unit);
    }
}
