using Leeway.Evaluation;
using Leeway.Evaluation.Models;
using Leeway.Optimality;
using Leeway.Problems;

namespace Leeway.Results;

/// <summary>The result of a run that memory or threads were too few to finish: the best design that it had seen.</summary>
internal static class ShortageReport
{
    public static Result Of(IEnumerable<DesignSpace> spaces, EvaluationBudget budget, string method)
    {
        var (space, verdict) = spaces.Where(space => space.Best is not null)
            .Select(space => (Space: space, Verdict: Verdict.OfFeasibility(space, space.Best!)))
            .MinBy(seen => (seen.Verdict.Status != Status.Feasible, seen.Verdict.Point.Objective));

        // No model is run for the outputs, as that could fail in the same way.
        var design = new DesignReport(space, verdict.Point, runsModels: false);
        return new()
        {
            Status = verdict.Status,
            Stop = StopReason.Budget,
            Message = $"The run ran out of memory or threads, so this is only the best design so far. {Shortage.Advice}",
            Method = method,
            Objective = design.Objective,
            Variables = design.Variables(),
            Outputs = design.Outputs(),
            Constraints = design.Constraints(verdict.Tolerances, null),
            Evaluations =
                new() { Search = budget.SearchCount, Analysis = budget.Count - budget.SearchCount, Failed = budget.Failures },
            Notes = space.Evaluator.Problem.Notes,
        };
    }
}
