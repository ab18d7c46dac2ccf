using Leeway.Studies.BuiltIns;

namespace Leeway.Cli.BuiltIns;

internal static class FlightModels
{
    public static IEnumerable<BuiltIn> All => [new LunarFlybyBuiltIn(), new LunarMissionBuiltIn(), new EscapeBuiltIn()];
}
