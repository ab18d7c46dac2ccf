using System.Runtime.CompilerServices;
using Leeway.Aerospace.Integration;

namespace Leeway.Aerospace.Missions.Ephemerides;

/// <summary>One periodic term: sines in longitude and latitude, in radians, and a cosine in distance, in km.</summary>
internal readonly record struct Harmonic(Phase Argument, double Longitude = 0, double Latitude = 0, double Distance = 0);

/// <summary>
/// A body's place about the Earth, on ecliptic axes, from a trigonometric series. The series is expanded in time term by term,
/// so the integrator sees the body's motion with no interpolation.
/// </summary>
internal sealed class Ephemeris(Phase meanLongitude, double meanDistance, Harmonic[] harmonics)
{
    /// <summary>Over <see cref="LongestStep"/>, later terms of the Moon's Taylor series are below rounding error.</summary>
    public const int Terms = 9;

    /// <summary>In seconds.</summary>
    public const double LongestStep = 7200;

    public State At(double time)
    {
        Span<Vector> series = stackalloc Vector[2];
        Expand(time, series);
        return new(time, series[0], series[1]);
    }

    /// <summary>Fills in the Taylor series of the position about a time.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Expand(double time, Span<Vector> position)
    {
        var count = position.Length;
        Span<Vector> polar = stackalloc Vector[count];
        polar.Clear();
        foreach (var (argument, longitude, latitude, distance) in harmonics)
        {
            var (sin, cos) = Math.SinCos(argument.At(time));
            var term = new Vector(longitude * sin, latitude * sin, distance * cos);
            var quarterOn = new Vector(longitude * cos, latitude * cos, -distance * sin);
            for (var k = 0; k < count; k++)
            {
                polar[k] += term;
                var factor = argument.Rate / (k + 1);
                (term, quarterOn) = (factor * quarterOn, -factor * term);
            }
        }

        polar[0] += new Vector(meanLongitude.At(time), 0, meanDistance);
        polar[1] += new Vector(meanLongitude.Rate, 0, 0);
        ToCartesian(polar, position);
    }

    /// <summary>From the series of longitude, latitude and distance, by sin' = cos · angle' and cos' = -sin · angle'.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void ToCartesian(ReadOnlySpan<Vector> polar, Span<Vector> position)
    {
        Span<Vector> sines = stackalloc Vector[polar.Length];
        Span<Vector> cosines = stackalloc Vector[polar.Length];
        Span<Vector> direction = stackalloc Vector[polar.Length];
        sines[0] = new(Math.Sin(polar[0].X), Math.Sin(polar[0].Y), 0);
        cosines[0] = new(Math.Cos(polar[0].X), Math.Cos(polar[0].Y), 0);
        for (var k = 1; k < polar.Length; k++)
        {
            (sines[k], cosines[k]) = (default, default);
            for (var j = 1; j <= k; j++)
            {
                sines[k] += (double)j / k * polar[j].Times(cosines[k - j]);
                cosines[k] -= (double)j / k * polar[j].Times(sines[k - j]);
            }
        }

        for (var k = 0; k < polar.Length; k++)
        {
            (direction[k], position[k]) = (new(0, 0, sines[k].Y), default);
            for (var j = 0; j <= k; j++)
            {
                direction[k] += cosines[k - j].Y * new Vector(cosines[j].X, sines[j].X, 0);
            }

            for (var j = 0; j <= k; j++)
            {
                position[k] += polar[k - j].Z * direction[j];
            }
        }
    }
}
