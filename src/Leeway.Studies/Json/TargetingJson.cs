using System.Diagnostics;
using System.Text.Json;

namespace Leeway.Studies.Json;

/// <summary>The course of the method "targeting": each window's value, the mode and the locks at every iteration.</summary>
internal static class TargetingJson
{
    public static void Write(Utf8JsonWriter json, TargetingResult? targeting)
    {
        if (targeting is null)
        {
            return;
        }

        json.WriteStartObject("targeting");
        json.Numbers("misses", targeting.Misses);
        json.WriteStartArray("history");
        foreach (var step in targeting.History)
        {
            WriteStep(json, step);
        }

        json.WriteEndArray();
        json.WriteEndObject();
    }

    private static void WriteStep(Utf8JsonWriter json, TargetingStep step)
    {
        json.WriteStartObject();
        json.WriteString("mode", step.Mode switch
        {
            TargetingMode.Select => "select",
            TargetingMode.Optimize => "optimize",
            TargetingMode.Refine => "refine",
            _ => throw new UnreachableException(),
        });
        json.WriteNumber("guess", step.Guess);
        json.WriteNumber("iteration", step.Iteration);
        json.WriteNumber("evaluations", step.Evaluations);
        json.Number("lambda", step.Lambda);
        json.Number("objective", step.Objective);
        json.Numbers("variables", step.Variables);
        json.Numbers("values", step.Values);
        WriteLimits(json, "moving", step.Moving);
        WriteLimits(json, "locked", step.Locked);
        WriteLimits(json, "unlocking", step.Unlocking);
        json.WriteEndObject();
    }

    private static void WriteLimits(Utf8JsonWriter json, string name, IReadOnlyDictionary<string, BoundSide> limits)
    {
        json.WriteStartObject(name);
        foreach (var (constraint, side) in limits)
        {
            json.WriteString(constraint, Words.Of(side));
        }

        json.WriteEndObject();
    }
}
