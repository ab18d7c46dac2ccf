using System.Text.Json;

namespace Leeway.Studies.Json;

/// <summary>The block <c>multilevel</c>: each cycle, and each subsystem with its history.</summary>
internal static class MultilevelJson
{
    public static void Write(Utf8JsonWriter json, MultilevelResult? result)
    {
        if (result is null)
        {
            return;
        }

        json.WriteStartObject("multilevel");
        json.WriteString("limiting", result.Limiting);
        json.List("cycles", result.Cycles, (_, cycle) =>
        {
            json.Number("objective", cycle.Objective);
            json.Number("violation", cycle.Violation);
            json.Number("move_limit", cycle.MoveLimit);
        });
        json.Objects("subsystems", result.Subsystems, WriteSubsystem);
        json.WriteEndObject();
    }

    private static void WriteSubsystem(Utf8JsonWriter json, SubsystemResult subsystem)
    {
        json.Number("price", subsystem.Price);
        json.Strings("binding", subsystem.Binding);
        json.Numbers("asks", subsystem.Asks);
        json.List("history", subsystem.History, (_, cycle) =>
        {
            json.Number("cumulative", cycle.Cumulative);
            json.WriteBoolean("reached", cycle.Reached);
            json.WriteBoolean("late", cycle.Late);
        });
    }
}
