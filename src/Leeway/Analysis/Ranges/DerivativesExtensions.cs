using Leeway.Evaluation;
using Leeway.Numerics;

namespace Leeway.Analysis.Ranges;

/// <summary>What the analysis reads from slopes along a move.</summary>
internal static class DerivativesExtensions
{
    /// <summary>
    /// The values that a point's rows would have at another design, to first order. It is exact for a mixture's rules.
    /// </summary>
    public static double[] Extrapolate(this Derivatives slopes, Point point, double[] design)
    {
        var move = Vectors.Step(design, -1, point.X);
        return [.. point.Values.Select((value, row) => value + slopes.Jacobian.RowTimes(row, move))];
    }

    /// <summary>The likely error of a row's slope along a move.</summary>
    public static double ErrorAlong(this Derivatives slopes, int row, double[] move)
    {
        var (jacobian, errors, sum) = (slopes.Jacobian, slopes.Errors, 0.0);
        for (var k = jacobian.RowStarts[row]; errors is not null && k < jacobian.RowStarts[row + 1]; k++)
        {
            sum += move[jacobian.Columns[k]] == 0 ? 0 : Math.Abs(errors[k] * move[jacobian.Columns[k]]);
        }

        return sum;
    }
}
