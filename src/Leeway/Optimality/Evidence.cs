using Leeway.Evaluation;

namespace Leeway.Optimality;

/// <summary>
/// What a method has found that would be costly for the verdict to find again. The verdict checks it before use.
/// </summary>
/// <param name="Multipliers">
/// The Lagrange multiplier of each row and of each variable's bounds. Only <see cref="SparseKktCheck"/> uses them.
/// </param>
/// <param name="BundlePoints">Points close by, on other sides of a kink, whose gradients together may cancel.</param>
/// <param name="Quadratic">Slopes and curvatures from an iterative solver's unconverged solutions.</param>
internal readonly record struct Evidence(
    (double[] Rows, double[] Bounds)? Multipliers = null, IReadOnlyList<Point>? BundlePoints = null,
    SampledQuadratic? Quadratic = null);
