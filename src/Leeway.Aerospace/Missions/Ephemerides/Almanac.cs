using Leeway.Aerospace.Integration;

namespace Leeway.Aerospace.Missions.Ephemerides;

/// <summary>
/// Where the Moon and the Sun are, and how the Earth and the Moon are turned, at times in seconds from an epoch. The axes are
/// those of the ecliptic and mean equinox of the epoch, and do not rotate. Chapters are those of Meeus, Astronomical Algorithms.
/// </summary>
internal sealed class Almanac
{
    /// <summary>The years for which the error of the lunar series has been published.</summary>
    public const int FirstYear = 1950, LastYear = 2100;

    private const double Degree = Math.PI / 180, Arcsecond = Degree / 3600, Millionth = 1e-6 * Degree;

    /// <summary>In km.</summary>
    private const double AstronomicalUnit = 149_597_870.7;

    /// <summary>Of the Moon's equator to the ecliptic (chapter 53).</summary>
    private const double LunarTilt = 1.54242 * Degree;

    private static readonly DateTimeOffset Year2000 = new(2000, 1, 1, 12, 0, 0, TimeSpan.Zero);

    /// <summary>The series count from the equinox of each date, which slides back at this rate.</summary>
    private static readonly Phase Precession = Phase.Of(0, 0, 1.396971);

    /// <summary>Terrestrial less universal time, in seconds, at each tenth year from 1950. The last holds thereafter.</summary>
    private static readonly double[] ClockLags = [29.1, 33.2, 40.2, 50.5, 56.9, 63.8, 66.1, 69.2];

    private readonly MeanElements mean;
    private readonly Triad equator;
    private readonly Phase siderealTime;

    public Almanac(DateTimeOffset epoch)
    {
        var universal = (epoch - Year2000).TotalSeconds / Phase.SecondsPerCentury;
        mean = new(universal + (ClockLag(universal) / Phase.SecondsPerCentury));
        (Moon, Sun) = (MoonOf(mean), SunOf(mean));

        // The two largest terms of the nutation (chapter 22), and the mean sidereal time (chapter 12).
        var (node, sun) = (mean.Node.Start, 2 * mean.SunLongitude.Start);
        var nutation = ((-17.20 * Math.Sin(node)) - (1.32 * Math.Sin(sun))) * Arcsecond;
        var obliquity = (84381.448 - (46.815 * mean.Centuries) + (9.20 * Math.Cos(node)) + (0.57 * Math.Cos(sun))) * Arcsecond;
        equator = Triad.Identity.TurnedAboutZ(-nutation).TurnedAboutX(-obliquity);
        siderealTime = Phase.Of(universal, 280.46061837, 360.98564736629 * 36525, 0.000387933)
            + new Phase(nutation * Math.Cos(obliquity), -Precession.Rate * Math.Cos(obliquity));
    }

    public Ephemeris Moon { get; }

    public Ephemeris Sun { get; }

    /// <summary>The Earth's north pole, held where it is at the epoch.</summary>
    public Vector Pole => equator.Z;

    /// <summary>Towards Greenwich, 90° east and north.</summary>
    public Triad EarthAxes(double time) => equator.TurnedAboutZ(siderealTime.At(time));

    /// <summary>By Cassini's laws: the Moon turns steadily, and its equator goes down where its mean orbit goes up.</summary>
    public Triad MoonAxes(double time) => Triad.Identity
        .TurnedAboutZ((mean.Node - Precession).At(time)).TurnedAboutX(-LunarTilt).TurnedAboutZ(mean.FromNode.At(time) + Math.PI);

    private static double ClockLag(double centuries)
    {
        var decades = Math.Clamp((10 * centuries) + 5, 0, ClockLags.Length - 1);
        var before = Math.Min((int)decades, ClockLags.Length - 2);
        return double.Lerp(ClockLags[before], ClockLags[before + 1], decades - before);
    }

    /// <summary>Chapter 47. The terms after the tables are those of Venus, Jupiter and the Earth's flattening.</summary>
    private static Ephemeris MoonOf(MeanElements mean)
    {
        Harmonic Term(int d, int m, int mPrime, int f, double longitude, double latitude, double distance)
        {
            var argument = (d * mean.Elongation) + (m * mean.SunAnomaly) + (mPrime * mean.MoonAnomaly) + (f * mean.FromNode);
            var factor = Math.Pow(mean.Eccentricity, Math.Abs(m));
            return new(argument, factor * longitude * Millionth, factor * latitude * Millionth, factor * distance / 1000);
        }

        var venus = Phase.Of(mean.Centuries, 119.75, 131.849);
        return new(mean.MoonLongitude - Precession, 385000.56,
        [
            .. LunarTerms.InPlane.Select(row => Term(row.D, row.M, row.MPrime, row.F, row.Longitude, 0, row.Distance)),
            .. LunarTerms.OutOfPlane.Select(row => Term(row.D, row.M, row.MPrime, row.F, 0, row.Latitude, 0)),
            new(venus, Longitude: 3958 * Millionth),
            new(mean.Node, Longitude: 1962 * Millionth),
            new(Phase.Of(mean.Centuries, 53.09, 479264.290), Longitude: 318 * Millionth),
            new(mean.MoonLongitude, Latitude: -2235 * Millionth),
            new(Phase.Of(mean.Centuries, 313.45, 481266.484), Latitude: 382 * Millionth),
            new(venus - mean.FromNode, Latitude: 175 * Millionth),
            new(venus + mean.FromNode, Latitude: 175 * Millionth),
            new(mean.MoonLongitude - mean.MoonAnomaly, Latitude: 127 * Millionth),
            new(mean.MoonLongitude + mean.MoonAnomaly, Latitude: -115 * Millionth),
        ]);
    }

    /// <summary>Chapter 25: a Kepler ellipse, here expanded in its eccentricity.</summary>
    private static Ephemeris SunOf(MeanElements mean)
    {
        var e = 0.016708634 * mean.Eccentricity;
        return new(mean.SunLongitude - Precession, AstronomicalUnit * (1 + (e * e / 2)),
        [
            new(mean.SunAnomaly, Longitude: (2 * e) - (e * e * e / 4), Distance: -AstronomicalUnit * e),
            new(2 * mean.SunAnomaly, Longitude: 1.25 * e * e, Distance: -AstronomicalUnit * e * e / 2),
            new(3 * mean.SunAnomaly, Longitude: 13.0 / 12 * e * e * e),
        ]);
    }
}
