using static System.FormattableString;

namespace Leeway.Aerospace.Propellers.Euler;

/// <summary>
/// A pointed spinner that widens as a quarter sine into an endless cylinder, with the blades half way along it at x = 0.
/// Overlapping bumps, from ahead of the blades to behind them, perturb it.
/// </summary>
/// <param name="greatest">The cylinder's radius.</param>
/// <param name="bumps">The height of each bump.</param>
internal sealed class Nacelle(double greatest, double[] bumps)
{
    /// <summary>From the nose to the blades, and from there to the cylinder.</summary>
    public const double HalfLength = 0.9;

    private const int Bumps = 4;

    /// <summary>The bumps are centred on -0.3, -0.1, 0.1 and 0.3, and each is wide enough for a coarse grid to resolve.</summary>
    private const double BumpSpacing = 0.2, BumpReach = 0.5;

    /// <summary>Leaves the blades some span.</summary>
    private const double MostRadius = 0.8;

    public static IEnumerable<string> Names => Enumerable.Range(1, Bumps).Select(k => Invariant($"hub_{k}"));

    /// <summary>Why no grid fits round this shape, or null.</summary>
    public string? Fault => RotorShape.Between(-HalfLength, HalfLength)
        .Where(x => RadiusAt(x) is not (>= 0 and <= MostRadius))
        .Select(x => Invariant($"the hub's radius at x = {x:F2} is {RadiusAt(x):G3}, and must be from 0 to {MostRadius}"))
        .FirstOrDefault();

    public double RadiusAt(double x)
    {
        var radius = greatest * double.SinPi(Math.Clamp(x / HalfLength + 1, 0, 2) / 4);
        for (var k = 0; k < bumps.Length; k++)
        {
            var bell = Bell((x - (k - (Bumps - 1) / 2.0) * BumpSpacing) / BumpReach);
            radius += bumps[k] * bell * bell;
        }

        return radius;
    }

    private static double Bell(double s) => Math.Abs(s) < 1 ? (1 + double.CosPi(s)) / 2 : 0;
}
