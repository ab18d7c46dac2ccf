using Leeway.Numerics;

namespace Leeway.Methods.Mixtures;

/// <summary>
/// What the earlier steps say about the ridge. The report turns towards the last step alone, which spans the ridge only
/// with two degrees of freedom. Here all of them are combined, so that the gradient changes as little as it can along the
/// combination: that is the conjugate direction on a smooth surface, and the crest on one with a kink. The steps and the changes
/// of gradient over them are kept as a BFGS matrix.
/// </summary>
internal sealed class StepMemory(int size)
{
    /// <summary>Until the surface has curved, a line is first tried this many scales out, or as far as the last step.</summary>
    private const double FirstDistance = 0.1;

    /// <summary>
    /// A step over which the surface does not curve down keeps this share of the curvature expected (Powell's damping).
    /// </summary>
    private const double Damping = 0.2;

    /// <summary>
    /// The first step crosses the ridge, so other directions are taken to curve this much less until they are seen.
    /// </summary>
    private const double Softness = 0.05;

    private Matrix? curvature;
    private double stride = FirstDistance;

    public void Forget() => curvature = null;

    /// <param name="step">A step.</param>
    /// <param name="drop">The gradient before it, less the gradient after.</param>
    public void Learn(double[] step, double[] drop)
    {
        var bend = Vectors.Dot(step, drop);
        stride = Math.Max(FirstDistance, Vectors.Norm(step));
        if (curvature is null && bend > 0)
        {
            curvature = new(size, size);
            curvature.AddToDiagonal(Softness * bend / Vectors.Dot(step, step));
        }

        if (curvature?.Times(step) is not { } expected || Vectors.Dot(step, expected) is not (> 0 and var known))
        {
            return;
        }

        if (bend < Damping * known)
        {
            drop = Vectors.Step(expected, (1 - Damping) * known / (known - bend), Vectors.Step(drop, -1, expected));
        }

        curvature.AddOuter(-1 / known, expected, expected);
        curvature.AddOuter(1 / Vectors.Dot(step, drop), drop, drop);
    }

    /// <summary>The step along a direction at which the peak is expected.</summary>
    public double[] Along(BasePoint from, double[] direction)
    {
        var share = curvature is null
            ? stride / Vectors.Norm(direction)
            : Vectors.Dot(from.Gradient, direction) / curvature.Quadratic(direction);
        return Scaled.By(share is > 0 and < double.PositiveInfinity ? share : 0, direction);
    }

    /// <summary>The step to where the peak is expected, within the planes, and its gain. Null with nothing to go on.</summary>
    public (double[] Step, double Gain)? Aim(BasePoint from) => curvature is not null && Cholesky.Of(curvature) is { } factors
        && QuadraticProgram.Solve(factors, Scaled.By(-1, from.Gradient), from.Domain.Around(from.Point.X))?.X is { } step
        ? (step, Vectors.Dot(from.Gradient, step) - (curvature.Quadratic(step) / 2))
        : null;
}
