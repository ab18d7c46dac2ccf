using Leeway.Numerics;

namespace Leeway.Methods.VariableMetric;

/// <summary>The estimate of the inverse Hessian (Logan, section III), in scaled variables.</summary>
internal sealed class Metric(int size, MetricUpdate update)
{
    /// <summary>A step whose change of slope is this near to a right angle with it shows no curvature.</summary>
    private const double LeastCosine = 1e-10;

    public Matrix Inverse { get; private set; } = Matrix.Identity(size);

    /// <summary>Whether it is still the unit matrix, so that its direction is that of steepest descent.</summary>
    public bool IsFresh { get; private set; } = true;

    public void Reset() => (Inverse, IsFresh) = (Matrix.Identity(size), true);

    /// <summary>Equation 4, among the variables that are not pinned to a bound.</summary>
    public double[] Direction(double[] gradient, bool[] isPinned) =>
        [.. Inverse.Times([.. gradient.Select((slope, j) => isPinned[j] ? 0 : slope)])
            .Select((entry, j) => isPinned[j] ? 0 : -entry)];

    /// <summary>Equation 5. A step that shows no upward curvature is skipped, which keeps the metric positive definite.</summary>
    public void Learn(double[] step, double[] slopeChange)
    {
        var image = Inverse.Times(slopeChange);
        var (along, across) = (Vectors.Dot(step, slopeChange), Vectors.Dot(slopeChange, image));
        if (!(along > LeastCosine * Vectors.Norm(step) * Vectors.Norm(slopeChange) && across > 0))
        {
            return;
        }

        Inverse.AddOuter(1 / along, step, step);        // A
        Inverse.AddOuter(-1 / across, image, image);    // B
        if (update == MetricUpdate.Bfgs)
        {
            double[] gap = [.. step.Select((entry, j) => (entry / along) - (image[j] / across))];
            Inverse.AddOuter(across, gap, gap);
        }

        IsFresh = false;
    }
}
