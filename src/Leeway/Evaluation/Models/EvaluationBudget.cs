using Leeway.Numerics;

namespace Leeway.Evaluation.Models;

/// <summary>An evaluation that failed: its number from 1, why, and whether the search asked for it.</summary>
internal readonly record struct FailedEvaluation(int Evaluation, string Reason, bool IsOfSearch);

/// <summary>Counts a run's evaluations against its budget, watches for cancellation, and reports progress.</summary>
internal sealed class EvaluationBudget
{
    /// <summary>The stages that a run reports, unless a method has names of its own for parts of the search.</summary>
    public const string Searching = "searching", Analysing = "analysing";

    private readonly Account account;
    private readonly Func<int> jobs;

    /// <summary>For a fork, the points that its own search has asked for.</summary>
    private readonly HashSet<ulong>? own;

    /// <summary>The new points of the batch under way. Evaluations that it leads to must leave room for them.</summary>
    private int reserved;

    public EvaluationBudget(int? limit, int jobs, IProgress<SolveProgress>? progress, CancellationToken cancellation) =>
        (account, this.jobs, Cancellation) = (new(limit, progress), () => jobs, cancellation);

    private EvaluationBudget(EvaluationBudget whole, Func<int> searches) => (account, jobs, own, Cancellation, Solvers) =
        (whole.account, () => Math.Max(1, whole.Jobs / searches()), [], whole.Cancellation, whole.Solvers);

    public int Jobs => jobs();

    public CancellationToken Cancellation { get; }

    /// <summary>The solutions and the work of iterative models. Whoever makes the budget disposes of it.</summary>
    public SolverRoster Solvers { get; init; } = new();

    /// <summary>How many distinct points have been evaluated.</summary>
    public int Count => account.Seen.Count;

    /// <summary>How many of them were not for the analysis.</summary>
    public int SearchCount => account.SearchCount;

    /// <summary>The same for this fork alone, which does not depend on what other searches have done meanwhile.</summary>
    public int OwnSearchCount => own?.Count ?? SearchCount;

    public int Failures => account.Failed.Count;

    public IReadOnlyList<FailedEvaluation> FailureLog => account.Failed;

    public bool IsSearching => Stage != Analysing;

    /// <summary>How many more points may be evaluated; null without a limit.</summary>
    public int? Remaining => account.Limit - Count - reserved;

    /// <summary>What the run is doing, for progress reports.</summary>
    public ref string Stage => ref account.Stage;

    /// <summary>Told in place of the stage while it is set.</summary>
    public string? Detail { get; set; }

    /// <summary>The constraints that the method holds at a limit, for progress reports.</summary>
    public IReadOnlyList<string> Locked { get; set; } = [];

    /// <summary>The best design's objective as the user stated it, and whether that design is feasible.</summary>
    public ref (double? Objective, bool IsFeasible) Best => ref account.Best;

    public static RunStoppedException Cancelled() => new(StopReason.Cancelled, "the run was cancelled");

    /// <summary>The same budget as one of several searches sees it. They divide the jobs between them.</summary>
    /// <param name="searches">How many are under way just now.</param>
    public EvaluationBudget Fork(Func<int> searches) => new(this, searches);

    /// <summary>Evaluates a batch if all its new points fit in the budget: half a gradient would be wasted.</summary>
    /// <param name="points">What tells the points apart.</param>
    /// <param name="evaluate">Gives a result for each point.</param>
    /// <param name="failure">Why a result is a failure; null if it is none.</param>
    public T[] Spend<T>(IReadOnlyList<double[]> points, Func<T[]> evaluate, Func<T, string?> failure)
    {
        var digests = new ulong[points.Count];
        for (var k = 0; k < digests.Length; k++)
        {
            digests[k] = ExactVector.Digest(points[k]);
        }

        var admitted = Admit(digests);
        T[] results;
        try
        {
            results = evaluate();
        }
        finally
        {
            Interlocked.Add(ref reserved, -admitted);
        }

        lock (account)
        {
            var before = Count;
            for (var k = 0; k < digests.Length; k++)
            {
                if (account.Seen.Add(digests[k]) && failure(results[k]) is { } reason)
                {
                    account.Failed.Add(new(Count, reason, IsSearching));
                }
            }

            if (IsSearching)
            {
                account.SearchCount += Count - before;
                own?.UnionWith(digests);
            }
        }

        account.Progress?.Report(new()
        {
            Stage = Detail ?? Stage,
            Evaluations = Count,
            Failures = Failures,
            FirstFailure = Failures > 0 ? account.Failed[0].Reason : null,
            Objective = Best.Objective,
            IsFeasible = Best.IsFeasible,
            Locked = Locked,
        });
        return results;
    }

    /// <summary>Reserves room for the new points, and returns how many that is.</summary>
    private int Admit(ulong[] digests)
    {
        if (Cancellation.IsCancellationRequested)
        {
            throw Cancelled();
        }

        lock (account)
        {
            var fresh = account.Limit is null ? 0 : digests.Distinct().Count(digest => !account.Seen.Contains(digest));
            if (fresh > Remaining)
            {
                throw new RunStoppedException(
                    StopReason.Budget,
                    FormattableString.Invariant($"the budget of {account.Limit} evaluations allows no further step"));
            }

            Interlocked.Add(ref reserved, fresh);
            return fresh;
        }
    }

    /// <summary>What all the forks share.</summary>
    private sealed record Account(int? Limit, IProgress<SolveProgress>? Progress)
    {
        public readonly HashSet<ulong> Seen = [];
        public readonly List<FailedEvaluation> Failed = [];
        public int SearchCount;
        public string Stage = Searching;
        public (double? Objective, bool IsFeasible) Best;
    }
}
