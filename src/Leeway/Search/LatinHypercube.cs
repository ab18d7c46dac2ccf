using Leeway.Numerics;

namespace Leeway.Search;

/// <summary>
/// Seeded starts on a Latin hypercube: each variable's range is cut into equally likely slices, and each slice is used once.
/// </summary>
internal static class LatinHypercube
{
    /// <summary>Positive bounds further apart than this ratio are covered evenly in the logarithm.</summary>
    private const double Decades = 1e3;

    /// <summary>Bounds more than this many sizes apart, such as ±1e20, stand for no bounds.</summary>
    private const double Boundless = 1e6;

    /// <summary>Without bounds, half the starts lie within about this many sizes of the user's.</summary>
    private const double Width = 2;

    public static double[][] Around(double[] start, double[] lower, double[] upper, int count)
    {
        var random = new SeededGenerator(0);
        double[][] designs = [.. Enumerable.Range(0, count).Select(_ => new double[start.Length])];
        for (var j = 0; j < start.Length; j++)
        {
            foreach (var (slice, design) in designs.OrderBy(_ => random.Between(0, 1)).Index())
            {
                var share = (slice + random.Between(0.05, 0.95)) / count;
                design[j] = Math.Clamp(Place(share, start[j], lower[j], upper[j]), lower[j], upper[j]);
            }
        }

        return designs;
    }

    private static double Place(double share, double start, double lower, double upper)
    {
        var (size, odds) = (start == 0 ? 1 : Math.Abs(start), share / (1 - share));
        var (hasLower, hasUpper) = (start - lower < Boundless * size, upper - start < Boundless * size);
        return (hasLower, hasUpper) switch
        {
            (true, true) when lower > 0 && upper > Decades * lower => lower * Math.Pow(upper / lower, share),
            (true, true) => lower + (share * (upper - lower)),
            (true, false) => lower + (Math.Max(start - lower, size) * odds),
            (false, true) => upper - (Math.Max(upper - start, size) / odds),
            _ => start + (Width * size * Math.Log(odds)),
        };
    }
}
