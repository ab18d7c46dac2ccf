using Leeway.Evaluation;
using Leeway.Numerics;

namespace Leeway.Methods.Creases;

/// <summary>
/// Finishes a search that has stuck on a crease, where the slopes of one side say nothing of the other: a proximal
/// bundle method. A step that fails teaches the model the tangent on the far side, and the next one follows the crease.
/// </summary>
internal sealed class CreaseMethod : IMethod
{
    public string Name => "creases";

    public SearchOutcome Search(NumericProblem problem, Point start, double[]? scales) =>
        new Walk(problem, start, scales ?? new Scales(problem, start.X).Values).Run();

    private sealed class Walk(NumericProblem problem, Point start, double[] scales)
    {
        private const double LeastRatio = 0.1, GoodRatio = 0.6;

        /// <summary>The first reach in scales, and the least: a shorter one would pass a slow descent for convergence.</summary>
        private const double FirstReach = 0.02, LeastReach = 1e-3;

        /// <summary>Steps end on the crease, where a difference would straddle it. Slopes are taken this share of a step aside.</summary>
        private const double Aside = 0.02;

        /// <summary>And at least this many scales aside, which is several difference steps.</summary>
        private const double LeastAside = 1e-6;

        /// <summary>The walk ends at this share of what the verdict demands.</summary>
        private const double Thoroughness = 0.5;

        private readonly List<(Point Point, Slopes Slopes)> tangents = [];
        private readonly Scatter scatter = new(0);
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

        private SearchOutcome Outcome(StopReason stop) => new(point, stop, steps, scales) { Witnesses = [.. tangents.Select(tangent => tangent.Point)] };

        private StopReason Iterate()
        {
            Learn(point, FirstReach);
            var patience = 10 + (3 * problem.Size);
            for (var (tries, misses) = (0, 0); tries < patience * (problem.IsExact ? 60 : 12) && misses < patience && tangents.Count > 0; tries++)
            {
                var centre = new Linearisation(problem, point, tangents[0].Slopes, scales);
                var bundle = new Bundle(centre, tangents);
                if (bundle.Propose(reach) is not { } step)
                {
                    break;
                }

                var penalty = (2 * step.Penalty) + (bundle.Steepness / 10);
                var expected = step.Fall + (penalty * centre.Violation(centre.Values));
                var negligible = Thoroughness * Accuracy.Demanded(problem).Gain(point.Objective, bundle.Steepness, onCrease: true);
                negligible += (2 * centre.Slopes.Noise[0]) + (penalty * centre.ViolationNoise);
                if (expected <= negligible && reach < Bundle.JudgingReach)
                {
                    reach = Bundle.JudgingReach;
                    continue;
                }

                if (expected <= negligible)
                {
                    return StopReason.Converged;
                }

                var trial = problem.Evaluate(centre.Design(step.Move));
                var ratio = trial.Failed ? double.NegativeInfinity
                    : (point.Objective - trial.Objective + (penalty * (centre.Violation(centre.Values) - centre.Violation(centre.ValuesAt(trial))))) / expected;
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

            reach = ratio > GoodRatio ? Math.Min(2 * reach, 100) : trial.Failed ? reach / 3 : misses > 1 ? Math.Max(reach / 3, LeastReach) : reach;
            if (!trial.Failed)
            {
                // Tangents that the step relied on are kept; of the others, the oldest go.
                var idle = tangents.Where((_, k) => Vectors.Largest(step.Shares.Row(k)) == 0).Skip(problem.Size + 2).ToHashSet();
                tangents.RemoveAll(idle.Contains);
                Learn(trial, Vectors.Largest(step.Move));
            }
        }

        private void Learn(Point near, double length)
        {
            var distance = Math.Max(Aside * length, LeastAside);
            var site = problem.IsExact ? near : problem.Evaluate([.. near.X.Select((value, j) => value + (scales[j] * scatter.Between(-distance, distance)))]);
            if (!site.Failed && problem.Differentiate(site, scales, Effort.Quick) is { } slopes)
            {
                tangents.Insert(0, (site, slopes));
            }
        }
    }
}
