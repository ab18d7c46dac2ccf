using Leeway.Evaluation.Iterative;
using Leeway.Numerics;

namespace Leeway.Evaluation;

/// <summary>An evaluation that failed: its number from 1, why, and whether the search asked for it.</summary>
internal readonly record struct Mishap(int Evaluation, string Reason, bool IsOfSearch);

/// <summary>Counts a run's evaluations against its budget, watches for cancellation, and reports progress.</summary>
internal sealed class Ledger(int? budget, int jobs, IProgress<SolveProgress>? progress, CancellationToken cancellation)
{
    private readonly Lock gate = new();
    private readonly HashSet<ulong> seen = [];
    private readonly List<Mishap> failed = [];

    public int Jobs { get; } = jobs;

    public CancellationToken Cancellation { get; } = cancellation;

    /// <summary>The solutions and the work of iterative models. Whoever makes the ledger disposes of it.</summary>
    public SolverRoster Solvers { get; init; } = new();

    /// <summary>How many distinct points have been evaluated.</summary>
    public int Count => seen.Count;

    public int Failures => failed.Count;

    public IReadOnlyList<Mishap> FailureLog => failed;

    /// <summary>Whether evaluations now count towards the search, whatever a method calls its stages.</summary>
    public bool IsSearching => Stage != "analysing";

    /// <summary>How many more may be; null without a budget.</summary>
    public int? Remaining => budget - Count;

    /// <summary>What the run is doing, for progress reports.</summary>
    public string Stage { get; set; } = "searching";

    /// <summary>The constraints that the method holds at a limit, for progress reports.</summary>
    public IReadOnlyList<string> Locked { get; set; } = [];

    /// <summary>The best design's objective as the user stated it, and whether that design is feasible.</summary>
    public (double? Objective, bool IsFeasible) Best { get; set; }

    public static RunStoppedException Cancelled() => new(StopReason.Cancelled, "the run was cancelled");

    /// <summary>Evaluates a batch if all its new points fit in the budget: half a gradient would be wasted.</summary>
    /// <param name="points">What tells the points apart.</param>
    /// <param name="evaluate">Gives a result for each point.</param>
    /// <param name="hasFailed">Whether a result is a failure.</param>
    public T[] Spend<T>(IReadOnlyList<double[]> points, Func<T[]> evaluate, Func<T, bool> hasFailed)
    {
        var digests = new ulong[points.Count];
        for (var k = 0; k < digests.Length; k++)
        {
            digests[k] = ExactVector.Digest(points[k]);
        }

        Admit(digests);
        var results = evaluate();
        lock (gate)
        {
            for (var k = 0; k < digests.Length; k++)
            {
                if (seen.Add(digests[k]) && hasFailed(results[k]))
                {
                    var reason = (results[k] as Point)?.Failure ?? (results[k] as ModelAnswer)?.Failure;
                    failed.Add(new(Count, reason ?? "it failed", IsSearching));
                }
            }
        }

        progress?.Report(new()
        {
            Stage = Stage,
            Evaluations = Count,
            Failures = Failures,
            FirstFailure = failed.Count > 0 ? failed[0].Reason : null,
            Objective = Best.Objective,
            IsFeasible = Best.IsFeasible,
            Locked = Locked,
        });
        return results;
    }

    private void Admit(ulong[] digests)
    {
        if (Cancellation.IsCancellationRequested)
        {
            throw Cancelled();
        }

        lock (gate)
        {
            if (digests.Length > Remaining && digests.Distinct().Count(digest => !seen.Contains(digest)) > Remaining)
            {
                throw new RunStoppedException(
                    StopReason.Budget, FormattableString.Invariant($"the budget of {budget} evaluations allows no further step"));
            }
        }
    }
}
