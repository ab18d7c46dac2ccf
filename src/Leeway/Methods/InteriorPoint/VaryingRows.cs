using Leeway.Evaluation;
using Leeway.Evaluation.Differences;
using Leeway.Numerics;

namespace Leeway.Methods.InteriorPoint;

/// <summary>
/// A problem without the constraints that no free variable enters. No step can change those, and one that is met exactly or
/// only within its tolerance would leave the barrier problem with no interior.
/// </summary>
internal sealed class VaryingRows : NumericProblem
{
    private readonly NumericProblem source;
    private readonly int[] kept;

    private VaryingRows(NumericProblem source, int[] kept)
    {
        (this.source, this.kept) = (source, kept);
        IsEquality = Pick(source.IsEquality);
    }

    public override double[] Lower => source.Lower;

    public override double[] Upper => source.Upper;

    public override bool[] IsEquality { get; }

    public override Traits Traits => source.Traits;

    public override bool HasObjective => source.HasObjective;

    public override IEnumerable<int[]> Families => source.Families;

    /// <summary>Null if every constraint varies.</summary>
    public static VaryingRows? Of(NumericProblem source, SparseMatrix jacobian) =>
        Vectors.Where(source.Rows, row => row == 0 || jacobian.RowStarts[row + 1] > jacobian.RowStarts[row]) is var kept
        && kept.Length < source.Rows ? new(source, kept) : null;

    public Point From(Point point) =>
        point.Failed ? point : new(point.X, Pick(point.Values), Pick(point.Allowed)) { Source = point };

    /// <summary>An outcome in the source's terms. The rows that were left out have no price.</summary>
    public SearchOutcome ToSource(SearchOutcome outcome) => outcome with
    {
        Point = outcome.Point.Source!,
        Evidence = new(outcome.Evidence.Multipliers is var (rows, bounds) ? (Spread(rows), bounds) : null),
    };

    public override Point[] Evaluate(IReadOnlyList<double[]> designs) => Array.ConvertAll(source.Evaluate(designs), From);

    public override Derivatives? Differentiate(Point point, double[] scales, Effort effort)
    {
        if (source.Differentiate(point.Source!, scales, effort) is not { Jacobian: var whole } slopes)
        {
            return null;
        }

        int[] starts = [.. Pick(whole.RowStarts), whole.RowStarts[^1]];
        return slopes with { Jacobian = new(Size, starts, whole.Columns, whole.Entries), Noise = Pick(slopes.Noise) };
    }

    public override SparseMatrix Hessian(Point point, double[] weights) => source.Hessian(point.Source!, Spread(weights));

    public override bool SurveyNoise() => source.SurveyNoise();

    public override bool HasOwnTolerance(int row) => source.HasOwnTolerance(kept[row]);

    public override ZeroLevel ZeroLevelAt(Point point, double[] scales) => source.ZeroLevelAt(point.Source!, scales);

    public override void ThrowIfCancelled() => source.ThrowIfCancelled();

    private T[] Pick<T>(T[] byRow) => Array.ConvertAll(kept, row => byRow[row]);

    private double[] Spread(double[] weights)
    {
        var whole = new double[source.Rows];
        for (var row = 0; row < kept.Length; row++)
        {
            whole[kept[row]] = weights[row];
        }

        return whole;
    }
}
