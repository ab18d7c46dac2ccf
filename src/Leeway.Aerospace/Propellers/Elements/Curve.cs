using MathNet.Numerics.Interpolation;

namespace Leeway.Aerospace.Propellers.Elements;

/// <summary>
/// A curve through tabulated points that has a continuous slope and never overshoots them (monotone cubic pieces). Straight
/// pieces would put a kink into the outputs at every row of a table. Past its ends it follows the tangent.
/// </summary>
internal sealed class Curve
{
    public const int FewestPoints = 3;

    private readonly CubicSpline spline;
    private readonly double first;
    private readonly double last;

    /// <summary>The values of <paramref name="x"/> rise.</summary>
    public Curve(IEnumerable<double> x, IEnumerable<double> y)
    {
        var knots = x.ToArray();
        (spline, first, last) = (CubicSpline.InterpolatePchipSorted(knots, [.. y]), knots[0], knots[^1]);
    }

    public double At(double x)
    {
        var within = Math.Clamp(x, first, last);
        return spline.Interpolate(within) + (x == within ? 0 : (x - within) * spline.Differentiate(within));
    }
}
