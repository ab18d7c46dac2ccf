using Leeway.Aerospace.Propellers;
using Leeway.Studies.BuiltIns;
using Leeway.Studies.Toml;

namespace Leeway.Cli.BuiltIns;

internal sealed class PropellerBuiltIn : RotorBuiltIn
{
    public override string Name => "propeller";

    public override string Summary => "A propeller's thrust, power and efficiency, by blade elements with tip loss.";

    public override IReadOnlyList<Quantity> Settings =>
    [
        BladeCount,
        new("geometry", "", "a file with a table of r/R, c/R and beta"),
        new("polar", "", "a file with a table of alpha, cl and cd"),
    ];

    public override IReadOnlyList<Quantity> Inputs => [AdvanceRatio, .. TwistInputs];

    public override IReadOnlyList<Quantity> Outputs => [.. Coefficients, Overrun];

    public override Model Create(Entry entry, Dictionary<string, Entry> formulas) => new Propeller(
        Blades(entry),
        ReadTable(entry.Required("geometry", "\"blade.csv\""), Blade.Parse),
        ReadTable(entry.Required("polar", "\"polar.csv\""), Polar.Parse));
}
