using Leeway.Evaluation;
using Leeway.Evaluation.Differences;
using Leeway.Methods;
using Leeway.Numerics;

namespace Leeway.Search.Listed;

/// <summary>
/// Whether the constraints' tangents at a point cannot all be met within the bounds. The tangents of a convex problem enclose its
/// feasible designs, so for one this proves that there are none. For a geometric program they are taken in logarithms.
/// </summary>
internal static class TangentTest
{
    /// <summary>A larger tableau takes longer than the search for least violation that this would save.</summary>
    private const int MostEntries = 1_000_000;

    /// <param name="space">The formulas.</param>
    /// <param name="problem">The same, perhaps with more rows, which are linear in the coordinates of the tangents.</param>
    /// <param name="outcome">Where.</param>
    /// <param name="inLogarithms">Whether the problem is a geometric program.</param>
    public static bool ShowsInfeasible(DesignSpace space, NumericProblem problem, SearchOutcome outcome, bool inLogarithms)
    {
        var (point, stated) = (outcome.Point, space.Evaluator.Problem);
        if ((long)problem.Size * problem.Rows > MostEntries
            || problem.Differentiate(point, outcome.Scales, Effort.Quick) is not { Infinite: [] } slopes)
        {
            return false;
        }

        var (program, x, inputs) = (new MixedIntegerProgram(), point.X, space.Free.Inputs(point.X));
        double Move(double to, int j) => inLogarithms ? x[j] * Math.Log(to / x[j]) : to - x[j];
        for (var j = 0; j < x.Length; j++)
        {
            program.AddColumn(Move(problem.Lower[j], j), Move(problem.Upper[j], j));
        }

        double[] columns = [.. inputs, .. new double[stated.ColumnCount - inputs.Length]];
        var (limits, limitSlopes) =
            (new double[space.Rows - 1], space.Free.SlopesOf(stated.Limits, columns, outcome.Scales).Jacobian);
        stated.Limits.Evaluate(columns, limits);
        for (var row = 1; row < problem.Rows; row++)
        {
            var (value, gradient) = (point.Values[row], slopes.Jacobian.DenseRow(row));
            if (inLogarithms && row < space.Rows && Vectors.Largest(gradient) > 0)
            {
                // The row is ±(quantity - limit), and becomes ±limit · log(quantity / limit).
                var (limit, sign) = (limits[row - 1], stated.Sides[row - 1].Relation == Problems.Relation.AtLeast ? -1 : 1);
                var (ratio, ofLimit) = (1 + (sign * value / limit), limitSlopes.DenseRow(row - 1));
                gradient = [.. gradient.Select((slope, j) =>
                    (slope / ratio) + (sign * ofLimit[space.Free.Columns[j]] * ((1 / ratio) - 1)))];
                value = sign * limit * Math.Log(ratio);
            }

            if (double.IsFinite(value) && Vectors.AreFinite(gradient))
            {
                var allowed = point.Allowed[row];
                program.AddRow(
                    [.. gradient.Index().Where(entry => entry.Item != 0)],
                    problem.IsEquality[row] ? -value - allowed : double.NegativeInfinity, allowed - value);
            }
        }

        return program.Relaxed().Simplex.Solve(double.PositiveInfinity) == SimplexOutcome.Empty;
    }
}
