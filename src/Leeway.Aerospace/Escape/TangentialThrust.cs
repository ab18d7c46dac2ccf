using System.Runtime.CompilerServices;
using Leeway.Aerospace.Integration;

namespace Leeway.Aerospace.Escape;

/// <summary>The Earth's gravity and a steady thrust along the velocity: r'' = -mu r/|r|³ + F/(m0 - q t) v/|v|.</summary>
internal sealed class TangentialThrust(Departure departure) : IForces
{
    /// <summary>F/m0, in km/s².</summary>
    private readonly double firstAcceleration = departure.Thrust / departure.InitialMass / 1000;

    /// <summary>q/m0, the share of the initial mass that is spent each second.</summary>
    private readonly double spending = departure.MassFlow / departure.InitialMass;

    private readonly RadialSeries pull = new(3);
    private readonly RadialSeries heading = new(1);
    private Vector push;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Vector Term(int k, double time, ReadOnlySpan<Vector> position, ReadOnlySpan<Vector> velocity)
    {
        // The mass is linear in time, so matching terms in mass × push = F × heading brings in only the previous term.
        var carried = k == 0 ? default : spending * push;
        push = 1 / (1 - spending * time) * (firstAcceleration * heading.Term(k, velocity) + carried);
        return push - Earth.Gravity * pull.Term(k, position);
    }
}
