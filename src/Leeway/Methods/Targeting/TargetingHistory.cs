using Leeway.Evaluation;
using Leeway.Evaluation.Models;
using Leeway.Problems;

namespace Leeway.Methods.Targeting;

/// <summary>The history of a search in the user's terms, and the news of it that progress reports carry.</summary>
internal sealed class TargetingHistory(DesignSpace space)
{
    private readonly List<TargetingStep> steps = [];
    private TargetingMode mode;

    public IReadOnlyList<TargetingStep> Steps => steps;

    public int Iterations { get; set; }

    /// <summary>Which guess is being followed, from 1.</summary>
    public int Guess { get; set; } = 1;

    public void Enter(TargetingMode next)
    {
        mode = next;
        Report(mode == TargetingMode.Select ? "select mode" : mode == TargetingMode.Optimize ? "optimise mode" : "refining", []);
    }

    /// <summary>Hands the progress reports back to whatever follows the method.</summary>
    public void Leave() => Report(EvaluationBudget.Searching, []);

    /// <summary>Reports the locks of the iteration that is beginning.</summary>
    public void Announce(Residuals residuals) => Report(null, [.. Limits(residuals, Hold.Locked).Keys]);

    /// <summary>Records where an iteration ended.</summary>
    public void Add(Point point, Residuals residuals, double lambda)
    {
        Iterations++;
        Record(point, residuals, lambda);
    }

    public void Record(Point point, Residuals? residuals = null, double? lambda = null)
    {
        var (problem, columns) = (space.Evaluator.Problem, space.SnapshotAt(point).Columns);
        var reported = new double[problem.Reported.Rows];
        problem.Reported.Evaluate(columns, reported);
        steps.Add(new()
        {
            Mode = mode,
            Guess = Guess,
            Iteration = Iterations,
            Evaluations = space.Evaluator.Budget.Count,
            Lambda = lambda,
            Objective = space.Stated(point.Objective),
            Variables = space.VariablesAt(point),
            Values = Named.Of(problem.ConstraintNames.Select((name, k) => (name, reported[problem.DefinitionNames.Count + k]))),
            Moving = Limits(residuals, Hold.Moving),
            Locked = Limits(residuals, Hold.Locked),
            Unlocking = Limits(residuals, Hold.Unlocking),
        });
    }

    private void Report(string? stage, string[] locked)
    {
        // Reports are compared to tell whether there is news, so the same locks must be the same list.
        var budget = space.Evaluator.Budget;
        (budget.Stage, budget.Locked) = (stage ?? budget.Stage, locked.SequenceEqual(budget.Locked) ? budget.Locked : locked);
    }

    /// <summary>The constraints under one barrier rule, each with the limit in question.</summary>
    private IReadOnlyDictionary<string, BoundSide> Limits(Residuals? residuals, Hold hold)
    {
        var limits = new List<(string Name, BoundSide Side)>();
        for (var k = 0; k < residuals?.Targets.Length; k++)
        {
            if (residuals.Barriers[k] == hold)
            {
                var (problem, target) = (space.Evaluator.Problem, residuals.Targets[k]);
                var side = problem.Sides[(residuals.Barriers.IsAtHigh(k) ? target.High : target.Low ?? target.High) - 1];
                var limit = side.Relation == Relation.AtLeast ? BoundSide.Min : BoundSide.Max;
                limits.Add((problem.ConstraintNames[side.Constraint], limit));
            }
        }

        return Named.Of(limits.DistinctBy(limit => limit.Name));
    }
}
