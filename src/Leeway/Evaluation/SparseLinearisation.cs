using Leeway.Numerics;

namespace Leeway.Evaluation;

/// <summary>What each variable and each row of a problem is divided by to make it about 1.</summary>
internal sealed record Units(double[] Variables, double[] Rows)
{
    /// <summary>Measures each row by the most that one variable changes it over its scale.</summary>
    public static Units At(Point point, Derivatives slopes, double[] scales) =>
        new(scales, [.. point.Values.Select((value, row) =>
            slopes.Variation(row, scales) is var size && double.IsNormal(size) ? size
            : double.IsNormal(value) ? Math.Abs(value)
            : 1)]);
}

/// <summary>
/// A problem's tangents at a point in fixed units, for problems too large for dense algebra. Constraint k is row k + 1 of
/// the problem.
/// </summary>
internal sealed class SparseLinearisation
{
    public SparseLinearisation(
        NumericProblem problem, Point point, Derivatives slopes, Units units, SparseLinearisation? alike = null)
    {
        (Problem, Point, Derivatives, Units) = (problem, point, slopes, units);
        var (whole, first) = (slopes.Jacobian, slopes.Jacobian.RowStarts[1]);
        var constraintStarts = alike?.Jacobian.RowStarts ?? Array.ConvertAll(whole.RowStarts[1..], start => start - first);
        var columns = alike?.Jacobian.Columns ?? whole.Columns[first..];
        Jacobian = new(problem.Size, constraintStarts, columns, new double[whole.Entries.Length - first]);
        Gradient = new double[problem.Size];
        for (var row = 0; row < whole.Rows; row++)
        {
            for (var k = whole.RowStarts[row]; k < whole.RowStarts[row + 1]; k++)
            {
                var column = whole.Columns[k];
                (row == 0 ? ref Gradient[column] : ref Jacobian.Entries[k - first]) =
                    whole.Entries[k] * units.Variables[column] / units.Rows[row];
            }
        }
    }

    public NumericProblem Problem { get; }

    public Point Point { get; }

    public Derivatives Derivatives { get; }

    public Units Units { get; }

    public double[] Gradient { get; }

    /// <summary>Of the constraints alone.</summary>
    public SparseMatrix Jacobian { get; }

    /// <summary>
    /// The weight of each of the problem's rows in the Lagrangian, from the multipliers of the scaled constraints.
    /// </summary>
    public double[] RowMultipliers(ReadOnlySpan<double> multipliers)
    {
        var weights = new double[Problem.Rows];
        weights[0] = 1;
        for (var k = 0; k < multipliers.Length; k++)
        {
            weights[k + 1] = multipliers[k] * Units.Rows[0] / Units.Rows[k + 1];
        }

        return weights;
    }

    /// <summary>The lower triangle of the scaled Lagrangian's Hessian.</summary>
    public SparseMatrix Hessian(double[] weights) => Problem.Hessian(Point, weights).Scaled(Units.Variables, 1 / Units.Rows[0]);

    /// <summary>How much the scaled objective changes when every variable moves by one scale, by slope or by curvature.</summary>
    public double Variation(SparseMatrix hessian)
    {
        var (slope, bend) = (0.0, 0.0);
        for (var j = 0; j < hessian.Rows; j++)
        {
            var last = hessian.RowStarts[j + 1] - 1;
            slope += Math.Abs(Gradient[j]);
            bend = last >= hessian.RowStarts[j] && hessian.Columns[last] == j
                ? Math.Max(bend, Accuracy.CurvatureChange(hessian.Entries[last], Point.X[j], Units.Variables[j], Problem))
                : bend;
        }

        return Math.Max(slope, bend);
    }
}
