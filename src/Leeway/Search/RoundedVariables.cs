using Leeway.Evaluation;
using Leeway.Numerics;
using Leeway.Optimality;
using Leeway.Search.Plans;

namespace Leeway.Search;

/// <summary>
/// A variable that a template rounds coarsely makes the whole problem look noisy, which keeps the others from their best values.
/// This holds such variables where the search left them, and solves for the rest.
/// </summary>
internal static class RoundedVariables
{
    /// <summary>Values this many scales apart or more are coarse.</summary>
    private const double Coarse = 1e-4;

    /// <summary>The candidate itself, unless that gives a better feasible design.</summary>
    public static Candidate Polish(DesignSpace space, Candidate candidate, StageLog log)
    {
        if (candidate is not { WasInterrupted: false, Verdict: { Status: Status.Feasible, Optimum: null, Point: var point } })
        {
            return candidate;
        }

        var (spacings, scales) = (space.Spacings(point.X), candidate.Outcome.Scales);
        var fine = Vectors.Where(scales.Length, j => spacings[j] < Coarse * scales[j]);
        if (fine.Length == 0 || fine.Length == space.Size || space.Domain.IsRestricted)
        {
            return candidate;
        }

        T[] Pick<T>(T[] all) => Array.ConvertAll(fine, j => all[j]);
        var rest = DesignSpace.Over(
            space.Evaluator, new(space.Free.Inputs(point.X), Pick(space.Free.Columns), Pick(space.Lower), Pick(space.Upper)));
        foreach (var model in space.Evaluator.Graph.NeededModels)
        {
            model.Noise.ForgetMeasurements();
        }

        var found = LocalSolve.Run(rest, Pick(point.X), Pick(scales), log: log);
        if (found.Verdict.Status is not (Status.Optimal or Status.Feasible) || found.Verdict.Point.Objective >= point.Objective
            || space.Evaluator.Budget.Cancellation.IsCancellationRequested)
        {
            return candidate;
        }

        var inputs = rest.Free.Inputs(found.Verdict.Point.X);
        var better =
            space.Adopt(Array.ConvertAll(space.Free.Columns, column => inputs[column]), rest.SnapshotAt(found.Verdict.Point));
        var outcome = candidate.Outcome with { Point = better, Cause = "the model receives some variables coarsely rounded" };
        return new(outcome.After(found.Outcome), Verdict.OfFeasibility(space, better, found.Verdict.Tolerances));
    }
}
