using Leeway.Aerospace.Integration;

namespace Leeway.Aerospace.Lunar;

/// <summary>A mid-course impulse, on axes set by the motion about the Earth just before it. The default is no impulse.</summary>
/// <param name="Time">Hours from injection.</param>
/// <param name="Dv">Along the velocity, in m/s.</param>
/// <param name="DvNormal">Along the angular momentum, in m/s.</param>
/// <param name="DvOutward">At right angles to both, on the side away from the Earth, in m/s.</param>
public readonly record struct Correction(double Time, double Dv, double DvNormal, double DvOutward)
{
    internal bool IsNil => Dv == 0 && DvNormal == 0 && DvOutward == 0;

    internal State Apply(State craft)
    {
        var along = craft.Velocity.Unit();
        var normal = craft.Position.Cross(along).Unit();
        var change = Dv * along + DvNormal * normal + DvOutward * along.Cross(normal);
        return craft with { Velocity = craft.Velocity + 1e-3 * change };
    }
}
