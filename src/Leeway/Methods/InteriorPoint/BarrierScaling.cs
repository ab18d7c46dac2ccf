using Leeway.Evaluation;
using Leeway.Numerics;

namespace Leeway.Methods.InteriorPoint;

/// <summary>
/// The units in which the method works. A start at or near 0 understates its variables' scales, and makes products of them look
/// level. So the first scales are only lower limits, and both they and the rows' units are raised as the search learns more.
/// </summary>
internal sealed class BarrierScaling(Position first)
{
    /// <summary>A revision clears the filter, so it waits until some unit is out by this factor.</summary>
    private const double Tolerated = 10;

    private readonly double[] start = first.Point.X;
    private double lastViolation = first.Violation;

    /// <summary>
    /// Column equilibration: each scale is raised until its variable changes some row by as much as the row's own size, through
    /// its slope or through its curvature.
    /// </summary>
    public static double[] Equilibrated(NumericProblem problem, Point point, Derivatives slopes, double[] scales)
    {
        var (jacobian, sizes, rates) = (slopes.Jacobian, At(point, slopes, scales).Rows, new double[scales.Length]);
        for (var row = 0; row < jacobian.Rows; row++)
        {
            for (var k = jacobian.RowStarts[row]; k < jacobian.RowStarts[row + 1]; k++)
            {
                rates[jacobian.Columns[k]] = Math.Max(rates[jacobian.Columns[k]], Math.Abs(jacobian.Entries[k]) / sizes[row]);
            }
        }

        // Uneven weights keep the curvatures of two rows from cancelling.
        var random = new SeededGenerator(0);
        var hessian = problem.Hessian(point, Array.ConvertAll(sizes, size => random.Between(0.5, 1.5) / size));
        for (var i = 0; i < hessian.Rows; i++)
        {
            for (var k = hessian.RowStarts[i]; k < hessian.RowStarts[i + 1]; k++)
            {
                var (j, entry) = (hessian.Columns[k], Math.Abs(hessian.Entries[k]));
                rates[i] = Math.Max(rates[i], i == j ? Math.Sqrt(entry / 2) : entry * scales[j]);
                rates[j] = Math.Max(rates[j], i == j ? 0 : entry * scales[i]);
            }
        }

        return [.. scales.Select((scale, j) => double.IsNormal(rates[j]) ? Raised(problem, j, scale, 1 / rates[j]) : scale)];
    }

    /// <summary>Measures each constraint by the most that one variable changes it over its scale, or by its value.</summary>
    public static Units At(Point point, Derivatives slopes, double[] scales) =>
        new(scales, [.. Units.At(point, slopes, scales).Rows
            .Select((size, row) => row == 0 ? size : Math.Max(size, Math.Abs(point.Values[row])))]);

    /// <summary>
    /// Raises the units if the distance travelled or the slopes have outgrown them, and returns whether it did. A search that has
    /// moved away from its constraints gets no larger units, in which it would seem to have come back.
    /// </summary>
    public bool Revise(BarrierState state)
    {
        if (state.Position.Violation > lastViolation + 1 || Outgrown(state.Local) is not { } units)
        {
            return false;
        }

        state.Rescale(units);
        lastViolation = state.Position.Violation;
        return true;
    }

    public double Travel(double[] design, int variable) => Math.Abs(design[variable] - start[variable]);

    /// <summary>The scales at an iterate, each raised to the distance that its variable has come.</summary>
    public double[] Reached(SparseLinearisation local) =>
        [.. local.Units.Variables.Select((scale, j) => Raised(local.Problem, j, scale, Travel(local.Point.X, j)))];

    private static double Raised(NumericProblem problem, int variable, double scale, double evidence) =>
        Math.Max(scale, Math.Min(evidence, problem.Upper[variable] - problem.Lower[variable]));

    private Units? Outgrown(SparseLinearisation local)
    {
        var (units, x, isOutgrown) = (local.Units, local.Point.X, false);
        var (scales, rows) = (new double[x.Length], (double[])units.Rows.Clone());
        for (var j = 0; j < x.Length; j++)
        {
            scales[j] = Raised(local.Problem, j, units.Variables[j], Travel(x, j));
            isOutgrown |= scales[j] > Tolerated * units.Variables[j];
        }

        for (var row = 1; row < rows.Length; row++)
        {
            rows[row] = Math.Max(rows[row], local.Derivatives.Variation(row, scales));
            isOutgrown |= rows[row] > Tolerated * units.Rows[row];
        }

        return isOutgrown ? new(scales, rows) : null;
    }
}
