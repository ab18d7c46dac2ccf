namespace Leeway.Aerospace.Propellers.Elements;

/// <summary>
/// The shape functions that are added to a blade's angle: Legendre polynomials over its span. They are orthogonal, so each
/// parameter does a job of its own, and a study can free more of them without changing what the others mean.
/// </summary>
internal static class Twist
{
    /// <summary>The pitch, which is the polynomial of degree 0, and eight more.</summary>
    public const int Count = 9;

    public static IEnumerable<string> Names =>
        ["pitch", .. Enumerable.Range(1, Count - 1).Select(degree => FormattableString.Invariant($"twist_{degree}"))];

    /// <summary>The blade with the polynomials added, each weighted by the degrees that it adds at the tip.</summary>
    public static Blade Apply(Blade blade, double[] weights) => new(blade.Root, radius =>
    {
        var station = blade.At(radius);
        return station with { Angle = station.Angle + Sum(weights, 2 * (radius - blade.Root) / (1 - blade.Root) - 1) };
    });

    private static double Sum(double[] weights, double x)
    {
        var (sum, previous, current) = (0.0, 0.0, 1.0);
        for (var n = 0; n < weights.Length; n++)
        {
            sum += weights[n] * current;
            (previous, current) = (current, ((2 * n + 1) * x * current - n * previous) / (n + 1));
        }

        return sum;
    }
}
