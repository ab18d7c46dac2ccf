namespace Leeway.Optimality;

/// <summary>
/// A parabola fitted to a model's Lagrangian along one step. The step's length is adjusted until the Lagrangian rises by about
/// a given amount, so the fit depends on neither the scales nor the search's estimate of curvature.
/// </summary>
/// <param name="Step">In scales. The other figures are for one such step.</param>
/// <param name="Rise">The change of the Lagrangian after it.</param>
/// <param name="Slope">The first derivative.</param>
/// <param name="Curvature">The second derivative.</param>
internal sealed record LineFit(double[] Step, double Rise, double Slope, double Curvature)
{
    /// <summary>Half a step bends a parabola by a quarter as much, and a kink by half as much.</summary>
    private const double KinkShare = 0.3;

    /// <summary>The second difference over the whole step, in which higher powers count too.</summary>
    public double Bend { get; init; } = Curvature;

    /// <summary>Whether the bounds or failures left only one side to measure.</summary>
    public bool IsOneSided { get; init; }

    /// <summary>Whether the rise is in proportion to the step, rather than to its square.</summary>
    public bool IsKinked { get; init; }

    /// <summary>Through the rises at two multiples of a step.</summary>
    public static LineFit Through(double[] step, (double At, double Rise) first, (double At, double Rise) second)
    {
        var curvature = 2 * ((first.Rise / first.At) - (second.Rise / second.At)) / (first.At - second.At);
        var slope = (first.Rise / first.At) - (curvature * first.At / 2);
        return new(
            Array.ConvertAll(step, share => first.At * share), first.Rise, slope * first.At, curvature * first.At * first.At)
        {
            IsOneSided = first.At * second.At > 0,
        };
    }

    /// <summary>Removes the third and fourth powers, given the fit over half the step (Richardson's extrapolation).</summary>
    public LineFit Refined(LineFit half, double noise) => this with
    {
        Slope = ((8 * half.Slope) - Slope) / 3,
        Curvature = ((16 * half.Curvature) - Curvature) / 3,
        IsKinked = half.Curvature > (KinkShare * Curvature) + (4 * noise) && Curvature > 0,
    };
}
