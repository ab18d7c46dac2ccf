using System.Runtime.CompilerServices;
using Leeway.Aerospace.Integration;
using Leeway.Aerospace.Lunar;
using Leeway.Aerospace.Missions.Ephemerides;

namespace Leeway.Aerospace.Missions;

/// <summary>The pull of the oblate Earth, the Moon and the Sun on a craft, seen from the Earth's centre.</summary>
internal sealed class Gravitation(Almanac almanac) : IForces
{
    /// <summary>GM, in km³/s².</summary>
    public const double SunGravity = 1.32712440018e11;

    /// <summary>The Earth's second zonal harmonic.</summary>
    public const double J2 = 1.08262668e-3;

    private const double Oblateness = 1.5 * J2 * Earth.Gravity * Earth.Radius * Earth.Radius;

    private readonly ThirdBody moon = new(almanac.Moon, EarthAndMoon.MoonGravity), sun = new(almanac.Sun, SunGravity);
    private readonly RadialSeries overCube = new(3), overFifth = new(5), overSeventh = new(7);
    private readonly double[] north = new double[TaylorIntegrator.FullOrder];
    private readonly double[] northSquared = new double[TaylorIntegrator.FullOrder];
    private readonly Vector[] seventh = new Vector[TaylorIntegrator.FullOrder];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Vector Term(int k, double time, ReadOnlySpan<Vector> position, ReadOnlySpan<Vector> velocity) =>
        (-Earth.Gravity * overCube.Term(k, position)) + Bulge(k, position)
        + moon.Term(k, time, position) + sun.Term(k, time, position);

    /// <summary>With the pole p and z = r·p, this is -(3/2) J2 μ R² (r/|r|⁵ + 2 z p/|r|⁵ - 5 z² r/|r|⁷).</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Vector Bulge(int k, ReadOnlySpan<Vector> position)
    {
        var (pole, fifth, product) = (almanac.Pole, overFifth.Term(k, position), default(Vector));
        (north[k], northSquared[k], seventh[k]) = (pole.Dot(position[k]), 0, overSeventh.Term(k, position));
        for (var j = 0; j <= k; j++)
        {
            northSquared[k] += north[j] * north[k - j];
        }

        for (var j = 0; j <= k; j++)
        {
            product += northSquared[j] * seventh[k - j];
        }

        return -Oblateness * (fifth + (2 * fifth.Dot(pole) * pole) - (5 * product));
    }

    /// <summary>A point mass's pull on the craft, less its pull on the Earth.</summary>
    private sealed class ThirdBody(Ephemeris ephemeris, double gravity)
    {
        private readonly Vector[] place = new Vector[TaylorIntegrator.FullOrder], offset = new Vector[TaylorIntegrator.FullOrder];
        private readonly RadialSeries onCraft = new(3), onEarth = new(3);

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public Vector Term(int k, double time, ReadOnlySpan<Vector> position)
        {
            if (k == 0)
            {
                ephemeris.Expand(time, place.AsSpan(0, Ephemeris.Terms));
            }

            offset[k] = position[k] - place[k];
            return -gravity * (onCraft.Term(k, offset) + onEarth.Term(k, place));
        }
    }
}
