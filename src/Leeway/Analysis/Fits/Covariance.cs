using Leeway.Evaluation;
using Leeway.Numerics;

namespace Leeway.Analysis.Fits;

/// <summary>
/// The inverse of <c>JᵀJ</c> on the axes that the data resolve: the covariance, in scales, for residuals of unit variance.
/// </summary>
internal sealed class Covariance(GaussNewtonModel model)
{
    /// <summary>A share of an axis below this is rounding.</summary>
    private const double Rounding = 1e-10;

    /// <summary>An error rarely exceeds three times its likely size. A share of a tenth is never put down to error.</summary>
    private const double ErrorMargin = 3, MostExcused = 0.1;

    /// <summary>For each variable, its share of each resolved axis over that axis's singular value.</summary>
    private readonly double[][] factors = [.. Enumerable.Range(0, model.Axes.Columns).Select(j =>
        Array.ConvertAll(model.Resolved, k => model.Axes[k, j] / model.SingularValues[k]))];

    public double this[int first, int second] => Vectors.Dot(factors[first], factors[second]);

    /// <summary>Whether the active limits leave a variable no room.</summary>
    public bool IsFixed(int variable) =>
        Enumerable.Range(0, model.Axes.Rows).All(k => Math.Abs(model.Axes[k, variable]) < Rounding);

    /// <summary>
    /// Whether a variable has a share in an axis that changes nothing. An error in the slopes leaks a little of each resolved
    /// axis into such an axis, in inverse proportion to its singular value.
    /// </summary>
    public bool IsUndetermined(int variable) => Enumerable.Range(0, model.Axes.Rows).Except(model.Resolved).Any(k =>
        Math.Abs(model.Axes[k, variable]) > Math.Clamp(
            ErrorMargin * model.Errors[k] * Vectors.Norm(factors[variable]), Rounding, MostExcused));
}
