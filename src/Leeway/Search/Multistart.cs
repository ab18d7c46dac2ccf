using Leeway.Evaluation.Models;
using Leeway.Optimality;
using Leeway.Problems;
using static System.FormattableString;

namespace Leeway.Search;

/// <summary>The strategy of several starts: searches from each, and sorts out what they found.</summary>
internal sealed class Multistart(DesignSearch[] searches)
{
    /// <summary>Optima within this many scales of each other are one: the verdict places a model's no better.</summary>
    private const double Same = 1e-2;

    /// <summary>A design that is only feasible must beat an optimum by more than that optimum's accuracy.</summary>
    public DesignSearch Best { get; } =
        searches.Aggregate((best, next) => Beats(next.Candidate.Verdict, best.Candidate.Verdict) ? next : best);

    public bool RanOutOfBudget => searches.Any(search => search.Candidate.Outcome.Stop == StopReason.Budget);

    /// <summary>
    /// Searches from the user's start and from seeded others. Each search has an evaluator of its own, so that what one
    /// learns of a model's noise, or leaves in a loop, cannot reach another. Under a budget they run one after another,
    /// since timing would otherwise decide which of them it cuts short.
    /// </summary>
    public static Multistart Run(Evaluator evaluator, int count, Func<Evaluator, double[], DesignSearch> search)
    {
        var (free, budget) = (FreeVariables.Of(evaluator.Problem), evaluator.Budget);
        if (count == 1 || free.Columns.Length == 0)
        {
            return new([search(evaluator, free.Start)]);
        }

        // A solver's state cannot be shared, so such a model keeps all the jobs.
        var isStateful = evaluator.Problem.Models.Any(use => use.Model is IterativeModel);
        var (threads, unfinished) = (budget.Remaining is null && !isStateful ? Math.Min(budget.Jobs, count) : 1, count);
        DesignSearch From(double[] start)
        {
            var found = search(evaluator.Fork(() => Math.Clamp(Volatile.Read(ref unfinished), 1, threads)), start);
            Interlocked.Decrement(ref unfinished);
            return found;
        }

        double[][] starts = [free.Start, .. LatinHypercube.Around(free.Start, free.Lower, free.Upper, count - 1)];
        return new(SideBySide.Map(starts, threads, From, CancellationToken.None));
    }

    public IEnumerable<string> Notes()
    {
        var cut = searches.Count(search => search.Candidate.WasInterrupted);
        var lost = searches.Count(search => search.Candidate is { WasInterrupted: false, Verdict.Optimum: null });
        if (searches.Length > 1 && cut > 0)
        {
            yield return Invariant(
                $"The run was stopped before the searches from {cut} of the {searches.Length} starts had finished.");
        }

        if (searches.Length > 1 && lost > 0)
        {
            yield return Invariant($"The searches from {lost} of the {searches.Length} starts ended on no optimum.");
        }
    }

    /// <summary>
    /// The distinct optima, best first, each with the number of starts that led to it. Of equals, the one analysed leads.
    /// </summary>
    public LocalOptimum[] Optima()
    {
        List<(Optimum Optimum, int Starts)> found = [];
        var bestFirst = searches.OrderBy(search => search != Best);
        foreach (var optimum in bestFirst.Select(search => search.Candidate.Verdict.Optimum).OfType<Optimum>())
        {
            if (found.FindIndex(known => AreSame(known.Optimum, optimum)) is >= 0 and var at)
            {
                found[at] = (found[at].Optimum, found[at].Starts + 1);
            }
            else
            {
                found.Add((optimum, 1));
            }
        }

        var ranked = found.OrderBy(entry => !ReferenceEquals(entry.Optimum, Best.Candidate.Verdict.Optimum))
            .ThenBy(entry => entry.Optimum.Point.Objective);
        return [.. ranked.Select(entry => new LocalOptimum
        {
            Objective = Best.Space.Stated(entry.Optimum.Point.Objective),
            Variables = Best.Space.VariablesAt(entry.Optimum.Point),
            Starts = entry.Starts,
        })];
    }

    private static bool AreSame(Optimum first, Optimum second) => first.Point.X.Index().All(entry =>
        Math.Abs(entry.Item - second.Point.X[entry.Index])
            <= Same * Math.Min(first.Scales[entry.Index], second.Scales[entry.Index]));

    private static bool Beats(Verdict next, Verdict best) => next.Status switch
    {
        _ when Rank(next) != Rank(best) => Rank(next) < Rank(best),
        Status.Optimal when best.Status == Status.Feasible =>
            next.Point.Objective <= best.Point.Objective + next.Optimum?.Accuracy,
        Status.Feasible when next.Optimum is not null => best.Optimum is null,
        Status.Optimal or Status.Feasible => next.Point.Objective < best.Point.Objective - (best.Optimum?.Accuracy ?? 0),
        Status.Infeasible => Miss(next) < Miss(best) / 2,
        _ => false,
    };

    private static double Miss(Verdict verdict) =>
        verdict.Missed is { } row ? Math.Abs(verdict.Point.Values[row]) / verdict.Point.Allowed[row] : 0;

    private static int Rank(Verdict verdict) => verdict.Status switch
    {
        Status.Unbounded => 0,
        Status.Optimal or Status.Feasible => 1,
        Status.Infeasible => 2,
        _ => 3,
    };
}
