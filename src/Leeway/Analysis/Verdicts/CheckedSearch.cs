using Leeway.Evaluation;
using Leeway.Methods;

namespace Leeway.Analysis.Verdicts;

/// <summary>Where a search ended, and what that point is.</summary>
internal sealed record Finding(SearchOutcome Outcome, Verdict Verdict)
{
    /// <summary>For an infeasible point, whether it was shown that no design near it comes closer to the constraints.</summary>
    public bool IsLeastViolation { get; init; }

    public bool WasInterrupted => Outcome.Stop is StopReason.Budget or StopReason.Cancelled;
}

/// <summary>
/// Runs a method and judges its answer, and runs it again whenever the judging finds a way forward: a better point
/// beside a saddle, or a feasible one after the method gave up.
/// </summary>
/// <param name="method">The method.</param>
/// <param name="restorer">The method with which to look for feasibility.</param>
/// <param name="finisher">The method that takes over where the first one sticks short of an optimum.</param>
internal sealed class CheckedSearch(IMethod method, IMethod restorer, IMethod finisher)
{
    /// <summary>Each restart improves the point, so this only bounds a long crawl.</summary>
    private const int MostRestarts = 12;

    /// <summary>Being handed a better point this many times running shows a method that cannot follow the surface.</summary>
    private const int MostHints = 2;

    /// <summary>This many other starts are tried before a problem is called infeasible: few if evaluations are costly.</summary>
    private const int OtherCheapStarts = 6, OtherCostlyStarts = 2;

    /// <summary>Half the sum of squared violations at which it is worth handing a point back to the method.</summary>
    private const double NearlyFeasible = 1e-10;

    public Finding Run(NumericProblem problem, double[] start, double[]? scales = null)
    {
        start = method.Approach(problem, start);
        var unevaluated = Point.FailedAt(start, "it was not evaluated");
        try
        {
            unevaluated = problem.Evaluate(start);
            return (unevaluated.Failed ? new Surroundings(problem, start).FindWorking() : unevaluated) is { } first
                ? From(problem, first, scales)
                : Nowhere(problem, unevaluated, StopReason.ModelFailed, null);
        }
        catch (RunStoppedException stopped)
        {
            return Nowhere(problem, unevaluated, stopped.Reason, stopped.Message);
        }
    }

    private static Finding Nowhere(NumericProblem problem, Point failed, StopReason stop, string? cause)
    {
        var outcome = new SearchOutcome(failed, stop, 0, []) { Cause = cause };
        return new(outcome, Verdict.Of(problem, outcome));
    }

    private static Finding Judged(NumericProblem problem, SearchOutcome outcome)
    {
        var verdict = Verdict.Of(problem, outcome);
        var ended = verdict.Interruption is { } stopped
            ? outcome with { Stop = stopped.Reason, Cause = stopped.Message }
            : outcome;
        return new(ended, verdict);
    }

    /// <summary>
    /// A search that leaves a better point behind and returns to where it was has not shown that place to be optimal.
    /// </summary>
    private static bool IsProgress(Finding next, Finding last) => last.Verdict.Status == Status.Infeasible
        || (next.Verdict.Optimum is { } optimum && !(last.Verdict.Better?.Objective < optimum.Point.Objective - optimum.Accuracy))
        || (next.Verdict.Status != Status.Infeasible && next.Outcome.Point.Objective < last.Outcome.Point.Objective);

    private static Finding Search(IMethod searcher, NumericProblem problem, Point start, double[]? scales, int iterations)
    {
        var outcome = problem.Size == 0 ? new(start, StopReason.Converged, 0, []) : searcher.Search(problem, start, scales);
        return Judged(problem, outcome with { Iterations = iterations + outcome.Iterations });
    }

    private Finding From(NumericProblem problem, Point start, double[]? scales)
    {
        var finding = Search(method, problem, start, scales, 0);

        // The other methods are dense, and so of no help to a large problem.
        var isSparse = Certificate.IsLarge(problem) && finding.Outcome.Multipliers is not null;
        var (hasFinished, isBaffled) = (false, false);
        for (var restart = 0; restart < MostRestarts && !finding.WasInterrupted && !isSparse; restart++)
        {
            var next = finding.Verdict.Better;
            if (method.WorksAlone && (next is null || restart >= MostHints))
            {
                break;
            }

            if (finding.Verdict.Status == Status.Infeasible)
            {
                (finding, next) = Restore(problem, finding, start, tryOthers: restart == 0);
            }

            var finishes = !hasFinished && !method.WorksAlone && MayBeOnCrease(problem, finding)
                && (next is null || isBaffled || restart >= MostHints);
            if (!finishes && (next is null || isBaffled))
            {
                break;
            }

            var last = finding.Outcome;
            var again = Search(finishes ? finisher : method, problem, next ?? last.Point, last.Scales, last.Iterations);
            isBaffled = !IsProgress(again, finding);
            hasFinished = finishes || (hasFinished && isBaffled);
            finding = !isBaffled ? again
                : again.WasInterrupted
                    ? finding with { Outcome = last with { Stop = again.Outcome.Stop, Cause = again.Outcome.Cause } }
                    : finding;
        }

        return finding;
    }

    private static bool MayBeOnCrease(NumericProblem problem, Finding finding) => (problem.HasKinks || !problem.IsExact)
        && finding is
        {
            WasInterrupted: false,
            Verdict: { Status: Status.Feasible, Shortfall: not null },
            Outcome.Stop: not StopReason.ModelFailed,
        };

    /// <summary>Looks for the least violation. Gives a nearly feasible point to go on from, or else the final finding.</summary>
    private (Finding Finding, Point? Next) Restore(NumericProblem problem, Finding infeasible, Point start, bool tryOthers)
    {
        var (outcome, search) = (infeasible.Outcome, new CheckedSearch(restorer, restorer, finisher));
        var violation = LeastViolation.At(problem, outcome.Point, outcome.Scales);
        var least = search.From(violation, violation.From(outcome.Point), outcome.Scales);
        var around = new Surroundings(problem, start.X);
        var otherStarts = problem.IsExact ? OtherCheapStarts : OtherCostlyStarts;
        for (var k = 0;
            tryOthers && k < otherStarts && least.Outcome.Point.Objective > NearlyFeasible && !least.WasInterrupted;
            k++)
        {
            var other = search.Run(violation, k == 0 ? start.X : around.Within(k * k), outcome.Scales);
            var isNearer = !other.Outcome.Point.Failed && other.Outcome.Point.Objective < least.Outcome.Point.Objective / 2;
            least = isNearer ? other
                : other.WasInterrupted ? least with { Outcome = least.Outcome with { Stop = other.Outcome.Stop } }
                : least;
        }

        var nearest = least.Outcome with
        {
            Point = least.Outcome.Point.Source ?? outcome.Point,
            Iterations = outcome.Iterations + least.Outcome.Iterations,
            Witnesses = [],
        };
        var finding = Judged(problem, nearest) with { IsLeastViolation = least.Verdict.Status == Status.Optimal };
        var isWorthResuming = finding.Verdict.Status != Status.Infeasible
            || least.Outcome.Point.Objective < Math.Min(NearlyFeasible, violation.From(outcome.Point).Objective / 2);
        if (outcome.IsLeastSquares && !isWorthResuming)
        {
            var kept = outcome with
            {
                Stop = finding.Outcome.Stop,
                Cause = finding.Outcome.Cause,
                Iterations = nearest.Iterations,
            };
            return (infeasible with { Outcome = kept, IsLeastViolation = finding.IsLeastViolation }, null);
        }

        return (finding, isWorthResuming && !finding.WasInterrupted ? nearest.Point : null);
    }
}
