using Leeway.Evaluation;
using Leeway.Numerics;

namespace Leeway.Methods.Sqp;

/// <summary>Steps towards constraints whose tangents cannot all be met: least squares on their violations.</summary>
internal static class NormalStep
{
    /// <summary>
    /// The price of a whole-radius step, as a share of the squared violation. It picks the shortest of equal steps.
    /// </summary>
    private const double Damping = 1e-6;

    /// <summary>
    /// The best step of at most this radius from these values of the constraints, by a QP with a slack for each.
    /// </summary>
    public static double[] Within(Linearisation local, double[] values, double radius)
    {
        var (size, count) = (local.Size, values.Length);
        var region = local.Region(values, radius);
        var (normals, hessian) = (new Matrix(count, size + count), Matrix.Identity(size + count));
        var reach = Math.Min(1, local.Violation(local.Values) / radius);
        for (var k = 0; k < count; k++)
        {
            local.Normals.Row(k).CopyTo(normals.Row(k));
            normals[k, size + k] = -1;
        }

        for (var j = 0; j < size; j++)
        {
            hessian[j, j] = Damping * Math.Max(reach * reach, Damping);
        }

        var elastic = region with
        {
            Normals = normals,
            Lower = [.. region.Lower, .. Vectors.Filled(count, double.NegativeInfinity)],
            Upper = [.. region.Upper, .. Vectors.Filled(count, double.PositiveInfinity)],
        };
        var solution = Cholesky.Of(hessian) is { } factors
            ? QuadraticProgram.Solve(factors, new double[size + count], elastic)
            : null;
        return solution?.X[..size] ?? new double[size];
    }
}
