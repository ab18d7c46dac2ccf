using Leeway.Evaluation;
using Leeway.Evaluation.Models;
using Leeway.Numerics;

namespace Leeway.Methods.Bundle;

/// <summary>
/// Finishes a search that has stuck on a crease, where the slopes of one side say nothing of the other: a proximal
/// bundle method. A step that fails teaches the model the tangent on the far side, and the next one follows the crease.
/// </summary>
internal sealed class BundleMethod : IMethod
{
    public const string StageName = "bundle";

    public string Name => StageName;

    public SearchOutcome Search(NumericProblem problem, Point start, double[]? scales) =>
        new Walk(problem, start, scales ?? new Scales(problem, start.X).Values).Run();

    private sealed class Walk(NumericProblem problem, Point start, double[] scales)
    {
        private const double LeastRatio = 0.1, GoodRatio = 0.6;

        /// <summary>The first reach in scales, and the least: a shorter one would pass a slow descent for convergence.</summary>
        private const double FirstReach = 0.02, LeastReach = 1e-3;

        private readonly TangentMemory tangents = new(problem, scales);
        private Point point = start;
        private double reach = FirstReach;
        private int steps;

        public SearchOutcome Run()
        {
            try
            {
                return Outcome(Iterate());
            }
            catch (RunStoppedException stopped)
            {
                return Outcome(stopped.Reason) with { Cause = stopped.Message };
            }
        }

        private SearchOutcome Outcome(StopReason stop) => new(point, stop, steps, scales)
        {
            Evidence = new(BundlePoints: tangents.Points),
        };

        private StopReason Iterate()
        {
            tangents.LearnBeside(point, FirstReach);
            var patience = 10 + (3 * problem.Size);
            var mostTries = patience * (problem.IsCheap ? 60 : 12);
            for (var (tries, misses) = (0, 0); tries < mostTries && misses < patience && tangents.Count > 0; tries++)
            {
                var (centre, bundle) = tangents.At(point);
                if (bundle.Propose(reach) is not { } step)
                {
                    break;
                }

                var penalty = (2 * step.Penalty) + (bundle.Steepness / 10);
                var expected = step.Fall + (penalty * centre.Violation(centre.Values));
                var negligible = tangents.Negligible(centre, bundle) + (penalty * centre.ViolationNoise);
                if (expected <= negligible && reach < CuttingPlaneModel.JudgingReach)
                {
                    reach = CuttingPlaneModel.JudgingReach;
                    continue;
                }

                if (expected <= negligible)
                {
                    return StopReason.Converged;
                }

                var trial = problem.Evaluate(centre.Design(step.Move));
                var ratio = trial.Failed ? double.NegativeInfinity
                    : (point.Objective - trial.Objective
                        + (penalty * (centre.Violation(centre.Values) - centre.Violation(centre.ValuesAt(trial))))) / expected;
                misses = ratio >= LeastRatio ? 0 : misses + 1;
                Follow(step, trial, ratio, misses);
            }

            return StopReason.Stalled;
        }

        private void Follow(BundleStep step, Point trial, double ratio, int misses)
        {
            if (ratio >= LeastRatio)
            {
                (point, steps) = (trial, steps + 1);
            }

            reach = ratio > GoodRatio ? Math.Min(2 * reach, 100)
                : trial.Failed ? reach / 3
                : misses > 1 ? Math.Max(reach / 3, LeastReach) : reach;
            if (!trial.Failed)
            {
                tangents.Prune(step);
                tangents.LearnBeside(trial, Vectors.Largest(step.Move));
            }
        }
    }
}
