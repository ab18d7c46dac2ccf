using Leeway.Evaluation;
using Leeway.Evaluation.Differences;
using Leeway.Numerics;

namespace Leeway.Search.Listed;

/// <summary>A problem of formulas with a further row for each <see cref="HullCut"/>.</summary>
internal sealed class HullProblem(NumericProblem inner, IReadOnlyList<HullCut> cuts) : NumericProblem
{
    /// <summary>The cuts are scaled to about 1.</summary>
    private const double Tolerance = 1e-6;

    public override double[] Lower => inner.Lower;

    public override double[] Upper => inner.Upper;

    public override bool[] IsEquality { get; } = [.. inner.IsEquality, .. new bool[cuts.Count]];

    public override Traits Traits => inner.Traits;

    public override Domain Domain => inner.Domain;

    public override bool HasObjective => inner.HasObjective;

    public override bool IsNonNegative => inner.IsNonNegative;

    public override Point[] Evaluate(IReadOnlyList<double[]> designs) => Array.ConvertAll(inner.Evaluate(designs), point =>
        point.Failed ? point : new(
            point.X, [.. point.Values, .. cuts.Select(cut => cut.Value(point.X))],
            [.. point.Allowed, .. Vectors.Filled(cuts.Count, Tolerance)])
        {
            Source = point,
        });

    public override Derivatives? Differentiate(Point point, double[] scales, Effort effort)
    {
        if (inner.Differentiate(point.Source!, scales, effort) is not { Jacobian: var old } slopes)
        {
            return null;
        }

        var jacobian = new SparseMatrix(
            Size, [.. old.RowStarts, .. cuts.Select((_, k) => old.RowStarts[^1] + (2 * (k + 1)))],
            [.. old.Columns, .. cuts.SelectMany(cut => cut.Variables)],
            [.. old.Entries, .. cuts.SelectMany(cut => new[] { cut.Slope(point.X, 0), cut.Slope(point.X, 1) })]);
        var rounding = cuts.Select(cut => Vectors.Epsilon * (1 + Math.Abs(cut.Limit)));
        return slopes with { Jacobian = jacobian, Noise = [.. slopes.Noise, .. rounding] };
    }

    /// <summary>Every row of the lower triangle is given its diagonal entry, so that the pattern never changes.</summary>
    public override SparseMatrix Hessian(Point point, double[] weights)
    {
        var old = inner.Hessian(point.Source!, weights[..inner.Rows]);
        var (diagonal, starts, kept) = (old.Diagonal(), new List<int> { 0 }, new List<(int Column, double Entry)>());
        foreach (var (index, cut) in cuts.Index())
        {
            diagonal[cut.Variables[0]] += weights[inner.Rows + index] * cut.Curvature(point.X, 0);
            diagonal[cut.Variables[1]] += weights[inner.Rows + index] * cut.Curvature(point.X, 1);
        }

        for (var row = 0; row < Size; row++)
        {
            for (var k = old.RowStarts[row]; k < old.RowStarts[row + 1] && old.Columns[k] < row; k++)
            {
                kept.Add((old.Columns[k], old.Entries[k]));
            }

            kept.Add((row, diagonal[row]));
            starts.Add(kept.Count);
        }

        return new(Size, [.. starts], [.. kept.Select(entry => entry.Column)], [.. kept.Select(entry => entry.Entry)]);
    }

    public override void ThrowIfCancelled() => inner.ThrowIfCancelled();

    public override bool HasOwnTolerance(int row) => row >= inner.Rows || inner.HasOwnTolerance(row);

    public override ZeroLevel ZeroLevelAt(Point point, double[] scales) => inner.ZeroLevelAt(point.Source!, scales);
}
