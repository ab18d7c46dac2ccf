namespace Leeway.Methods.Mixtures;

/// <summary>The parabola through three points or the cubic through four, in Newton's form.</summary>
internal sealed class Polynomial
{
    private readonly double[] x;
    private readonly double[] terms = new double[4];

    /// <param name="nodes">The points. One may be given twice.</param>
    /// <param name="slope">The slope at the one that is given twice.</param>
    public Polynomial(IEnumerable<(double X, double Y)> nodes, double? slope)
    {
        var sorted = nodes.OrderBy(node => node.X).ToArray();
        x = Array.ConvertAll(sorted, node => node.X);
        Array.ConvertAll(sorted, node => node.Y).CopyTo(terms, 0);
        for (var order = 1; order < x.Length; order++)
        {
            for (var i = x.Length - 1; i >= order; i--)
            {
                terms[i] = x[i] == x[i - order] ? slope ?? 0 : (terms[i] - terms[i - 1]) / (x[i] - x[i - order]);
            }
        }
    }

    public double At(double t) => terms[0] + ((t - x[0]) * (terms[1] + ((t - x[1]) * (terms[2] + ((t - x[2]) * terms[3])))));

    /// <summary>Where it is highest within an interval.</summary>
    public double Peak(double low, double high)
    {
        // As a·u³ + b·u² + c·u, with u measured from the first point. Each form of the root is used where it has no cancellation.
        var (p, q) = (x[1] - x[0], x[2] - x[0]);
        var (a, b, c) = (terms[3], terms[2] - (terms[3] * (p + q)), terms[1] - (terms[2] * p) + (terms[3] * p * q));
        var root = Math.Sqrt((b * b) - (3 * a * c));
        var vertex = x[0] + (b < 0 ? c / (root - b) : -(b + root) / (3 * a));
        return ((double[])(vertex > low && vertex < high ? [vertex, low, high] : [low, high])).MaxBy(At);
    }
}
