using Leeway.Evaluation;
using Leeway.Evaluation.Models;
using Leeway.Results;

namespace Leeway.Pictures;

/// <summary>
/// Keeps the designs that a search and its analysis evaluate anyway, so that pictures need not pay for them again.
/// </summary>
/// <param name="space">Where they are evaluated.</param>
/// <param name="isOnlySearch">
/// Whether the budget's count is this search's own. Searches from several starts share it in an order that depends on timing, so
/// each of those numbers its own designs.
/// </param>
internal sealed class EvaluationLog(DesignSpace space, bool isOnlySearch)
{
    /// <summary>About one for each three pixels of a chart.</summary>
    private const int MostSteps = 200;

    /// <summary>Designs are kept until they hold this many numbers, which is 32 MB.</summary>
    private const long MostNumbers = 4_000_000;

    /// <summary>Enough to show what kinds of failure there were, and to recognise each.</summary>
    private const int MostReasons = 5;
    private const int LongestReason = 600;

    private readonly List<HistoryEntry> steps = [];
    private readonly List<FailedEvaluation> failures = [];
    private int last;

    /// <summary>The designs, in the order in which they were evaluated.</summary>
    public List<Point> Points { get; } = [];

    /// <summary>Call it while the point's batch is being evaluated, before the budget has counted that batch.</summary>
    public void Add(Point point)
    {
        var budget = space.Evaluator.Budget;
        last = Math.Max(last, isOnlySearch ? budget.Count : 0) + 1;
        if ((long)Points.Count * (space.Size + (2 * space.Rows)) < MostNumbers)
        {
            Points.Add(point);
        }

        if (point.Failure is { } reason)
        {
            failures.Add(new(last, reason, budget.IsSearching));
        }
        else if (budget.IsSearching)
        {
            var miss = 0.0;
            for (var row = 1; row < space.Rows; row++)
            {
                miss = Math.Max(miss, space.Excess(point, row) / point.Allowed[row]);
            }

            steps.Add(new(last, point.Objective, miss));
        }
    }

    /// <summary>
    /// Of each part of a long search the best design is kept. The budget also knows of failed difference steps.
    /// </summary>
    public History History()
    {
        var kept = Parts(steps, MostSteps)
            .Select(part => part.MinBy(step => (Math.Max(1, step.Miss), step.Objective)))
            .Select(step => step with { Objective = space.Stated(step.Objective) ?? double.NaN });
        var failed = isOnlySearch ? space.Evaluator.Budget.FailureLog : failures;
        return new(
            [.. kept],
            [.. Parts([.. failed.Where(failure => failure.IsOfSearch)], MostSteps)
                .Select(part => part[0].Evaluation)],
            [.. failed.Select(failure => failure.Reason).Distinct().Take(MostReasons).Select(Shortened)]);
    }

    /// <summary>The designs that differ from one in these variables alone.</summary>
    public IEnumerable<Point> Beside(Point centre, int[] moving) => Points.Where(point =>
    {
        for (var j = 0; j < point.X.Length; j++)
        {
            if (point.X[j] != centre.X[j] && !moving.Contains(j))
            {
                return false;
            }
        }

        return true;
    });

    /// <summary>Cuts a list into at most so many runs of neighbours.</summary>
    public static IEnumerable<T[]> Parts<T>(List<T> items, int most) =>
        items.Chunk(Math.Max(1, (items.Count + most - 1) / most));

    private static string Shortened(string reason) => reason.Length <= LongestReason ? reason
        : reason[..(char.IsHighSurrogate(reason[LongestReason - 1]) ? LongestReason - 1 : LongestReason)] + "...";
}
