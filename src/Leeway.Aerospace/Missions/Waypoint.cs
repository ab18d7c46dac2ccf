namespace Leeway.Aerospace.Missions;

/// <summary>What is reported of the craft at an event, in h, km, m/s and degrees.</summary>
internal readonly record struct Waypoint(
    double Time, double Latitude, double Longitude, double Altitude, double Speed, double PathAngle, double Heading,
    double PeriapsisAltitude, double ApoapsisAltitude, double Eccentricity, double Inclination, double Node)
{
    /// <summary>The names of <see cref="Values"/>.</summary>
    public static readonly string[] Names =
    [
        "time", "latitude", "longitude", "altitude", "speed", "path_angle", "heading",
        "periapsis_altitude", "apoapsis_altitude", "eccentricity", "inclination", "node",
    ];

    public double[] Values =>
    [
        Time, Latitude, Longitude, Altitude, Speed, PathAngle, Heading,
        PeriapsisAltitude, ApoapsisAltitude, Eccentricity, Inclination, Node,
    ];
}
