using Leeway.Evaluation;
using Leeway.Evaluation.Models;
using Leeway.Methods.Bundle;
using Leeway.Search.Edges;
using Leeway.Search.Plans;
using static System.FormattableString;

namespace Leeway.Search;

/// <summary>
/// The search of the user's own problem from one start: a local solve, and another whenever the analysis of its answer comes
/// upon a better design.
/// </summary>
internal sealed class DesignSearch
{
    /// <summary>Each restart pays for the analysis again, and a surface of many dips could go on offering them.</summary>
    private const int MostRestarts = 4;

    /// <summary>A gain below this share of the loss changes no range by enough to pay for a model's analysis again.</summary>
    private const double NotableGain = 0.01;

    /// <summary>The lowest of many noisy values can lie this many times the noise below the truth.</summary>
    private const double NoiseWidths = 6;

    private readonly StageLog log;
    private readonly List<string> restarts = [];

    private DesignSearch(DesignSpace space, SearchPlan plan, StageLog log, Candidate candidate) =>
        (Space, Plan, this.log, Candidate) = (space, plan, log, candidate);

    public DesignSpace Space { get; }

    public SearchPlan Plan { get; }

    public Candidate Candidate { get; private set; }

    /// <summary>The search across the formulas' jumps that gave the candidate, if they have any.</summary>
    public PieceSearch? Jumps { get; private set; }

    public IReadOnlyList<SearchStage> Stages => log.Stages;

    /// <summary>A note for each restart.</summary>
    public IReadOnlyList<string> Restarts => restarts;

    public static DesignSearch Run(DesignSpace space, double[] start, SolveOptions options)
    {
        var (plan, log) = (MethodTable.Choose(options, space), new StageLog(space));
        StartScreen.Run(space, start, plan);
        var piecewise = new PiecewiseSolve(space, plan, log, Solve);
        var candidate = piecewise.Run(start, null);
        if (log.Stages.Count == 0)
        {
            log.Begin(plan.Name);
        }

        log.Reach(candidate.Verdict.Point);
        return new(space, plan, log, candidate) { Jumps = piecewise.Jumps };
    }

    /// <summary>Notes on the fallbacks that the user's choice of method did not imply.</summary>
    public IEnumerable<string> Fallbacks() =>
        from method in Stages.Select(stage => stage.Method).Distinct().OrderDescending(StringComparer.Ordinal)
        where Plan.Name != SearchPlan.Sqp.Name && method is Restoration.Name or BundleMethod.StageName
        select $"The method '{Plan.Name}' " + (method == Restoration.Name
            ? "ended on a design that breaks a constraint, so a search for feasibility alone followed."
            : "stuck short of an optimum, so the bundle method for creases did part of the search.");

    /// <summary>
    /// Solves again from the best design seen, if that beats the candidate. Returns whether the candidate changed.
    /// </summary>
    /// <param name="loss">The loss that the analysis allows, if it has one.</param>
    public bool RestartIfBeaten(double? loss)
    {
        if (restarts.Count == MostRestarts || BetterDesign(loss) is not { } better)
        {
            return false;
        }

        var (budget, old) = (Space.Evaluator.Budget, Candidate.Verdict);
        budget.Stage = EvaluationBudget.Searching;
        var piecewise = new PiecewiseSolve(Space, Plan, log, Solve);
        var again = piecewise.Run(better.X, Candidate.Outcome.Scales);
        budget.Stage = EvaluationBudget.Analysing;
        var hasMoved = again.Verdict.Status is not (Status.Infeasible or Status.Failed)
            && (old.Status == Status.Infeasible || again.Verdict.Point.Objective <= (better.Objective + old.Point.Objective) / 2);
        if (hasMoved)
        {
            (Candidate, Jumps) = (again.After(Candidate), piecewise.Jumps);
            restarts.Add(old.Status == Status.Infeasible
                ? "The search for a conflict came upon a design that meets every constraint, and the search went on from there."
                : Invariant($"The search first ended on a local optimum of {Space.Stated(old.Point.Objective):G6}. ")
                    + "The analysis came upon a better design, and the search went on from there.");
        }

        log.Reach(Candidate.Verdict.Point);
        return hasMoved;
    }

    /// <summary>A local solve, and what follows if rounded variables or an edge stopped it short.</summary>
    private static Candidate Solve(DesignSpace space, double[] start, double[]? scales, SearchPlan plan, StageLog log)
    {
        var failures = new FailureStreaks();
        space.Watcher += failures.Add;
        var candidate = LocalSolve.Run(space, start, scales, plan, log);
        space.Watcher -= failures.Add;
        candidate = plan is { AllowsFallback: true, MayCheck: true } ? RoundedVariables.Polish(space, candidate, log) : candidate;
        if (!plan.AllowsFallback || !plan.MayCheck || EdgeSearch.From(space, start, candidate, failures) is not { } edge)
        {
            return candidate;
        }

        log.Begin(EdgeSearch.Name);
        return edge.Run(clear => LocalSolve.Run(space, clear, candidate.Outcome.Scales, plan, log));
    }

    /// <summary>
    /// The best design seen, if it meets the constraints and beats the candidate by more than the candidate's accuracy, after
    /// paying at the optimum's prices for whatever it borrows from the tolerances.
    /// </summary>
    private Point? BetterDesign(double? loss)
    {
        var verdict = Candidate.Verdict;
        if (Space.Best is not { } best || verdict.Point.Failed || Tolerances.Worst(Space, best, verdict.Tolerances) is not null)
        {
            return null;
        }

        if (verdict.Optimum is not { } optimum)
        {
            return verdict.Status == Status.Infeasible ? best : null;
        }

        var borrowed = Enumerable.Range(1, Space.Rows - 1)
            .Sum(row => Math.Abs(optimum.Multipliers[row]) * optimum.Tolerances[row]);
        var doubt = optimum.Accuracy + (2 * borrowed) + (NoiseWidths * optimum.Derivatives.Noise[0]);
        return best.Objective < optimum.Point.Objective - doubt - (Space.IsCheap ? 0 : NotableGain * (loss ?? 0)) ? best : null;
    }
}
