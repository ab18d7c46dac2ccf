namespace Leeway.Aerospace.Integration;

/// <summary>The Earth as a point mass, with the constants of WGS 84. Flights are integrated in km and s.</summary>
internal static class Earth
{
    /// <summary>GM, in km³/s².</summary>
    public const double Gravity = 398600.4418;

    /// <summary>At the equator, in km.</summary>
    public const double Radius = 6378.137;

    public static PathBody Body => new("Earth", Radius, [default]);
}
