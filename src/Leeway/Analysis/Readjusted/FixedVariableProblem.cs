using Leeway.Analysis.Ranges;
using Leeway.Evaluation;
using Leeway.Evaluation.Differences;
using Leeway.Numerics;

namespace Leeway.Analysis.Readjusted;

/// <summary>The problem with one variable held at a value, and the others free within a region.</summary>
internal sealed class FixedVariableProblem : AuxiliaryProblem
{
    /// <summary>The start is close, so a search that takes more points than this is degenerate.</summary>
    private const int Allowance = 150;

    private readonly ProfileContext context;
    private readonly int variable;
    private readonly double[] start;

    /// <param name="context">What is acceptable, and the solver.</param>
    /// <param name="inner">The problem.</param>
    /// <param name="variable">Which one is held.</param>
    /// <param name="start">Where to start, which gives the held value too.</param>
    /// <param name="radius">How many units the others may move.</param>
    public FixedVariableProblem(ProfileContext context, NumericProblem inner, int variable, double[] start, double radius)
        : base(inner, Allowance, context.MaySpend)
    {
        (this.context, this.variable, this.start) = (context, variable, inner.Clamp(start));
        var (low, high) = context.Around(this.start, radius);
        (Lower, Upper, IsEquality) = (Without(low), Without(high), inner.IsEquality);
    }

    public override double[] Lower { get; }

    public override double[] Upper { get; }

    public override bool[] IsEquality { get; }

    public override bool HasObjective => Inner.HasObjective;

    /// <summary>A design that passes this test ends the search at once.</summary>
    public Func<Point, bool>? IsEnough { get; init; }

    private Point? Enough { get; set; }

    /// <summary>
    /// The best design with the variable held, or null if none could be evaluated. The answer is conclusive if the search ran
    /// its course, left no design merely feasible, and was not held back by the region.
    /// </summary>
    public (Point? Point, bool IsFeasible, bool IsConclusive) Solve()
    {
        var candidate = Search(Without(start), Without(context.Units));
        var (point, status) = (candidate.Outcome.Point.Source, candidate.Verdict.Status);
        var isConclusive = !candidate.WasInterrupted && status is Status.Optimal or Status.Infeasible or Status.Failed
            && (point is null || !Without(point.X).Where(IsRegionEdge).Any());
        return Enough is null ? (point, status is Status.Optimal or Status.Feasible, isConclusive) : (Enough, true, false);

        bool IsRegionEdge(double x, int k) =>
            (x <= Lower[k] && x > Without(Inner.Lower)[k]) || (x >= Upper[k] && x < Without(Inner.Upper)[k]);
    }

    public override Derivatives? Differentiate(Point point, double[] scales, Effort effort) =>
        point.Source is { } source && DifferentiateInner(source, context.Optimum.Scales, effort) is { } slopes
            ? new(
                Without(slopes.Jacobian, -1),
                slopes.Noise,
                slopes.Errors?.Where((_, k) => slopes.Jacobian.Columns[k] != variable).ToArray())
            {
                Infinite = [.. slopes.Infinite.Where(j => j != variable).Select(Renumbered)],
            }
            : null;

    public override SparseMatrix Hessian(Point point, double[] weights) =>
        Without(Inner.Hessian(point.Source ?? context.Optimum.Point, weights), variable);

    protected override Point PointAt(double[] design)
    {
        var source = Enough is null
            ? EvaluateInner([[.. design[..variable], start[variable], .. design[variable..]]])[0]
            : throw EndOfSearch();
        Enough = IsEnough?.Invoke(source) == true ? source : null;
        return source.Failure is { } reason
            ? Point.FailedAt(design, reason)
            : new(design, source.Values, context.Strict(source)) { Source = source };
    }

    private double[] Without(double[] vector) => [.. vector[..variable], .. vector[(variable + 1)..]];

    private int Renumbered(int j) => j > variable ? j - 1 : j;

    private SparseMatrix Without(SparseMatrix whole, int skippedRow)
    {
        var (starts, kept) = (new List<int> { 0 }, new List<int>());
        foreach (var row in Enumerable.Range(0, whole.Rows).Where(row => row != skippedRow))
        {
            for (var k = whole.RowStarts[row]; k < whole.RowStarts[row + 1]; k++)
            {
                if (whole.Columns[k] != variable)
                {
                    kept.Add(k);
                }
            }

            starts.Add(kept.Count);
        }

        return new(
            Size, [.. starts], [.. kept.Select(k => Renumbered(whole.Columns[k]))], [.. kept.Select(k => whole.Entries[k])]);
    }
}
