using Leeway.Studies.BuiltIns;

namespace Leeway.Cli.BuiltIns;

internal static class RocketModels
{
    public static IEnumerable<BuiltIn> All => [new RocketBuiltIn(), new NuclearEngineBuiltIn()];
}
