using Leeway.Evaluation.Differences;
using Leeway.Numerics;

namespace Leeway.Evaluation;

/// <summary>
/// A design space with models in it. The formulas around the models keep their exact first and second derivatives; only
/// the models' slopes are differenced, and only their curvature is estimated.
/// </summary>
internal sealed class ModelSpace(Evaluator evaluator, Freedom freedom) : DesignSpace(evaluator, freedom)
{
    private readonly ChainRule chainRule = new(evaluator, freedom);
    private readonly SecantHistory history = new();

    public override bool IsExact => false;

    public override SparseMatrix Hessian(Point point, double[] weights)
    {
        var here = history.At(point.X);
        var pulls = Freedom.SlopesOf(Compiled.Responses, SnapshotAt(point).Columns, here.Scales).Jacobian.TransposedTimes(weights);
        Array.Clear(pulls, 0, Compiled.InputCount);
        var hessian = history.Estimate(here, pulls);
        var formulas = FormulaHessian(point, weights);
        for (var a = 0; a < formulas.Rows; a++)
        {
            for (var k = formulas.RowStarts[a]; k < formulas.RowStarts[a + 1]; k++)
            {
                var b = formulas.Columns[k];
                var entry = a == b ? formulas.Entries[k] / 2 : formulas.Entries[k];
                hessian.AddOuter(entry, here.Tangents.Slopes.Row(a), here.Tangents.Slopes.Row(b));
                hessian.AddOuter(entry, here.Tangents.Slopes.Row(b), here.Tangents.Slopes.Row(a));
            }
        }

        return SparseMatrix.FromDense(hessian, lowerTriangle: true);
    }

    public override bool SurveyNoise()
    {
        var isNoisier = chainRule.SurveyNoise();
        if (isNoisier)
        {
            ForgetSlopes();
            history.Distrust();
        }

        return isNoisier;
    }

    protected override Slopes? Differentiate(Point point, Snapshot snapshot, double[] scales, Effort effort)
    {
        if (chainRule.Differentiate(snapshot, scales, effort) is not { } tangents)
        {
            return null;
        }

        history.Add(new(point.X, snapshot.Columns, (double[])scales.Clone(), tangents));
        var (formulas, noise, steep) = Freedom.SlopesOf(Compiled.Responses, snapshot.Columns, scales);
        var (jacobian, errors) = (new Matrix(Rows, Size), new Matrix(Rows, Size));
        for (var row = 0; row < Rows; row++)
        {
            for (var k = formulas.RowStarts[row]; k < formulas.RowStarts[row + 1]; k++)
            {
                var (column, slope) = (formulas.Columns[k], formulas.Entries[k]);
                Vectors.AddScaled(jacobian.Row(row), slope, tangents.Slopes.Row(column));
                Vectors.AddScaled(errors.Row(row), Math.Abs(slope), tangents.Errors.Row(column));
                noise[row] += Math.Abs(slope) * tangents.Noise[column];
            }
        }

        return new(SparseMatrix.FromDense(jacobian), noise, errors.Entries) { Steep = steep };
    }
}
