namespace Leeway.Aerospace.Integration;

/// <summary>Where a craft is at one time, and how it moves.</summary>
internal readonly record struct State(double Time, Vector Position, Vector Velocity);

/// <summary>The right side of r'' = a(t, r, r'), as a Taylor series in time.</summary>
internal interface IForces
{
    /// <summary>
    /// Term <paramref name="k"/> of the acceleration's series about <paramref name="time"/>, from terms 0 to k of the position
    /// and velocity. It is called with k = 0, 1, 2 and so on, and may keep what it worked out for the earlier terms.
    /// </summary>
    Vector Term(int k, double time, ReadOnlySpan<Vector> position, ReadOnlySpan<Vector> velocity);
}
