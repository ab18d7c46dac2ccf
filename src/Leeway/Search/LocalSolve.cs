using Leeway.Evaluation;
using Leeway.Evaluation.Models;
using Leeway.Methods;
using Leeway.Methods.Bundle;
using Leeway.Optimality;
using Leeway.Search.Plans;

namespace Leeway.Search;

/// <summary>
/// One local solve: a problem and a start go in, and a judged candidate comes out. Every restart and fallback happens here.
/// <list type="number">
/// <item>Find a start that can be evaluated, run the plan's methods, and get a <see cref="Verdict"/> on their answer.</item>
/// <item>If it is infeasible, try the other method (see <see cref="OtherMethod"/>), and then minimise the violation.</item>
/// <item>If that or the verdict gives a better point, resume from it. On what may be a kink, try the bundle method.</item>
/// <item>Repeat until nothing is left to try. If there is still no optimum, let the other method go on from there.</item>
/// <item>Keep the best point seen, and test it for unboundedness.</item>
/// </list>
/// </summary>
internal sealed class LocalSolve
{
    /// <summary>Each round improves the point, so this only bounds a long crawl.</summary>
    private const int MostRounds = 12;

    /// <summary>A method that has been resumed this often cannot follow the surface, so the bundle method goes first.</summary>
    private const int MostResumes = 2;

    /// <summary>A verdict says nothing of a design that is better by more than this share.</summary>
    private const double Setback = 0.01;

    private readonly NumericProblem problem;
    private readonly StageLog log;
    private readonly Point start;
    private readonly Unboundedness unboundedness;

    /// <summary>The steps that are known to gain nothing from <see cref="best"/>.</summary>
    private Step exhausted;
    private Candidate best;
    private SearchPlan plan;
    private bool hasTriedOtherMethod;

    private LocalSolve(NumericProblem problem, SearchPlan plan, StageLog log, Point start, double[]? scales)
    {
        (this.problem, this.plan, this.log, this.start) = (problem, plan, log, start);
        unboundedness = new(problem, start, scales);
        best = new(new(start, StopReason.Stalled, 0, scales ?? []), Verdict.OfFeasibility(problem, start));
    }

    [Flags]
    private enum Step
    {
        None = 0,
        Resume = 1,
        Bundle = 2,
    }

    private bool IsTooLargeForDense => problem.IsLarge && best.Outcome.Evidence.Multipliers is not null;

    /// <summary>Solves from a design. A spent budget or a cancellation is an outcome, not an exception.</summary>
    /// <param name="problem">The user's problem, or one made from it.</param>
    /// <param name="start">Where to begin.</param>
    /// <param name="scales">Those of an earlier solve that came this way; null to take them from the start.</param>
    /// <param name="plan">The methods to run; null for SQP.</param>
    /// <param name="log">Told which method does each part of the work.</param>
    public static Candidate Run(
        NumericProblem problem, double[] start, double[]? scales = null, SearchPlan? plan = null, StageLog? log = null)
    {
        (plan, log) = (plan ?? SearchPlan.Sqp, log ?? new(null));
        start = plan.Prepare(start, log);
        var first = Point.FailedAt(start, "it was not evaluated");
        try
        {
            first = problem.Evaluate(start);
            first = first.Failed ? new NeighbourSampler(problem, start).FindWorking() ?? first : first;
        }
        catch (RunStoppedException stopped)
        {
            return Candidate.Failed(first, stopped.Reason, stopped.Message);
        }

        return first.Failed
            ? Candidate.Failed(first, StopReason.ModelFailed, null)
            : new LocalSolve(problem, plan, log, first, scales).Solve(scales);
    }

    private Candidate Solve(double[]? scales)
    {
        best = RunPlan(start, scales);

        // On a costly model a second search is a last resort.
        if (problem.IsCheap && best.Verdict.Status == Status.Infeasible)
        {
            TryOtherMethod();
        }

        Refine();
        if (TryOtherMethod())
        {
            Refine();
        }

        KeepBestPointSeen();
        TestForUnboundedness();
        log.Reach(best.Verdict.Point);
        return best.WithTrueStop();
    }

    /// <summary>Restores feasibility, resumes from better points and follows kinks, until none of these gains anything.</summary>
    private void Refine()
    {
        for (var round = 0; round < MostRounds && !best.WasInterrupted; round++)
        {
            var better = best.Verdict.Status == Status.Infeasible && plan.AllowsFallback
                ? RestoreFeasibility(tryOtherStarts: round == 0)
                : best.Verdict.Better;
            if (NextStep(better, round) is not { } step)
            {
                break;
            }

            Take(step, better ?? best.Outcome.Point);
        }
    }

    /// <summary>
    /// Gives the other method its one turn. Returns whether it did better, in which case it also does any resuming.
    /// </summary>
    private bool TryOtherMethod()
    {
        if (hasTriedOtherMethod || !plan.TriesOtherMethod || !OtherMethod.IsWanted(problem, best))
        {
            return false;
        }

        hasTriedOtherMethod = true;
        foreach (var (method, design, scales) in OtherMethod.Attempts(plan.Method, problem, start, best))
        {
            var other = new SearchPlan(method);
            var next = RunFrom(design, scales, other);
            if (next.Verdict is { Status: not (Status.Infeasible or Status.Failed), Gap: not { IsPlateau: true } }
                && next.Beats(best))
            {
                (best, plan, exhausted) = (next.After(best), other, Step.None);
                return true;
            }

            log.Reach(best.Verdict.Point);
            if (next.Outcome.Stop == StopReason.Cancelled || (next.WasInterrupted && !problem.IsCheap))
            {
                best = best.StoppedAs(next.Outcome);
                break;
            }
        }

        return false;
    }

    private Candidate RunFrom(double[] design, double[]? scales, SearchPlan other)
    {
        try
        {
            return problem.Evaluate(design) is { Failed: false } from
                ? Judge(BackOff.From(problem, other.Search(problem, from, scales, log)))
                : Candidate.Failed(start, StopReason.ModelFailed, null);
        }
        catch (RunStoppedException stopped)
        {
            return Candidate.Failed(start, stopped.Reason, stopped.Message);
        }
    }

    private Candidate RunPlan(Point from, double[]? scales)
    {
        var outcome = problem.Size == 0 ? new(from, StopReason.Converged, 0, []) : plan.Search(problem, from, scales, log);
        return Judge(plan.MayCheck ? BackOff.From(problem, outcome) : outcome);
    }

    private Candidate Judge(SearchOutcome outcome) => Candidate.Of(outcome, plan.MayCheck
        ? Verdict.Of(problem, outcome.Point, outcome.Scales, outcome.Evidence, unboundedness)
        : Verdict.OfFeasibility(problem, outcome.Point));

    private Step? NextStep(Point? better, int round)
    {
        var mayResume = better is not null && !exhausted.HasFlag(Step.Resume) && (plan.AllowsFallback || round < MostResumes);

        // A kink in one of many residuals hardly shows in their sum, so a fit that ends short is far more likely held by noise.
        var isSuspect = problem.Fit is null ? problem.MayHaveKinks : problem.HasKinks || best.Verdict.Gap is { IsKinked: true };
        var mayBeOnKink = plan.AllowsFallback && isSuspect && !IsTooLargeForDense && !exhausted.HasFlag(Step.Bundle)
            && best is
            {
                WasInterrupted: false,
                Verdict: { Status: Status.Feasible, Gap: not null },
                Outcome.Stop: not StopReason.ModelFailed,
            };
        return mayBeOnKink && (!mayResume || round >= MostResumes) ? Step.Bundle : mayResume ? Step.Resume : null;
    }

    private void Take(Step step, Point from)
    {
        var scales = best.Outcome.Scales;
        var next = step == Step.Resume
            ? RunPlan(from, scales)
            : Judge(BackOff.From(problem, log.Run(new BundleMethod(), problem, from, scales)));
        if (next.Improves(best))
        {
            (best, exhausted) = (next.After(best), step & Step.Bundle);
        }
        else
        {
            (best, exhausted) = (next.WasInterrupted ? best.StoppedAs(next.Outcome) : best, exhausted | step | Step.Resume);
        }

        log.Reach(best.Verdict.Point);
    }

    /// <summary>Moves to the least violation that can be found. Returns that point if it is worth resuming from.</summary>
    private Point? RestoreFeasibility(bool tryOtherStarts)
    {
        log.Begin(Restoration.Name);
        var restoration = new Restoration(problem, best.Outcome);
        var least = restoration.Solve(tryOtherStarts ? start.X : null);
        var nearest = Judge(restoration.OutcomeOf(least)).After(best);
        var isPromising = nearest.Verdict.Status != Status.Infeasible || restoration.IsNearlyFeasible(least);
        var kept = plan.EndedOnLeastSquares && !isPromising
            ? best with { Outcome = best.StoppedAs(nearest.Outcome).Outcome with { Iterations = nearest.Outcome.Iterations } }
            : nearest;
        best = kept with { IsLeastViolation = Restoration.IsShownLeast(least) };
        log.Reach(best.Verdict.Point);
        return isPromising && !best.WasInterrupted ? best.Outcome.Point : null;
    }

    /// <summary>
    /// A search short of an optimum may have evaluated a better feasible design than the one it ended on. One that is much
    /// better is judged afresh, which may itself come upon a better one still.
    /// </summary>
    private void KeepBestPointSeen(bool mayJudge = true)
    {
        var verdict = best.Verdict;
        if (verdict is not { Status: Status.Feasible or Status.Infeasible, Optimum: null }
            || problem.BestWithin(verdict.Tolerances) is not { } seen
            || (verdict.Status == Status.Feasible && seen.Objective >= verdict.Point.Objective))
        {
            return;
        }

        var outcome = best.Outcome with { Point = seen, Evidence = best.Outcome.Evidence with { BundlePoints = [] } };
        var isMuchBetter = verdict.Status == Status.Infeasible
            || seen.Objective < verdict.Point.Objective - (Setback * Math.Abs(seen.Objective));
        var there = mayJudge && isMuchBetter ? Judge(outcome).Verdict : null;
        best = new(outcome, there is { Status: not Status.Infeasible } ? there : verdict.MovedTo(seen));
        KeepBestPointSeen(mayJudge: false);
    }

    /// <summary>Far out, rounding stalls a method before the verdict can see that the objective is unbounded.</summary>
    private void TestForUnboundedness()
    {
        if (best is { Outcome.Stop: not StopReason.Cancelled, Verdict: { Status: Status.Feasible } verdict }
            && unboundedness.IsShownByStall(verdict.Point, verdict.Better))
        {
            best = new(best.Outcome with { Stop = StopReason.Stalled, Cause = null }, verdict with { Status = Status.Unbounded });
        }
    }
}
