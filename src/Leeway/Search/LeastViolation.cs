using Leeway.Evaluation;
using Leeway.Evaluation.Differences;
using Leeway.Numerics;

namespace Leeway.Search;

/// <summary>
/// The problem of coming as near as possible to another's constraints: make half the sum of the squared violations
/// small, each measured in a fixed size of its own, within the same bounds.
/// </summary>
internal sealed class LeastViolation(NumericProblem source, double[] rowSizes) : NumericProblem
{
    private double[] lastScales = [];

    public override double[] Lower => source.Lower;

    public override double[] Upper => source.Upper;

    public override bool[] IsEquality { get; } = [false];

    public override Traits Traits => source.Traits;

    public double[] RowSizes => rowSizes;

    /// <summary>
    /// Measures each constraint by what the variables change it by at this point, or by its miss if that is more.
    /// </summary>
    public static LeastViolation At(NumericProblem source, Point point, double[] scales)
    {
        var slopes = source.Differentiate(point, scales, Effort.Quick);
        return new(source, [.. point.Values.Select((value, row) =>
            Math.Max(Math.Abs(value), slopes?.Variation(row, scales) ?? 0) is var size && double.IsNormal(size) ? size : 1)]);
    }

    public Point From(Point point) =>
        point.Failed ? point : new(point.X, [Math.Pow(Vectors.Norm(Residuals(point)), 2) / 2], [0]) { Source = point };

    public override Point[] Evaluate(IReadOnlyList<double[]> designs) => Array.ConvertAll(source.Evaluate(designs), From);

    public override Derivatives? Differentiate(Point point, double[] scales, Effort effort)
    {
        if (source.Differentiate(SourceOf(point), scales, effort) is not { } slopes)
        {
            return null;
        }

        lastScales = scales;
        var pulls = Pulls(point);
        var noise = slopes.NoiseOf(pulls)
            + slopes.Noise.Select((level, row) => row == 0 ? 0 : Math.Pow(level / rowSizes[row], 2)).Sum();
        var gradient = SparseMatrix.FromDense(Matrix.FromRows([slopes.Jacobian.TransposedTimes(pulls)], Size));
        return new(gradient, [noise], slopes.Errors is null ? null : slopes.ErrorOf(pulls)) { Infinite = slopes.Infinite };
    }

    public override SparseMatrix Hessian(Point point, double[] weights)
    {
        var pulls = Pulls(point);
        var hessian = source.Hessian(SourceOf(point), pulls).ToDense(symmetric: true);
        var jacobian = source.Differentiate(SourceOf(point), lastScales, Effort.Quick)!.Jacobian;
        for (var row = 1; row < source.Rows; row++)
        {
            if (pulls[row] != 0 || source.IsEquality[row])
            {
                ThrowIfCancelled();
                var normal = jacobian.DenseRow(row);
                hessian.AddOuter(1 / (rowSizes[row] * rowSizes[row]), normal, normal);
            }
        }

        Vectors.Scale(hessian.Entries, weights[0]);
        return SparseMatrix.FromDense(hessian, lowerTriangle: true);
    }

    public override bool SurveyNoise() => source.SurveyNoise();

    public override void ThrowIfCancelled() => source.ThrowIfCancelled();

    private static Point SourceOf(Point point) =>
        point.Source ?? throw new ArgumentException("Not a point of this problem.", nameof(point));

    /// <summary>By how much each row of the source is missed, in its size; with a sign, for an equality.</summary>
    public double[] Residuals(Point point) =>
        [.. point.Values.Select((value, row) =>
            row == 0 ? 0 : (source.IsEquality[row] ? value : Math.Max(0, value)) / rowSizes[row])];

    /// <summary>The derivative of the objective by each row of the source.</summary>
    private double[] Pulls(Point point) => [.. Residuals(SourceOf(point)).Select((miss, row) => miss / rowSizes[row])];
}
