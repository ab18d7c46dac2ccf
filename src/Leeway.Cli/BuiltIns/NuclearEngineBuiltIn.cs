using Leeway.Aerospace.Nuclear;
using Leeway.Studies.BuiltIns;
using Leeway.Studies.Toml;

namespace Leeway.Cli.BuiltIns;

/// <summary>Offers <see cref="NuclearEngine"/> to studies.</summary>
internal sealed class NuclearEngineBuiltIn : BuiltIn
{
    public override string Name => "nuclear-engine";

    public override string Summary => "An estimate of the thrust, flow and mass of a solid-core nuclear rocket engine.";

    public override IReadOnlyList<Quantity> Settings =>
        [new("film_drop", "", "true counts the drop in temperature from the channels' walls to the gas; false by default")];

    public override IReadOnlyList<Quantity> Inputs =>
    [
        new("power", "W", "the reactor's thermal power"),
        new("power_density", "W/m3", "that power over the core's volume"),
        new("length_to_diameter", "", "the shape of the core"),
        new("temperature_limit", "K", "the hottest that the core's material may be", 3000),
        new("chamber_pressure", "Pa", "between the core and the nozzle", 3e6),
        new("area_ratio", "", "the nozzle's exit area over its throat's", 100),
    ];

    public override IReadOnlyList<Quantity> Outputs =>
    [
        new("thrust", "N", "in a vacuum"),
        new("mass_flow", "kg/s", "of hydrogen, the turbine's share included"),
        new("mass", "kg", "of the engine, with no shield and no tanks"),
        new("isp", "s", "thrust over the weight of the whole flow"),
        new("gas_temperature", "K", "as the hydrogen leaves the core"),
        new("pressure_loss", "Pa", "along the core"),
        new("core_diameter", "m", "of the core"),
        new("core_length", "m", "of the core"),
    ];

    public override Model Create(Entry entry, Dictionary<string, Entry> formulas) =>
        new NuclearEngine { HasFilmDrop = entry.AsTable()["film_drop"]?.AsBoolean() ?? false };
}
