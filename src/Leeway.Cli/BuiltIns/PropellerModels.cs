using Leeway.Studies.BuiltIns;

namespace Leeway.Cli.BuiltIns;

internal static class PropellerModels
{
    public static IEnumerable<BuiltIn> All => [new PropellerBuiltIn(), new PropfanBuiltIn()];
}
