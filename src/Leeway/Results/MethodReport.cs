using Leeway.Evaluation;
using Leeway.Methods.Multilevel;
using Leeway.Methods.Targeting;
using Leeway.Methods.VariableMetric;
using Leeway.Problems;
using Leeway.Search.Plans;

namespace Leeway.Results;

/// <summary>Adds to a result the diagnostics of the methods that have any.</summary>
internal static class MethodReport
{
    private const string Rescued =
        "The method 'sqp' ended on a design that breaks a constraint, so the select mode of 'targeting' found one to go on from.";

    public static Result AddTo(Result result, SearchPlan plan, DesignSpace space) => plan switch
    {
        TargetingPlan targeting => With(targeting.History, result),
        SqpOrTargetingPlan { Rescue: { } history } => With(history, result) with { Notes = [.. result.Notes, Rescued] },
        SqpOrTargetingPlan { Chosen: { } chosen } => AddTo(result, chosen, space),
        OneShotPlan { Arrivals.Count: > 0 } oneShot =>
            new OneShotReport(space, oneShot.Arrivals).AddTo(result, oneShot.SaveFailure),
        { Method: VariableMetricMethod method } => result with { PenaltyRounds = method.Rounds(space) },
        { Method: MultilevelMethod method } => result with { Multilevel = method.ReportFor(result.Variables) },
        _ => result,
    };

    private static Result With(TargetingHistory history, Result result) => result with
    {
        Targeting = new()
        {
            History = history.Steps,
            Misses = Named.Of(result.Constraints.Where(pair => result.Status == Status.Infeasible && !pair.Value.Met)
                .Select(pair => (pair.Key, Miss(pair.Value)))),
        },
    };

    private static double Miss(ConstraintResult broken) =>
        broken.Value - ((broken.Value < broken.Min ? broken.Min : broken.Max ?? broken.Min) ?? broken.Value);
}
