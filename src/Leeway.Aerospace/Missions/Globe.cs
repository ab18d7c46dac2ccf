using Leeway.Aerospace.Integration;
using Leeway.Aerospace.Lunar;
using Leeway.Aerospace.Missions.Ephemerides;

namespace Leeway.Aerospace.Missions;

/// <summary>The Earth or the Moon, as the body about which a craft's motion is stated.</summary>
internal sealed class Globe(CentralBody body, Almanac almanac)
{
    /// <summary>Of WGS 84.</summary>
    private const double EarthFlattening = 1 / 298.257223563;

    /// <summary>GM, in km³/s².</summary>
    public double Gravity => IsEarth ? Earth.Gravity : EarthAndMoon.MoonGravity;

    /// <summary>At the equator, in km.</summary>
    public double Radius => IsEarth ? Earth.Radius : EarthAndMoon.MoonRadius;

    private bool IsEarth => body == CentralBody.Earth;

    /// <summary>A state about the Earth, as seen from this body's centre.</summary>
    public State Relative(State craft) => Shifted(craft, -1);

    /// <summary>The height above the surface, along the line from the centre, of a position about this body.</summary>
    public double Altitude(Vector position) => position.Length - SurfaceRadius(almanac.Pole.Dot(position.Unit()));

    /// <summary>The state about the Earth of a craft that is described as in a tracking report. Angles are in degrees.</summary>
    public State Place(
        double time, double latitude, double longitude, double altitude, double speed, double climb, double heading)
    {
        var local = Horizon(time, double.DegreesToRadians(latitude), double.DegreesToRadians(longitude));
        var ((up, level), (east, north)) = (double.SinCosPi(climb / 180), double.SinCosPi(heading / 180));
        var position = (SurfaceRadius(almanac.Pole.Dot(local.Z)) + altitude) * local.Z;
        return Shifted(new(time, position, speed / 1000 * local.Compose(new(level * east, level * north, up))), 1);
    }

    /// <summary>The reverse of <see cref="Place"/>, with the conic that touches the path.</summary>
    public Waypoint Describe(State craft)
    {
        var (time, position, velocity) = Relative(craft);
        var (axes, momentum) = (AxesAt(time), position.Cross(velocity));
        var (place, normal) = (axes.Resolve(position), axes.Resolve(momentum));
        var (latitude, longitude) = (Elevation(place), Math.Atan2(place.Y, place.X));
        var motion = Horizon(time, latitude, longitude).Resolve(velocity);
        var eccentricity = ((1 / Gravity * velocity.Cross(momentum)) - position.Unit()).Length;
        var periapsis = momentum.Dot(momentum) / (Gravity * (1 + eccentricity));
        var majorAxis = 2 / ((2 / position.Length) - (velocity.Dot(velocity) / Gravity));
        return new(
            time / 3600, double.RadiansToDegrees(latitude), Bearing(longitude), Altitude(position), 1000 * velocity.Length,
            double.RadiansToDegrees(Elevation(motion)), Bearing(Math.Atan2(motion.X, motion.Y)),
            periapsis - Radius, majorAxis - periapsis - Radius, eccentricity,
            90 - double.RadiansToDegrees(Elevation(normal)), Bearing(Math.Atan2(normal.X, -normal.Y)));
    }

    private static double Elevation(Vector vector) => Math.Atan2(vector.Z, double.Hypot(vector.X, vector.Y));

    /// <summary>From 0 to 360, which keeps the jump away from the Pacific and from the far side of the Moon.</summary>
    private static double Bearing(double angle) => double.RadiansToDegrees(angle) + (angle < 0 ? 360 : 0);

    private double SurfaceRadius(double sinLatitude)
    {
        const double Stretch = (1 / ((1 - EarthFlattening) * (1 - EarthFlattening))) - 1;
        return IsEarth ? Radius / Math.Sqrt(1 + (Stretch * sinLatitude * sinLatitude)) : Radius;
    }

    private Triad AxesAt(double time) => IsEarth ? almanac.EarthAxes(time) : almanac.MoonAxes(time);

    /// <summary>East, north and up.</summary>
    private Triad Horizon(double time, double latitude, double longitude) =>
        AxesAt(time).TurnedAboutZ(longitude + (Math.PI / 2)).TurnedAboutX((Math.PI / 2) - latitude);

    private State Shifted(State craft, double sign)
    {
        var centre = IsEarth ? default : almanac.Moon.At(craft.Time);
        return new(craft.Time, craft.Position + (sign * centre.Position), craft.Velocity + (sign * centre.Velocity));
    }
}
