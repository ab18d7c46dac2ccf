using Leeway.Aerospace.Integration;

namespace Leeway.Aerospace.Missions.Ephemerides;

/// <summary>Three unit vectors at right angles.</summary>
internal readonly record struct Triad(Vector X, Vector Y, Vector Z)
{
    public static Triad Identity => new(new(1, 0, 0), new(0, 1, 0), new(0, 0, 1));

    /// <summary>Up, forward and along the angular momentum, for a craft's state about a body.</summary>
    public static Triad OfMotion(State craft)
    {
        var (up, normal) = (craft.Position.Unit(), craft.Position.Cross(craft.Velocity).Unit());
        return new(up, normal.Cross(up), normal);
    }

    public Triad TurnedAboutX(double angle)
    {
        var (sin, cos) = Math.SinCos(angle);
        return new(X, (cos * Y) + (sin * Z), (cos * Z) - (sin * Y));
    }

    public Triad TurnedAboutZ(double angle)
    {
        var (sin, cos) = Math.SinCos(angle);
        return new((cos * X) + (sin * Y), (cos * Y) - (sin * X), Z);
    }

    /// <summary>A vector's components along these axes.</summary>
    public Vector Resolve(Vector vector) => new(X.Dot(vector), Y.Dot(vector), Z.Dot(vector));

    /// <summary>The vector that has those components.</summary>
    public Vector Compose(Vector components) => (components.X * X) + (components.Y * Y) + (components.Z * Z);
}
