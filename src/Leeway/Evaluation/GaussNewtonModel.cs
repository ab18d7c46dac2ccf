using Leeway.Numerics;

namespace Leeway.Evaluation;

/// <summary>
/// The tangents of a fit's residuals, with steps counted in scales, and their principal axes. The sum of the squared tangents
/// is Gauss and Newton's model of the objective.
/// </summary>
internal sealed class GaussNewtonModel
{
    /// <summary>An exact slope, after the factorisation, is good to this share of its column's length.</summary>
    private const double Rounding = 20 * Vectors.Epsilon;

    private readonly SingularValueDecomposition factors;
    private readonly double[] errors;

    /// <param name="residuals">At the point.</param>
    /// <param name="slopes">A row for each variable, and a column for each residual.</param>
    /// <param name="errors">The length of the error in each row.</param>
    /// <param name="basis">Orthonormal rows that span the steps allowed; null for all.</param>
    public GaussNewtonModel(double[] residuals, Matrix slopes, double[] errors, Matrix? basis = null)
    {
        (Residuals, Slopes, this.errors) = (residuals, slopes, errors);
        factors = new(basis?.Times(slopes) ?? slopes);
        Axes = basis is null ? factors.RightVectors : factors.RightVectors.Times(basis);
        double[] doubts = [.. errors.Select((error, j) => error + (Rounding * Vectors.Norm(slopes.Row(j))))];
        Errors = [.. Axes.RowList().Select(axis => Vectors.AbsoluteDot(axis, doubts))];
        Resolved = Vectors.Where(Axes.Rows, k => SingularValues[k] > Errors[k] && double.IsNormal(Curvature(k)));
    }

    public double[] Residuals { get; }

    public Matrix Slopes { get; }

    /// <summary>Orthonormal steps, as rows, which change the residuals in orthogonal ways.</summary>
    public Matrix Axes { get; }

    /// <summary>The length of the change that each axis makes.</summary>
    public double[] SingularValues => factors.Values;

    /// <summary>How much of each singular value may be error.</summary>
    public double[] Errors { get; }

    /// <summary>The axes that change the residuals by more than the error. The data say nothing of the others.</summary>
    public int[] Resolved { get; }

    /// <summary>The gain that an undamped step along the resolved axes expects.</summary>
    public double Gain => Gradient(Residuals).Select((slope, k) => Resolved.Contains(k) ? slope * slope / Curvature(k) : 0).Sum();

    /// <summary>The gain that the slopes' errors could hide along them.</summary>
    public double HiddenGain => Resolved.Sum(k => Math.Pow(GradientError(k), 2) / Curvature(k));

    /// <summary>The likely error in <see cref="Gradient"/>. Those of different residuals are taken to be unrelated.</summary>
    public double GradientError(int axis) => Errors[axis] * Vectors.Norm(Residuals) / Math.Sqrt(Residuals.Length);

    /// <summary>Half the second derivative of the sum of squares along an axis.</summary>
    public double Curvature(int axis) => SingularValues[axis] * SingularValues[axis];

    /// <summary>Half the slope of the sum of some residuals' squares along each axis.</summary>
    public double[] Gradient(double[] residuals) => factors.Project(residuals);

    /// <summary>By how much a step changes each residual.</summary>
    public double[] Change(double[] step) => Slopes.TransposedTimes(step);

    /// <summary>
    /// The model after a step, with the slopes corrected to explain what it did (Broyden's update). Each variable takes the
    /// blame in proportion to its own effect on the residuals, so that the update does not depend on the scales.
    /// </summary>
    public GaussNewtonModel After(double[] step, double[] reached)
    {
        double[] weights = [.. step.Select((move, j) => move * Vectors.Dot(Slopes.Row(j), Slopes.Row(j)))];
        var slopes = Slopes.Copy();
        if (Vectors.Dot(weights, step) is > 0 and var total)
        {
            slopes.AddOuter(1 / total, weights, Vectors.Step(Vectors.Step(reached, -1, Residuals), -1, Change(step)));
        }

        return new(reached, slopes, errors);
    }
}
