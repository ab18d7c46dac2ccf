using Leeway.Analysis.Ranges;
using Leeway.Numerics;

namespace Leeway.Analysis.Large;

/// <summary>
/// The few directions of least curvature within a surface, by Lanczos's method on the inverse of the curvature. Each step is
/// one solve with the factors. Every direction is reported with the curvature measured along it, so it is true to itself
/// even where ridges too alike to be told apart are mixed in it.
/// </summary>
internal static class FlattestRidges
{
    /// <summary>Enough for three well-separated ridges to six digits, and 24 MB at 100,000 variables.</summary>
    private const int Steps = 30;

    /// <summary>With less than this share new, the search has spanned all that its start held, and takes another.</summary>
    private const double Exhausted = 1e-6;

    /// <summary>Curvature within this many times what was added to the matrix is none.</summary>
    private const double Doubt = 10;

    /// <summary>Directions in the user's units, one unit long, with curvatures in those of the surface.</summary>
    public static EigenDirection[] Within(SparseSurface surface, int count)
    {
        var (random, basis, projected) = (new SeededGenerator(0), new List<double[]>(), new Matrix(Steps, Steps));
        double[]? Fresh() =>
            Orthonormalised(surface.NewtonStep([.. Enumerable.Range(0, surface.Size).Select(_ => random.Between(-1, 1))]), basis);
        for (var next = Fresh();
            next is not null && basis.Count < Steps && surface.NewtonStep(next) is { } image;
            next = Orthonormalised(image, basis) ?? Fresh())
        {
            basis.Add(next);
            for (var (k, last) = (0, basis.Count - 1); k <= last; k++)
            {
                projected[k, last] = projected[last, k] = Vectors.Dot(basis[k], image);
            }
        }

        var mixes = SymmetricEigen.Of(projected).Vectors;
        return [.. Enumerable.Range(1, Math.Min(count, basis.Count)).Select(rank =>
        {
            var direction = new double[surface.Size];
            foreach (var (k, vector) in basis.Index())
            {
                Vectors.AddScaled(direction, mixes[Steps - rank, k], vector);
            }

            return new EigenDirection(surface.Expand(direction), surface.CurvatureAlong(direction), Doubt * surface.Shift);
        })];
    }

    /// <summary>
    /// Makes a vector a unit one at right angles to the basis, twice over for accuracy; null if nothing is left.
    /// </summary>
    private static double[]? Orthonormalised(double[]? vector, List<double[]> basis)
    {
        var length = Vectors.Norm(vector);
        foreach (var other in vector is null ? [] : basis.Concat(basis))
        {
            Vectors.AddScaled(vector, -Vectors.Dot(vector, other), other);
        }

        var left = Vectors.Norm(vector);
        Vectors.Scale(vector, 1 / left);
        return left > Exhausted * length ? vector : null;
    }
}
