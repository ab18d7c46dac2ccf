using Leeway.Evaluation;
using Leeway.Evaluation.Models;
using Leeway.Problems;
using Leeway.Search.Plans;

namespace Leeway.Search;

/// <summary>
/// Estimates the standard deviation by which a robust fit tells outliers, where the user gave no sigma. It fits by least squares,
/// takes the spread from the median residual, and fits again until the spread settles. The search proper then starts from
/// that fit, with the spread held.
/// </summary>
internal static class RobustSpreads
{
    public const string Name = "robust-spread";

    /// <summary>
    /// The spread has settled when it changes by less than this share. A median's own error is far more than either.
    /// </summary>
    private const double Settled = 1e-4, CostlySettled = 0.1;

    private const int MostRounds = 30;

    /// <summary>The evaluator of the problem with its spreads, and the stage that found them if there was one.</summary>
    public static (Evaluator Evaluator, SearchStage[] Stages) Estimate(Evaluator evaluator)
    {
        if (evaluator.Problem.Fit is not { WithSpreads: { } restate } fit)
        {
            return (evaluator, []);
        }

        if (evaluator.Problem.Listed.FirstOrDefault(each => !each.IsImplied) is { } listed)
        {
            throw new ProblemException(
                Place.Of("fit"),
                $"the scatter cannot be estimated while '{listed.Name}' has a list; give each robust fit a sigma");
        }

        double[]? spreads = null;
        for (var round = 0; round < MostRounds; round++)
        {
            var space = DesignSpace.Over(evaluator, FreeVariables.Of(evaluator.Problem));
            if (Search(space) is not { } point)
            {
                break;
            }

            var (residuals, last) = (new FitResiduals(space, fit.Residuals).At(point), spreads);
            spreads = [.. fit.Entries.Select(entry => entry is { HasSigma: false, Loss: not RobustLoss.None }
                ? RobustResidual.SpreadOf(residuals[entry.Rows])
                : 1)];
            evaluator = evaluator.Restated(restate(spreads) with { Start = space.Free.Inputs(point.X) });
            var tolerance = space.IsCheap ? Settled : CostlySettled;
            if (last?.Zip(spreads).All(pair => Math.Abs(pair.First - pair.Second) <= tolerance * pair.Second) == true)
            {
                break;
            }
        }

        return (evaluator, [new() { Method = Name, Evaluations = evaluator.Budget.SearchCount }]);
    }

    /// <summary>No verdict is needed yet. Null if nothing could be evaluated.</summary>
    private static Point? Search(DesignSpace space)
    {
        try
        {
            var start = space.Evaluate(space.Free.Start);
            var plan = FitPlan.Suits(space) ? new FitPlan(space) : MethodTable.Choose(new(), space);
            return (start.Failed ? new NeighbourSampler(space, start.X).FindWorking() : start) is not { } first ? null
                : space.Size == 0 ? first
                : plan.Search(space, first, null, new(null)).Point;
        }
        catch (RunStoppedException)
        {
            return null;
        }
    }
}
