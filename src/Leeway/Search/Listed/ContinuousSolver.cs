using Leeway.Evaluation;
using Leeway.Evaluation.Differences;
using Leeway.Evaluation.Models;
using Leeway.Formulas;
using Leeway.Methods.InteriorPoint;
using Leeway.Methods.Sqp;
using Leeway.Optimality;
using Leeway.Search.Plans;

namespace Leeway.Search.Listed;

/// <param name="Verdict">On the last point.</param>
/// <param name="IsConclusive">Whether that is an optimum, or no design near it meets the constraints.</param>
/// <param name="Stop">What ended the whole run, if anything did.</param>
internal sealed record ContinuousOutcome(Verdict Verdict, bool IsConclusive, RunStoppedException? Stop);

/// <summary>
/// The local solves of a listed search, on relaxations and on single combinations. There are many, so they share their scales,
/// and each does no more than its answer needs.
/// </summary>
internal sealed class ContinuousSolver(ListedSpace listed)
{
    private readonly Dictionary<int, double> scales = [];

    /// <param name="space">The continuous problem.</param>
    /// <param name="start">Within its bounds.</param>
    /// <param name="form">What is known of its convexity.</param>
    /// <param name="cuts">Further constraints, for a relaxation.</param>
    public ContinuousOutcome Solve(DesignSpace space, double[] start, ConvexForm form, IReadOnlyList<HullCut>? cuts = null)
    {
        var side = new SideSearch(space, space.IsCheap ? null : new Prospects(listed, space).AreHopeless);
        NumericProblem problem = cuts is { Count: > 0 } ? new HullProblem(side, cuts) : side;
        var known = ScalesOf(space.Free.Columns);
        var plan = !space.IsCheap ? new UncheckedPlan()
            : new SearchPlan(space.IsLarge ? new InteriorPointMethod() : new SqpMethod()) { AllowsFallback = false };
        var candidate = LocalSolve.Run(problem, start, known, plan);
        var isConclusive = space.IsCheap && IsConclusive(space, problem, candidate, form);
        if (space.IsCheap && !isConclusive && side.Stop is null
            && candidate.Verdict.Status is Status.Feasible or Status.Infeasible)
        {
            var again = LocalSolve.Run(problem, candidate.Verdict.Point.X, known, new(plan.Method) { TriesOtherMethod = true });
            candidate = again.Verdict.Status == Status.Failed ? candidate : again;
            isConclusive = IsConclusive(space, problem, candidate, form)
                || (candidate is { Verdict.Status: Status.Infeasible, IsLeastViolation: true } && form != ConvexForm.Geometric);
        }

        var isFeasible = candidate.Verdict.Status is Status.Optimal or Status.Feasible;
        foreach (var (column, scale) in isFeasible ? space.Free.Columns.Zip(candidate.Outcome.Scales) : [])
        {
            scales.TryAdd(column, scale);
        }

        return new(candidate.Verdict, isConclusive && side.Stop is null, side.Stop);
    }

    /// <summary>
    /// The same for one combination. Formulas with jumps or corners get the whole search that they would get alone.
    /// </summary>
    public ContinuousOutcome SolveCombination(DesignSpace space, double[] start)
    {
        var form = listed.Bounds.FormOfCombinations;
        if (!space.IsCheap || !space.HasKinks || form != ConvexForm.None)
        {
            return Solve(space, start, form);
        }

        var candidate = DesignSearch.Run(space, start, new()).Candidate;
        var isOver = candidate.Outcome.Stop == StopReason.Cancelled
            || (candidate.WasInterrupted && space.Evaluator.Budget.Remaining is not null);
        return new(
            candidate.Verdict, candidate.Verdict.Optimum is not null || candidate.IsLeastViolation,
            isOver ? new(candidate.Outcome.Stop, candidate.Outcome.Cause ?? "the run was cut short") : null);
    }

    /// <summary>The scale of a continuous variable; 1 until a search has found one.</summary>
    public double ScaleOf(int variable) => scales.GetValueOrDefault(listed.Continuous[variable], 1);

    /// <summary>The slopes at a design by its continuous variables, with their scales; null if they cannot be found.</summary>
    public (Derivatives Slopes, double[] Scales)? Differentiate(ListedDesign design)
    {
        var space = listed.Around(design);
        var sizes = new Scales(space, design.Point.X, ScalesOf(listed.Continuous)).Values;
        return space.Differentiate(space.Evaluate(design.Point.X), sizes, Effort.Quick) is { } slopes ? (slopes, sizes) : null;
    }

    private static bool IsConclusive(
        DesignSpace space, NumericProblem problem, Candidate candidate, ConvexForm form) =>
        candidate.Verdict.Optimum is not null || (candidate is { Verdict.Status: Status.Infeasible, WasInterrupted: false }
            && TangentTest.ShowsInfeasible(space, problem, candidate.Outcome, form == ConvexForm.Geometric));

    private double[]? ScalesOf(int[] columns) =>
        columns.All(scales.ContainsKey) ? Array.ConvertAll(columns, column => scales[column]) : null;

    /// <summary>A model's verdict costs evaluations, so only the final design gets one.</summary>
    private sealed class UncheckedPlan : SearchPlan
    {
        public UncheckedPlan()
            : base(new SqpMethod()) => AllowsFallback = false;

        public override bool MayCheck => false;
    }
}
