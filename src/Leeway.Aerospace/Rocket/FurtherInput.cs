using Leeway.Aerospace.Rocket.Nozzle;
using static System.FormattableString;

namespace Leeway.Aerospace.Rocket;

/// <summary>An input that the model has only if its options give a value for it.</summary>
/// <param name="Name">As in studies.</param>
/// <param name="Of">Its value in the options.</param>
/// <param name="With">The options with another value.</param>
/// <param name="Least">Its lowest value.</param>
/// <param name="Most">Its highest.</param>
internal sealed record FurtherInput(
    string Name, Func<RocketOptions, double?> Of, Func<RocketOptions, double, RocketOptions> With, double Least, double Most)
{
    private const double MostPressure = RocketPerformance.MostPressure, LeastPressure = RocketPerformance.LeastPressure;

    private static readonly FurtherInput[] All =
    [
        new("contraction_ratio", o => o.ContractionRatio, (o, x) => o with { ContractionRatio = x }, 1, Subsonic.Widest),
        new("mass_flux", o => o.MassFlux, (o, x) => o with { MassFlux = x }, 1e-3, 1e10),
        new("subsonic_area_ratio", o => o.SubsonicAreaRatio, (o, x) => o with { SubsonicAreaRatio = x }, 1, Subsonic.Widest),
        new("freeze_area_ratio", o => o.FreezeAreaRatio, (o, x) => o with { FreezeAreaRatio = x }, 1, 1e10),
        new("freeze_pressure", o => o.FreezePressure, (o, x) => o with { FreezePressure = x }, LeastPressure, MostPressure),
        new("ambient_pressure", o => o.AmbientPressure, (o, x) => o with { AmbientPressure = x }, 0, MostPressure),
    ];

    /// <summary>Those that the options give values for.</summary>
    public static FurtherInput[] In(RocketOptions options) => Array.FindAll(All, input => input.Of(options) is not null);

    /// <summary>Why its value in the options cannot be used, or null.</summary>
    public string? Refusal(RocketOptions options) => Of(options) is var value && value >= Least && value <= Most
        ? null
        : Invariant($"{Name} must be from {Least:G6} to {Most:G6}, but is {value:G6}");
}
