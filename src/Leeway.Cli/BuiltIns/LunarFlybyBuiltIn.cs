using Leeway.Aerospace.Lunar;
using Leeway.Studies.BuiltIns;
using Leeway.Studies.Toml;

namespace Leeway.Cli.BuiltIns;

/// <summary>Offers <see cref="LunarFlyby"/> to studies.</summary>
internal sealed class LunarFlybyBuiltIn : BuiltIn
{
    public override string Name => "lunar-flyby";

    public override string Summary => "A flight from a parking orbit round the Moon and back, with an optional mid-course burn.";

    public override IReadOnlyList<Quantity> Inputs =>
    [
        new("injection_dv", "m/s", "injection burn, along the parking orbit"),
        new("injection_dv_normal", "m/s", "injection burn, along the orbit's angular momentum", 0),
        new("injection_angle", "deg", "from the ascending node to the burn"),
        new("node", "deg", "from the Moon's direction at injection to the ascending node"),
        new("inclination", "deg", "of the parking orbit to the Moon's"),
        new("parking_altitude", "km", "height of the circular parking orbit", 185),
        new("correction_time", "h", "from injection to the mid-course burn", 24),
        new("correction_dv", "m/s", "mid-course burn, along the velocity", 0),
        new("correction_dv_normal", "m/s", "mid-course burn, along the angular momentum", 0),
        new("correction_dv_outward", "m/s", "mid-course burn, across both and away from the Earth", 0),
    ];

    public override IReadOnlyList<Quantity> Outputs =>
    [
        new("perilune_altitude", "km", "height above the Moon at the closest approach"),
        new("perilune_time", "h", "from injection to the closest approach"),
        new("perilune_latitude", "deg", "of the closest approach, from the Moon's orbital plane"),
        new("return_perigee_altitude", "km", "height above the Earth of the perigee on return"),
        new("return_time", "h", "from injection to that perigee"),
    ];

    public override Model Create(Entry entry, Dictionary<string, Entry> formulas) => new LunarFlyby();
}
