namespace Leeway.Aerospace.Nuclear;

/// <summary>What the designer of a nuclear rocket engine chooses, in SI units. The defaults are Logan's.</summary>
/// <param name="Power">The reactor's thermal power, in W.</param>
/// <param name="PowerDensity">That power over the volume of the core, in W/m³.</param>
/// <param name="LengthToDiameter">The shape of the core, which is a cylinder.</param>
/// <param name="TemperatureLimit">In K: the hottest that the core's material may be.</param>
/// <param name="ChamberPressure">In Pa, between the core and the nozzle.</param>
/// <param name="AreaRatio">The nozzle's exit area over its throat's.</param>
public readonly record struct EngineDesign(
    double Power,
    double PowerDensity,
    double LengthToDiameter,
    double TemperatureLimit = 3000,
    double ChamberPressure = 3e6,
    double AreaRatio = 100);
