using Leeway.Evaluation;
using Leeway.Evaluation.Differences;
using Leeway.Numerics;

namespace Leeway.Analysis.Scatter;

/// <summary>Makes one row of a problem, times a sign, as large as its bounds allow. The constraints are left out.</summary>
/// <param name="inner">The problem.</param>
/// <param name="row">Which.</param>
/// <param name="sign">-1 to make it small.</param>
/// <param name="offset">Keeps the objective about as large as its variation, so that a search does not polish a 0.</param>
internal sealed class RowAscent(NumericProblem inner, int row, int sign, double offset) : NumericProblem
{
    public override double[] Lower => inner.Lower;

    public override double[] Upper => inner.Upper;

    public override bool[] IsEquality { get; } = [false];

    public override Traits Traits => inner.Traits;

    public override Point[] Evaluate(IReadOnlyList<double[]> designs) => Array.ConvertAll(inner.Evaluate(designs), point =>
        point.Failed ? point : new(point.X, [offset - (sign * point.Values[row])], [0]) { Source = point });

    public override Derivatives? Differentiate(Point point, double[] scales, Effort effort)
    {
        if (inner.Differentiate(point.Source!, scales, effort) is not { } slopes)
        {
            return null;
        }

        var weights = Weights(1);
        return new(SparseMatrix.FromDense(Matrix.FromRows([slopes.Jacobian.TransposedTimes(weights)], Size)), [slopes.Noise[row]],
            slopes.Errors is null ? null : slopes.ErrorOf(weights));
    }

    public override SparseMatrix Hessian(Point point, double[] weights) => inner.Hessian(point.Source!, Weights(weights[0]));

    public override bool SurveyNoise() => inner.SurveyNoise();

    public override void ThrowIfCancelled() => inner.ThrowIfCancelled();

    private double[] Weights(double weight)
    {
        var weights = new double[inner.Rows];
        weights[row] = -sign * weight;
        return weights;
    }
}
