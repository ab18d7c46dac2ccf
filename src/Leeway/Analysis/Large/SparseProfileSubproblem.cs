using Leeway.Analysis.Ranges;
using Leeway.Evaluation;
using Leeway.Evaluation.Differences;
using Leeway.Evaluation.Models;
using Leeway.Methods.InteriorPoint;
using Leeway.Numerics;
using Leeway.Optimality;
using Leeway.Search;

namespace Leeway.Analysis.Large;

/// <summary>
/// A readjusted end as one sparse problem: move a variable as far as it goes, with the old objective as a last constraint.
/// </summary>
internal sealed class SparseProfileSubproblem(Optimum optimum, double loss, int variable, int sign) : NumericProblem
{
    /// <summary>The search aims this share short of the whole loss, and may miss its aim by as much.</summary>
    private const double Margin = 1e-6;

    private readonly NumericProblem inner = optimum.Problem;
    private SparseMatrix? pattern;

    public override double[] Lower => inner.Lower;

    public override double[] Upper => inner.Upper;

    public override bool[] IsEquality { get; } = [.. optimum.Problem.IsEquality, false];

    public override Traits Traits => Traits.OfFormulas(hasKinks: false);

    public override IEnumerable<int[]> Families => inner.Families;

    /// <summary>The end; null if the search reached no acceptable design.</summary>
    /// <exception cref="RunStoppedException">The budget is spent or the run is cancelled.</exception>
    public ProfileEnd? Find(double[] start)
    {
        var first = Evaluate(start) is { Failed: false } guess ? guess : Evaluate(optimum.Point.X);
        var verdict = LocalSolve.Run(this, first.X, plan: new(new InteriorPointMethod())).Verdict;
        if (verdict.Status is Status.Infeasible or Status.Failed || verdict.Point.Source is not { } reached)
        {
            return null;
        }

        var obstacle = verdict switch
        {
            { Status: Status.Unbounded } => new Obstacle(Limit.None),
            { Optimum: not { } } => new(Limit.Unknown),
            { Optimum: var end } when end.AtBound[variable] == sign => new(Limit.Bound),
            { Optimum: var end } when end.IsActive[^1] => new(Limit.Loss),
            { Optimum: var end } => Enumerable.Range(1, inner.Rows - 1).DefaultIfEmpty()
                .MaxBy(row => Math.Abs(end.Multipliers[row]) * end.Derivatives.Variation(row, end.Scales)) is > 0 and var most
                    ? new(Limit.Constraint, most)
                    : new(Limit.Bound),
        };
        return new(reached, obstacle);
    }

    public override void ThrowIfCancelled() => optimum.Problem.ThrowIfCancelled();

    public override Point[] Evaluate(IReadOnlyList<double[]> designs) => Array.ConvertAll(inner.Evaluate(designs), point =>
        point.Failed ? point : new(
            point.X,
            [
                -sign * point.X[variable],
                .. point.Values.AsSpan(1),
                point.Objective - optimum.Point.Objective - ((1 - Margin) * loss),
            ],
            [.. point.Allowed, Margin * loss])
        { Source = point });

    public override Derivatives? Differentiate(Point point, double[] scales, Effort effort)
    {
        if (point.Source is not { } source || inner.Differentiate(source, scales, effort) is not { Jacobian: var old } slopes)
        {
            return null;
        }

        var first = old.RowStarts[1];
        pattern ??= new(
            Size,
            [0, .. old.RowStarts.Skip(1).Select(start => start - first + 1), old.Entries.Length + 1],
            [variable, .. old.Columns.AsSpan(first), .. old.Columns.AsSpan(0, first)],
            []);
        return slopes with
        {
            Jacobian = new(
                Size, pattern.RowStarts, pattern.Columns, [-sign, .. old.Entries.AsSpan(first), .. old.Entries.AsSpan(0, first)]),
            Noise = [Vectors.Epsilon * Math.Abs(point.Objective), .. slopes.Noise.AsSpan(1), slopes.Noise[0]],
        };
    }

    public override SparseMatrix Hessian(Point point, double[] weights) =>
        inner.Hessian(point.Source ?? optimum.Point, [weights[^1], .. weights.AsSpan(1..^1)]);

    public override bool HasOwnTolerance(int row) => row == inner.Rows || inner.HasOwnTolerance(row);
}
