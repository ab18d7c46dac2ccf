using Leeway.Evaluation;
using Leeway.Evaluation.Differences;
using Leeway.Evaluation.Models;

namespace Leeway.Optimality;

/// <summary>What a point is, as checked at that point. Every method's answer goes through <see cref="Of"/>.</summary>
internal sealed record Verdict(Status Status, Point Point)
{
    /// <summary>For each constraint row, by how much it may be missed.</summary>
    public double[] Tolerances { get; private init; } = Point.Allowed;

    /// <summary>The multipliers and more, for a point that is optimal or has no objective.</summary>
    public Optimum? Optimum { get; private init; }

    /// <summary>How far from optimal the point may be, if that was measured.</summary>
    public OptimalityGap? Gap { get; private init; }

    /// <summary>A better feasible point that the checks came upon.</summary>
    public Point? Better { get; private init; }

    /// <summary>The row that is missed by the most tolerances, if the point is infeasible.</summary>
    public int? Missed { get; private init; }

    /// <summary>What cut the checks short, if anything did.</summary>
    public RunStoppedException? Interruption { get; private init; }

    /// <summary>Tests feasibility, then unboundedness, then the Karush-Kuhn-Tucker (KKT) and second-order conditions.</summary>
    public static Verdict Of(
        NumericProblem problem, Point point, double[] scales, Evidence evidence = default, Unboundedness? unboundedness = null)
    {
        if (!point.Failed && evidence.Quadratic is { } quadratic
            && SampledKktCheck.Assess(problem, point, quadratic) is { Optimum: { } optimum } sampled)
        {
            return OfFeasibility(problem, point, Evaluation.Tolerances.Strict(problem, point, optimum.Tolerances))
                .With(problem, sampled);
        }

        var verdict = OfFeasibility(problem, point);
        try
        {
            if (point.Failed || problem.Differentiate(point, scales, Effort.Quick) is not { } slopes)
            {
                return verdict;
            }

            // With every variable held there is one evaluation, whose round values are no evidence of noise.
            var bands = problem.Size == 0 ? point.Allowed : Evaluation.Tolerances.At(problem, point, slopes, scales);
            verdict = OfFeasibility(problem, point, Evaluation.Tolerances.Strict(problem, point, bands));
            return verdict.Status == Status.Infeasible ? verdict
                : unboundedness?.IsShownAt(point) == true ? verdict with { Status = Status.Unbounded }
                : verdict.With(problem, SparseKktCheck.Assess(problem, point, slopes, scales, evidence, bands)
                    ?? DenseKktCheck.Assess(
                        new(problem, point, slopes, scales), bands, evidence.BundlePoints ?? [], unboundedness?.Start));
        }
        catch (RunStoppedException stopped)
        {
            return verdict with { Interruption = stopped };
        }
    }

    /// <summary>Tests feasibility alone, which costs no evaluation.</summary>
    public static Verdict OfFeasibility(NumericProblem problem, Point point, double[]? tolerances = null)
    {
        tolerances ??= point.Allowed;
        var missed = point.Failed ? null : Evaluation.Tolerances.Worst(problem, point, tolerances);
        var status = point.Failed ? Status.Failed : missed is null ? Status.Feasible : Status.Infeasible;
        return new(status, point) { Tolerances = tolerances, Missed = missed };
    }

    /// <summary>A verdict short of optimal, carried over to a better feasible point close by.</summary>
    public Verdict MovedTo(Point better) => this with
    {
        Status = Status.Feasible,
        Point = better,
        Missed = null,
        Better = Better?.Objective < better.Objective ? Better : null,
    };

    /// <summary>This verdict on a feasible point of a restatement, for the same design in the problem as stated.</summary>
    public Verdict CarriedTo(Point point, Optimum? optimum) =>
        this with { Point = point, Tolerances = Tolerances[..point.Values.Length], Optimum = optimum, Better = null };

    /// <summary>A point that passed is still no optimum if a feasible design that was evaluated earlier beats it.</summary>
    private Verdict With(NumericProblem problem, Assessment found)
    {
        if (found.Optimum is { } optimum && problem.HasObjective && problem.BestWithin(Tolerances) is { } seen
            && seen.Objective + optimum.Borrowed(seen) < Point.Objective - optimum.Accuracy)
        {
            found = new(found.Gap, seen);
        }

        var status = found.Optimum is not null && problem.HasObjective ? Status.Optimal : Status.Feasible;
        return this with { Status = status, Gap = found.Gap, Better = found.Better, Optimum = found.Optimum };
    }
}
