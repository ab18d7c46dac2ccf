using Leeway.Studies.BuiltIns;

namespace Leeway.Cli.BuiltIns;

/// <summary>The built-in models.</summary>
internal static class Catalogue
{
    public static IReadOnlyList<BuiltIn> All =>
        [.. RocketModels.All, .. FlightModels.All, .. PropellerModels.All, new FrameBuiltIn()];
}
