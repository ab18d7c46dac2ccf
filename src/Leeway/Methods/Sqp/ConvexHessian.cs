using Leeway.Numerics;

namespace Leeway.Methods.Sqp;

/// <summary>
/// A positive definite stand-in for the Lagrangian's Hessian, changed as little as matters. Curvature added across the
/// constraints that are expected to bind leaves the step as it was while they do, so Newton's convergence is kept. Only
/// negative curvature along them is really altered: it is mirrored, which sends the step downhill.
/// </summary>
internal sealed class ConvexHessian
{
    /// <summary>
    /// The least curvature, as a share of the slope: too little to bend a step, enough to keep the QP in range.
    /// </summary>
    private const double LeastCurvature = 1e-9;

    private readonly Matrix? stiffened;
    private readonly double stiffness;

    private ConvexHessian(Cholesky factors, Matrix? stiffened = null, double stiffness = 0) =>
        (Factors, this.stiffened, this.stiffness) = (factors, stiffened, stiffness);

    public Cholesky Factors { get; }

    /// <summary>
    /// Whether curvature had to be added in every direction, as when the Hessian is singular along the constraints.
    /// </summary>
    public bool IsShifted { get; private init; }

    /// <summary>Whether curvature was added across the binding constraints.</summary>
    public bool IsStiffened => stiffened is not null;

    /// <param name="hessian">The true one.</param>
    /// <param name="binding">The normals of the constraints that are expected to bind.</param>
    /// <param name="steepness">The size of the gradient.</param>
    public static ConvexHessian Of(Matrix hessian, Matrix binding, double steepness)
    {
        var size = Vectors.Largest(hessian.Entries);
        var floor = LeastCurvature * (steepness > 0 ? steepness : size) is var least && double.IsNormal(least) ? least : 1;
        if (Cholesky.Of(hessian, floor) is { } unchanged)
        {
            return new(unchanged);
        }

        var mirrored = Mirrored(hessian, new RowSpace(binding).NullSpace());
        var across = binding.Transposed().Times(binding);
        for (var shift = floor; double.IsFinite(shift); shift = Math.Max(100 * shift, 1e-14 * size))
        {
            foreach (var stiffness in binding.Rows > 0 ? (ReadOnlySpan<double>)[2 * size, 100 * size, 1e4 * size] : [0])
            {
                var candidate = mirrored.Copy();
                Vectors.AddScaled(candidate.Entries, stiffness, across.Entries);
                if (Cholesky.Of(candidate, shift) is { } factors)
                {
                    return new(factors, binding, stiffness) { IsShifted = shift > floor };
                }
            }
        }

        // Only a Hessian near overflow comes this far.
        return new(Cholesky.Of(Matrix.Identity(hessian.Rows))!);
    }

    /// <summary>For each binding normal, the force of the added curvature after a step, which its multiplier lacks.</summary>
    public double[]? Forces(double[] step) =>
        stiffened is null ? null : Array.ConvertAll(stiffened.Times(step), change => stiffness * change);

    private static Matrix Mirrored(Matrix hessian, Matrix along)
    {
        var result = hessian.Copy();
        var reduced = hessian.Along(along);
        if (Cholesky.Of(reduced) is null)
        {
            var eigen = SymmetricEigen.Of(reduced);
            for (var k = 0; k < along.Rows && eigen.Values[k] < 0; k++)
            {
                var direction = along.TransposedTimes(eigen.Vectors.Row(k));
                result.AddOuter(-2 * eigen.Values[k], direction, direction);
            }
        }

        return result;
    }
}
