using Leeway.Numerics;

namespace Leeway.Methods.Multilevel;

/// <summary>
/// Turns facets into those of the root of a sum of squared violations (eq. 2). The sum itself has no slope where it reaches 0, so
/// its linear extrapolation (eq. 4a) removes only half of a violation in each cycle. Its root reaches 0 along a straight line.
/// </summary>
internal static class SumOfSquares
{
    /// <summary>As in <see cref="Extrapolation"/>: slopes that differ by less than this share cannot be told apart.</summary>
    private const double Dependence = 1e-5;

    /// <summary>
    /// The facet with multipliers of unit length. By Cauchy's inequality it is then at most the root, and equals it where the
    /// multipliers are in proportion to the violations, as they are at the sum's minimum.
    /// </summary>
    public static Facet RootOf(Facet facet)
    {
        var (length, hessian, rows) = (Length(facet.Binding), facet.Hessian?.Copy(), facet.Binding.Rows);
        Vectors.Scale(hessian?.Entries, 1 / length);
        return facet with
        {
            Value = facet.Value / length,
            Slope = Array.ConvertAll(facet.Slope, slope => slope / length),
            Hessian = hessian,
            Binding = facet.Binding with { Rows = Array.ConvertAll(rows, entry => (entry.Row, entry.Multiplier / length)) },
        };
    }

    /// <summary>
    /// Adds the curvature that the root has even if every limit is linear. It rises when the given variables change the
    /// proportions of the violations in a way that the subsystem's own variables cannot undo.
    /// </summary>
    /// <param name="bend">The second derivatives, in scales, of a facet that <see cref="RootOf"/> has not yet scaled.</param>
    /// <param name="around">The sum's minimum.</param>
    /// <param name="binding">The limits that are violated there.</param>
    /// <param name="root">The root there.</param>
    public static void AddCurvature(Matrix bend, Neighbourhood around, ActiveSet binding, double root)
    {
        var rows = binding.Rows;
        double[] SlopesBy(int variable) => Array.ConvertAll(rows, entry => entry.Row.Slope[variable]);
        var free = Enumerable.Range(0, around.OwnCount).Except(binding.Bounds.Select(bound => bound.Variable));
        var undone = Matrix.FromRows([Array.ConvertAll(rows, entry => entry.Multiplier), .. free.Select(SlopesBy)], rows.Length);
        var byGiven = Matrix.FromRows([.. Enumerable.Range(around.OwnCount, around.Given.Length).Select(SlopesBy)], rows.Length);
        foreach (var rates in new RowSpace(undone, Dependence).NullSpace().RowList().Select(left => byGiven.Times(left)))
        {
            bend.AddOuter(Length(binding) / root, rates, rates);
        }
    }

    /// <summary>A child is one term of the sum, however many of its facets bind.</summary>
    private static double Length(ActiveSet binding) =>
        Math.Sqrt(binding.Rows.GroupBy(entry => (entry.Row.Row, entry.Row.Facet?.Owner))
            .Sum(term => Math.Pow(term.Sum(entry => entry.Multiplier), 2)));
}
