using System.Text.Json;
using Leeway.Studies.Readers;

namespace Leeway.Studies.Json;

/// <summary>What iterative models cost, under any method, and how the one-shot method went.</summary>
internal static class OneShotJson
{
    public static void Write(Utf8JsonWriter json, Result result)
    {
        if (result.SolverCost is { } cost)
        {
            json.WriteStartObject("solver_cost");
            json.WriteNumber("iterations", cost.Iterations);
            json.Number("iterations_per_analysis", cost.IterationsPerAnalysis);
            json.WriteBoolean("estimated", cost.IsEstimate);
            json.Number("search", cost.Search);
            json.Number("analysis", cost.Analysis);
            json.WriteEndObject();
        }

        if (result.OneShot is { } oneShot)
        {
            json.WriteStartObject("one_shot");
            WriteFields(json, oneShot, result.SolverCost);
            json.WriteEndObject();
        }
    }

    private static void WriteFields(Utf8JsonWriter json, OneShotResult oneShot, SolverCost? cost)
    {
        json.WriteString("rotation", OneShotReader.Rotations[oneShot.Rotation]);
        json.WriteNumber("solutions", oneShot.Solutions);
        json.WriteNumber("updates", oneShot.Updates);
        json.WriteNumber("interval", oneShot.Interval);
        json.WriteNumber("recoveries", oneShot.Recoveries);
        json.WriteBoolean("checked", oneShot.WasChecked);
        json.WriteBoolean("finished_by_sqp", oneShot.WasFinishedBySqp);

        json.WriteStartObject("cost");
        json.Number("analyses", cost?.Search);
        json.Number("march", oneShot.MarchCost);
        json.Number("settling", oneShot.SettlingCost);
        json.Number("check", oneShot.CheckCost);
        json.WriteEndObject();

        json.WriteStartArray("history");
        foreach (var step in oneShot.History)
        {
            json.WriteStartObject();
            json.WriteNumber("iteration", step.Iteration);
            json.Number("residual", step.Residual);
            json.Number("objective", step.Objective);
            json.Numbers("variables", step.Variables);
            json.Numbers("outputs", step.Outputs);
            json.WriteEndObject();
        }

        json.WriteEndArray();
    }
}
