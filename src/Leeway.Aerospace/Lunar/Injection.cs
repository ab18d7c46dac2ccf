using Leeway.Aerospace.Integration;

namespace Leeway.Aerospace.Lunar;

/// <summary>The impulse that leaves a circular parking orbit for the Moon.</summary>
/// <param name="Dv">Along the orbit, in m/s.</param>
/// <param name="DvNormal">Along the orbit's angular momentum, in m/s.</param>
/// <param name="Angle">From the ascending node to the burn, in degrees.</param>
/// <param name="Node">From the Moon's direction at the time of the burn to the ascending node, in degrees.</param>
/// <param name="Inclination">Of the parking orbit to the Moon's, in degrees.</param>
/// <param name="ParkingAltitude">In km.</param>
public readonly record struct Injection(
    double Dv, double DvNormal, double Angle, double Node, double Inclination, double ParkingAltitude)
{
    /// <summary>The craft just after the burn.</summary>
    internal State Start()
    {
        var (sinU, cosU) = double.SinCosPi(Angle / 180);
        var (sinO, cosO) = double.SinCosPi(Node / 180);
        var (sinI, cosI) = double.SinCosPi(Inclination / 180);
        var toNode = new Vector(cosO, sinO, 0);
        var ahead = new Vector(-sinO * cosI, cosO * cosI, sinI);
        var radius = Earth.Radius + ParkingAltitude;
        var speed = Math.Sqrt(Earth.Gravity / radius) + Dv / 1000;
        return new State(
            0,
            radius * (cosU * toNode + sinU * ahead),
            speed * (cosU * ahead - sinU * toNode) + DvNormal / 1000 * toNode.Cross(ahead));
    }
}
