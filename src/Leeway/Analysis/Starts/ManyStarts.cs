using Leeway.Analysis.Verdicts;
using Leeway.Evaluation;
using Leeway.Problems;
using Leeway.Results;
using static System.FormattableString;

namespace Leeway.Analysis.Starts;

/// <summary>Searches from several starts, and sorts out what they found.</summary>
internal static class ManyStarts
{
    /// <summary>Optima within this many scales of each other are one: the verdict places a model's no better.</summary>
    private const double Same = 1e-2;

    /// <summary>
    /// The searches in the order of their starts, the user's first. Each has an evaluator of its own, so that what one
    /// learns of a model's noise, or leaves in a loop, cannot reach another. Under a budget they run one after another,
    /// since timing would otherwise decide which of them it cuts short.
    /// </summary>
    public static Attempt[] Run(Evaluator evaluator, int count, Func<Evaluator, double[], Attempt> search)
    {
        var (freedom, ledger) = (Freedom.Of(evaluator.Problem), evaluator.Ledger);
        var others = freedom.Columns.Length > 0 ? count - 1 : 0;
        double[][] starts = [freedom.Start, .. Spread.Around(freedom.Start, freedom.Lower, freedom.Upper, others)];
        if (starts.Length == 1)
        {
            return [search(evaluator, starts[0])];
        }

        // A solver's state cannot be shared, so such a model keeps all the jobs.
        var isStateful = evaluator.Problem.Models.Any(use => use.Model is IterativeModel);
        var (threads, unfinished) =
            (ledger.Remaining is null && !isStateful ? Math.Min(ledger.Jobs, starts.Length) : 1, starts.Length);
        int Searches() => Math.Clamp(Volatile.Read(ref unfinished), 1, threads);
        var problem = evaluator.Problem with
        {
            Models = [.. evaluator.Problem.Models.Select(use =>
                use.Model is IterativeModel ? use : use with { Model = new SharedModel(use.Model, Searches) })],
        };
        Attempt From(double[] start)
        {
            var attempt = search(new Evaluator(problem, ledger), start);
            Interlocked.Decrement(ref unfinished);
            return attempt;
        }

        return SideBySide.Map(starts, threads, From, CancellationToken.None);
    }

    public static IEnumerable<string> Notes(Attempt[] attempts)
    {
        var cut = attempts.Count(attempt => attempt.Finding.WasInterrupted);
        var lost = attempts.Count(attempt => attempt.Finding is { WasInterrupted: false, Verdict.Optimum: null });
        if (attempts.Length > 1 && cut > 0)
        {
            yield return Invariant(
                $"The run was stopped before the searches from {cut} of the {attempts.Length} starts had finished.");
        }

        if (attempts.Length > 1 && lost > 0)
        {
            yield return Invariant($"The searches from {lost} of the {attempts.Length} starts ended on no optimum.");
        }
    }

    /// <summary>A design that is only feasible must beat an optimum by more than that optimum's accuracy.</summary>
    public static Attempt Best(Attempt[] attempts) =>
        attempts.Aggregate((best, next) => Beats(next.Finding.Verdict, best.Finding.Verdict) ? next : best);

    /// <summary>
    /// The distinct optima, best first, each with the number of starts that led to it. Of equals, the one analysed leads.
    /// </summary>
    public static LocalOptimum[] Optima(Attempt[] attempts, Attempt best)
    {
        List<(Optimum Optimum, int Starts)> found = [];
        var bestFirst = attempts.OrderBy(attempt => attempt != best);
        foreach (var optimum in bestFirst.Select(attempt => attempt.Finding.Verdict.Optimum).OfType<Optimum>())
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

        var ranked = found.OrderBy(entry => !ReferenceEquals(entry.Optimum, best.Finding.Verdict.Optimum))
            .ThenBy(entry => entry.Optimum.Point.Objective);
        return [.. ranked.Select(entry => new LocalOptimum
        {
            Objective = best.Space.Stated(entry.Optimum.Point.Objective),
            Variables = DesignReport.VariablesAt(best.Space, entry.Optimum.Point),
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
