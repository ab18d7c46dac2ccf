using Leeway.Evaluation;
using Leeway.Evaluation.Differences;
using Leeway.Evaluation.Models;
using Leeway.Numerics;

namespace Leeway.Search.Listed;

/// <summary>
/// A design space as one of many local solves sees it. A solve takes the end of the run for an outcome, so that is kept here, to
/// be told apart from a limit of the solve's own.
/// </summary>
/// <param name="space">What is searched.</param>
/// <param name="isHopeless">Asked at each iterate, before its slopes are paid for. True ends the solve.</param>
internal sealed class SideSearch(DesignSpace space, Func<Point, bool>? isHopeless = null) : NumericProblem
{
    /// <summary>The end of the budget or a cancellation, if the solve met one.</summary>
    public RunStoppedException? Stop { get; private set; }

    public override double[] Lower => space.Lower;

    public override double[] Upper => space.Upper;

    public override bool[] IsEquality => space.IsEquality;

    public override Traits Traits => space.Traits;

    public override Domain Domain => space.Domain;

    public override Point? Best => space.Best;

    public override bool HasObjective => space.HasObjective;

    public override bool IsNonNegative => space.IsNonNegative;

    public override bool SeemsBroken => space.SeemsBroken;

    public override IEnumerable<int[]> Families => space.Families;

    public override Point[] Evaluate(IReadOnlyList<double[]> designs) => Watched(() => space.Evaluate(designs));

    public override Derivatives? Differentiate(Point point, double[] scales, Effort effort) =>
        SlopesAt(point, () => space.Differentiate(point, scales, effort));

    public override Derivatives? Refresh(Point point, double[] scales, Matrix directions) =>
        SlopesAt(point, () => space.Refresh(point, scales, directions));

    public override SparseMatrix Hessian(Point point, double[] weights) => space.Hessian(point, weights);

    public override bool SurveyNoise() => Watched(space.SurveyNoise);

    public override void ThrowIfCancelled()
    {
        if (space.Evaluator.Budget.Cancellation.IsCancellationRequested)
        {
            throw Stop = EvaluationBudget.Cancelled();
        }
    }

    public override bool HasOwnTolerance(int row) => space.HasOwnTolerance(row);

    public override Point? BestWithin(double[] tolerances) => space.BestWithin(tolerances);

    public override ZeroLevel ZeroLevelAt(Point point, double[] scales) => Watched(() => space.ZeroLevelAt(point, scales));

    private Derivatives? SlopesAt(Point point, Func<Derivatives?> find)
    {
        if (isHopeless is not null && Watched(() => isHopeless(point)))
        {
            throw new RunStoppedException(StopReason.Budget, "this combination cannot beat the best");
        }

        return Watched(find);
    }

    private T Watched<T>(Func<T> work)
    {
        try
        {
            return work();
        }
        catch (RunStoppedException stop)
        {
            Stop = stop;
            throw;
        }
    }
}
