using Leeway.Evaluation;
using Leeway.Methods;
using Leeway.Methods.Targeting;

namespace Leeway.Search.Plans;

/// <summary>Targeting, and then SQP to finish what optimise mode leaves, unless the user wants targeting alone.</summary>
internal sealed class TargetingPlan(TargetingMethod targeting) : SearchPlan(targeting)
{
    private bool hasRun;
    private bool isLeastSquares;

    public TargetingHistory History => targeting.History;

    public override bool EndedOnLeastSquares => isLeastSquares;

    public override SearchOutcome Search(NumericProblem problem, Point start, double[]? scales, StageLog log)
    {
        if (hasRun && !targeting.RunsAlone)
        {
            isLeastSquares = false;
            return Refine(problem, start, new Scales(problem, start.X, scales).Values, log);
        }

        var outcome = log.Run(targeting, problem, start, scales);
        (hasRun, isLeastSquares) = (true, outcome.Stop == StopReason.Stalled);
        return outcome.Stop == StopReason.Converged && problem.HasObjective && !targeting.RunsAlone
            ? Refine(problem, outcome.Point, outcome.Scales, log).After(outcome)
            : outcome;
    }

    private SearchOutcome Refine(NumericProblem problem, Point start, double[] scales, StageLog log)
    {
        History.Enter(TargetingMode.Refine);
        var outcome = Sqp.Search(problem, start, scales, log);
        History.Iterations += outcome.Iterations;
        History.Record(outcome.Point);
        History.Leave();
        return outcome;
    }
}
