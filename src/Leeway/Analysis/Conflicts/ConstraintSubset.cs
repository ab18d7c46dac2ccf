using Leeway.Evaluation;
using Leeway.Evaluation.Differences;
using Leeway.Numerics;

namespace Leeway.Analysis.Conflicts;

/// <summary>
/// Some of a problem's constraints within the same bounds, with no objective or with another constraint's row as one.
/// </summary>
/// <param name="source">The whole problem.</param>
/// <param name="kept">The constraint rows to keep.</param>
/// <param name="objective">The row to make small, and the factor that it is taken with; 0 for no objective.</param>
/// <param name="beforeEvaluating">Called before anything is evaluated, so that it can stop the search.</param>
internal sealed class ConstraintSubset(
    NumericProblem source, int[] kept, (int Row, double Factor) objective, Action beforeEvaluating) : NumericProblem
{
    private readonly int[] rows = [objective.Row, .. kept];

    public override double[] Lower => source.Lower;

    public override double[] Upper => source.Upper;

    public override bool[] IsEquality { get; } = [false, .. kept.Select(row => source.IsEquality[row])];

    public override Traits Traits => source.Traits;

    public override bool HasObjective => objective.Factor != 0;

    public static Point SourceOf(Point point) =>
        point.Source ?? throw new ArgumentException("Not a point of this problem.", nameof(point));

    public override void ThrowIfCancelled() => source.ThrowIfCancelled();

    public override Point[] Evaluate(IReadOnlyList<double[]> designs)
    {
        beforeEvaluating();
        return Array.ConvertAll(source.Evaluate(designs), point => point.Failed ? point
            : new Point(point.X, [.. rows.Select((row, k) => Factor(k) * point.Values[row])],
                [0, .. kept.Select(row => point.Allowed[row])])
            { Source = point });
    }

    public override Derivatives? Differentiate(Point point, double[] scales, Effort effort)
    {
        beforeEvaluating();
        if (source.Differentiate(SourceOf(point), scales, effort) is not { } slopes)
        {
            return null;
        }

        var jacobian = new JacobianBuilder(slopes);
        foreach (var (k, row) in rows.Index())
        {
            jacobian.AddFrom(row, Factor(k));
            jacobian.EndRow(0);
        }

        return jacobian.Finish(Size);
    }

    public override SparseMatrix Hessian(Point point, double[] weights)
    {
        var whole = new double[source.Rows];
        foreach (var (k, row) in rows.Index())
        {
            whole[row] += Factor(k) * weights[k];
        }

        return source.Hessian(SourceOf(point), whole);
    }

    public override bool SurveyNoise() => source.SurveyNoise();

    public override bool HasOwnTolerance(int row) => source.HasOwnTolerance(rows[row]);

    private double Factor(int row) => row == 0 ? objective.Factor : 1;
}
