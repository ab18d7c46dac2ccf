using Leeway.Evaluation;
using Leeway.Evaluation.Models;
using Leeway.Search.Plans;

namespace Leeway.Search;

/// <summary>
/// Settles whether the start's outputs are markers of failure, before a search can take them for real values. That needs another
/// value to compare with, so designs around the start are tried until one gives it.
/// </summary>
internal static class StartScreen
{
    public static void Run(DesignSpace space, double[] start, SearchPlan plan)
    {
        // One-shot and multilevel searches do not begin by running the whole problem.
        var models = space.Evaluator.Graph.NeededModels.ToList();
        if (models.Count == 0 || plan is OneShotPlan || !plan.AllowsFallback)
        {
            return;
        }

        // A space remembers its points, so a separate one is used. The models' answers are shared, and cost nothing again.
        var scratch = DesignSpace.Over(space.Evaluator, space.Free);
        bool IsSettled() => !models.Exists(model => model.MayHaveGivenMarker);
        try
        {
            scratch.Evaluate(start);
            if (!IsSettled() && new NeighbourSampler(scratch, start).Find(_ => IsSettled()) is null)
            {
                models.ForEach(model => model.ConcludeMarkers());
            }
        }
        catch (RunStoppedException)
        {
            // The search meets the same stop, and reports it.
        }
    }
}
