using Leeway.Aerospace.Escape;
using Leeway.Studies.BuiltIns;
using Leeway.Studies.Toml;

namespace Leeway.Cli.BuiltIns;

/// <summary>Offers <see cref="EscapeBurn"/> to studies.</summary>
internal sealed class EscapeBuiltIn : BuiltIn
{
    public override string Name => "escape";

    public override string Summary => "A burn of finite thrust from a circular orbit to a given excess speed.";

    public override IReadOnlyList<Quantity> Inputs =>
    [
        new("thrust", "N", "steady, along the velocity"),
        new("mass_flow", "kg/s", "propellant spent each second"),
        new("initial_mass", "kg", "the whole craft at ignition"),
        new("altitude", "m", "height of the circular orbit"),
        new("excess_speed", "m/s", "speed left far from the Earth"),
    ];

    public override IReadOnlyList<Quantity> Outputs =>
    [
        new("burn_time", "s", "from ignition to cutoff"),
        new("propellant_mass", "kg", "spent in that time"),
    ];

    public override Model Create(Entry entry, Dictionary<string, Entry> formulas) => new EscapeBurn();
}
