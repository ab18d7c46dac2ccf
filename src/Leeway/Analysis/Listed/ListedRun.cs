using Leeway.Analysis.Conflicts;
using Leeway.Evaluation;
using Leeway.Evaluation.Models;
using Leeway.Numerics;
using Leeway.Search;
using Leeway.Search.Listed;

namespace Leeway.Analysis.Listed;

/// <summary>
/// The part of a run that concerns listed variables. It chooses their values, and hands on a search of the continuous variables
/// with those values held, which is then judged and analysed as any other.
/// </summary>
internal sealed class ListedRun(ListedSearch search, SolveOptions options, Depth depth)
{
    private readonly ListedSpace listed = search.Space;

    public ListedSearch Search => search;

    /// <summary>Null unless the design is feasible.</summary>
    public ListedLeeway? Leeway { get; private set; }

    /// <summary>Null if no listed variable is free.</summary>
    public static ListedRun? For(Evaluator evaluator, SolveOptions options, Depth depth) =>
        ListedSearch.For(evaluator, options) is { } search ? new(search, options, depth) : null;

    /// <summary>The verdict or the leeway may bring another combination to the top, which then has its turn.</summary>
    /// <param name="watch">Told of the space of each combination that is handed on.</param>
    public DesignSearch Choose(Action<DesignSpace> watch)
    {
        var judged = new Dictionary<double[], DesignSearch>(ExactVector.Comparer);
        search.Run();
        while (listed.Best is { } chosen)
        {
            if (!judged.TryGetValue(chosen.Positions, out var last))
            {
                judged[chosen.Positions] = last = Judge(listed.Around(chosen), chosen.Point.X, watch);
                search.Resume(chosen.Positions, last);
            }

            Leeway = null;
            if (IsStillBest(chosen) && listed.Best.IsFeasible && !search.IsUnbounded)
            {
                listed.Evaluator.Budget.Stage = EvaluationBudget.Analysing;
                (Leeway = new(search)).Run(search.Stop is null ? depth : Depth.None);
                listed.Evaluator.Budget.Stage = EvaluationBudget.Searching;
                search.Resume();
            }

            if (IsStillBest(chosen))
            {
                return last;
            }
        }

        return Judge(listed.AtStart, listed.AtStart.Free.Start, watch);
    }

    /// <summary>The constraints of formulas that conflict even between the listed values; null if none do.</summary>
    public Conflict? FindConflict(List<string> notes)
    {
        var relaxation = listed.Over(listed.Everything);
        if (!relaxation.IsCheap || search.Stop is not null
            || LocalSolve.Run(relaxation, relaxation.Clamp(relaxation.Free.Start))
                is not { Verdict.Status: Status.Infeasible, WasInterrupted: false } nearest)
        {
            return null;
        }

        notes.Add("The conflict, and how far each limit must give, are for values between the listed ones too.");
        return new ConflictSearch(relaxation, nearest, relaxation.Labels, notes).Run(isCostly: false);
    }

    private bool IsStillBest(ListedDesign design) => listed.Best!.Positions.SequenceEqual(design.Positions);

    /// <summary>
    /// Targeting and one-shot, which "auto" may pick for a model, gain nothing from a start that is the optimum.
    /// </summary>
    private DesignSearch Judge(DesignSpace space, double[] start, Action<DesignSpace> watch)
    {
        watch(space);
        return DesignSearch.Run(space, start, options.Method == "auto" && !space.IsCheap
            ? options with { Method = "sqp" }
            : options);
    }
}
