using Leeway.Numerics;
using Leeway.Optimality;

namespace Leeway.Analysis.Ranges;

/// <summary>A direction that the Hessian does not couple to the others of its set.</summary>
/// <param name="Direction">The move, in the user's units.</param>
/// <param name="Curvature">The Lagrangian's second derivative along that move.</param>
/// <param name="Floor">The least curvature that rounding and noise let one tell from none.</param>
internal sealed record EigenDirection(double[] Direction, double Curvature, double Floor)
{
    public bool IsFlat => Curvature <= Floor;
}

/// <summary>
/// Second derivatives found at the optimum itself. The estimate that a search builds on its way is never one of them.
/// </summary>
internal abstract class Curvature
{
    /// <summary>
    /// The objective's second derivative as each variable moves alone: 0 below the noise, and not finite where it has none.
    /// </summary>
    public abstract double[] ObjectiveDiagonal { get; }

    /// <summary>The same for the Lagrangian.</summary>
    public abstract double[] LagrangianDiagonal { get; }

    /// <summary>Finds the diagonal at once, and the rest when it is asked for.</summary>
    /// <param name="optimum">Where.</param>
    /// <param name="loss">The size of the changes in the objective that matter, from which difference steps are chosen.</param>
    public static Curvature At(Optimum optimum, double loss) =>
        optimum.Problem.HasExactDerivatives ? new ExactCurvature(optimum) : new MeasuredCurvature(optimum, loss);

    /// <summary>
    /// The eigenvectors of the Lagrangian's Hessian within the span of some moves, which are taken as orthonormal.
    /// Null if a second derivative is not finite or could not be measured.
    /// </summary>
    public abstract EigenDirection[]? Within(Matrix basis);

    /// <summary>
    /// The eigenvectors of a Hessian that is written in a basis, given the error of each basis move's curvature.
    /// </summary>
    protected static EigenDirection[]? Diagonalize(Matrix reduced, Matrix basis, double[] errors)
    {
        if (!Vectors.AreFinite(reduced.Entries))
        {
            return null;
        }

        var eigen = SymmetricEigen.Of(reduced);
        return [.. eigen.Values.Select((value, i) => new EigenDirection(
            basis.TransposedTimes(eigen.Vectors.Row(i)),
            value,
            errors.Select((error, k) => error * eigen.Vectors[i, k] * eigen.Vectors[i, k]).Sum()))];
    }
}
