using Leeway.Evaluation;
using Leeway.Numerics;

namespace Leeway.Optimality;

/// <summary>
/// The Lagrangian along one direction within the active constraints, in scales. The axes at a point are conjugate, so the gains
/// along them add up.
/// </summary>
/// <param name="Direction">One unit long.</param>
/// <param name="Slope">The first derivative along it.</param>
/// <param name="Curvature">The second derivative along it.</param>
/// <param name="CurvatureError">How much of that may be error.</param>
internal sealed record PrincipalAxis(double[] Direction, double Slope, double Curvature, double CurvatureError)
{
    /// <summary>Rounding in an eigenvalue, as a share of the largest entry of the matrix.</summary>
    private const double Rounding = 1e-13;

    public double SlopeError { get; init; }

    /// <summary>How far the slope is taken to hold if no curvature ends it.</summary>
    public double Reach { get; init; } = 1;

    public bool CurvesUp => Curvature > CurvatureError;

    /// <summary>Whether the minimum along it is so near that its curvature can be trusted to place it.</summary>
    public bool IsClose => CurvesUp && Math.Abs(Slope) <= Accuracy.Close * Curvature;

    /// <summary>The eigenvectors of the reduced Hessian: the Hessian on the null space of the active constraints.</summary>
    public static PrincipalAxis[] Of(KktEstimate kkt, Matrix hessian)
    {
        var (eigen, error) = (SymmetricEigen.Of(hessian.Along(kkt.NullSpace)), Rounding * Vectors.Largest(hessian.Entries));
        var directions = eigen.Vectors.RowList().ConvertAll(shares => kkt.NullSpace.TransposedTimes(shares));
        return [.. directions.Zip(eigen.Values, (direction, value) =>
            new PrincipalAxis(direction, Vectors.Dot(direction, kkt.Residual), value, error))];
    }

    /// <summary>Newton's gain for a slope, or the gain over the reach if that is less.</summary>
    public double GainFor(double slope) =>
        Math.Min(Math.Abs(slope) * Reach, CurvesUp ? slope * slope / (2 * Curvature) : double.PositiveInfinity);

    public double[] Step(double length) => Array.ConvertAll(Direction, share => length * share);
}
