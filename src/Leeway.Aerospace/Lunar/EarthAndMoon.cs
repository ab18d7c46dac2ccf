using System.Runtime.CompilerServices;
using Leeway.Aerospace.Integration;

namespace Leeway.Aerospace.Lunar;

/// <summary>
/// The circular restricted three-body problem, seen from the Earth's centre without rotation. With the Moon at m and s = r - m,
/// r'' = -muE r/|r|³ - muM s/|s|³ - muM m/D³. The last term is the Earth's own fall towards the Moon.
/// </summary>
internal sealed class EarthAndMoon : IForces
{
    /// <summary>GM, in km³/s².</summary>
    public const double MoonGravity = 4902.800066;

    /// <summary>In km.</summary>
    public const double MoonRadius = 1737.4;

    /// <summary>In km.</summary>
    public const double Distance = 384400;

    private const double DistanceCubed = Distance * Distance * Distance;

    /// <summary>In radians a second.</summary>
    private static readonly double MeanMotion = Math.Sqrt((Earth.Gravity + MoonGravity) / DistanceCubed);

    private readonly RadialSeries earthPull = new(3);
    private readonly RadialSeries moonPull = new(3);
    private readonly Vector[] fromMoon = new Vector[TaylorIntegrator.FullOrder];
    private Vector moonTerm;

    public static State Moon(double time)
    {
        var (sin, cos) = Math.SinCos(MeanMotion * time);
        var position = new Vector(Distance * cos, Distance * sin, 0);
        return new State(time, position, Rate(position));
    }

    /// <summary>A state as seen from the Moon's centre.</summary>
    public static State FromMoon(State craft)
    {
        var moon = Moon(craft.Time);
        return new State(craft.Time, craft.Position - moon.Position, craft.Velocity - moon.Velocity);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Vector Term(int k, double time, ReadOnlySpan<Vector> position, ReadOnlySpan<Vector> velocity)
    {
        moonTerm = k == 0 ? Moon(time).Position : 1.0 / k * Rate(moonTerm);
        fromMoon[k] = position[k] - moonTerm;
        return -Earth.Gravity * earthPull.Term(k, position)
            - MoonGravity * (moonPull.Term(k, fromMoon) + 1 / DistanceCubed * moonTerm);
    }

    /// <summary>The rate of change of a vector that turns with the Moon.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector Rate(Vector turning) => MeanMotion * new Vector(-turning.Y, turning.X, 0);
}
