namespace Leeway.Aerospace.Escape;

/// <summary>A craft in a circular orbit, its engine, and the speed at which it is to leave the Earth.</summary>
/// <param name="Thrust">In N.</param>
/// <param name="MassFlow">In kg/s.</param>
/// <param name="InitialMass">In kg.</param>
/// <param name="Altitude">Of the orbit, in m.</param>
/// <param name="ExcessSpeed">The speed left far from the Earth, in m/s. With 0 the craft only just escapes.</param>
public readonly record struct Departure(double Thrust, double MassFlow, double InitialMass, double Altitude, double ExcessSpeed);
