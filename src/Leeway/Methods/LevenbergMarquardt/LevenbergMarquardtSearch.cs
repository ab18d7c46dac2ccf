using Leeway.Evaluation;
using Leeway.Evaluation.Differences;
using Leeway.Evaluation.Models;
using Leeway.Numerics;

namespace Leeway.Methods.LevenbergMarquardt;

/// <summary>
/// One run of Levenberg-Marquardt. It stalls where the curvature that Gauss and Newton leave out holds it back, as it does near
/// an optimum with large residuals.
/// </summary>
internal sealed class LevenbergMarquardtSearch(NumericProblem problem, FitResiduals residuals, Point start, Scales scales)
{
    /// <summary>In scales. A longer first step can throw a rate or a width onto a plateau.</summary>
    private const double FirstRadius = 1;

    /// <summary>Bad slopes shrink the trust region, so it is widened to this when there are better ones.</summary>
    private const double FreshRadius = 0.1;

    /// <summary>A step of fewer scales than this changes a double by a few roundings only.</summary>
    private const double LeastStep = 1e-14;

    /// <summary>The search aims this far below what the verdict would let pass for an objective near 0.</summary>
    private const double Margin = 0.1;

    /// <summary>Constraints are met to this share of their tolerance, so that prices and ranges are not blurred.</summary>
    private const double ToleranceShare = 0.1;

    /// <summary>
    /// An iteration is slow if under the first share of the objective is left to gain, and it leaves the second share of that.
    /// </summary>
    private const double NearShare = 1e-2, SlowRate = 0.5;
    private const int MostSlow = 4;

    /// <summary>A model that fails this often in a row, on ever shorter steps, has an edge here.</summary>
    private const int MostFailures = 5;

    /// <summary>MINPACK's limit. The longest valley among NIST's problems takes under half of it.</summary>
    private readonly int mostIterations = 200 * (problem.Size + 1);

    private Point point = start;
    private Effort effort = Effort.Quick;
    private double radius = FirstRadius;
    private double lastGain = double.PositiveInfinity;
    private int slowIterations;
    private int iterations;

    public SearchOutcome Run()
    {
        try
        {
            var stop = Iterate();
            return new(point, stop, iterations, scales.Values);
        }
        catch (RunStoppedException stopped)
        {
            return new(point, stopped.Reason, iterations, scales.Values) { Cause = stopped.Message };
        }
    }

    private StopReason Iterate()
    {
        while (iterations < mostIterations && scales.Differentiate(point, effort) is { } slopes)
        {
            var subproblem =
                new DampedSubproblem(new(problem, point, slopes, scales.Values), residuals.Linearise(point, scales.Values));
            var gain = GainLeft(subproblem);
            var isDone = IsNegligible(gain, subproblem);
            if (!isDone && !IsSlow(gain) && Advance(subproblem) is { } trial)
            {
                Coast(subproblem, trial.Ratio);
                scales.Follow(point.X);
            }
            else if (!Sharpen(subproblem, isDone))
            {
                return isDone ? StopReason.Converged : StopReason.Stalled;
            }
        }

        return StopReason.Stalled;
    }

    /// <summary>What an undamped step should gain or cost; NaN if there is none.</summary>
    private static double GainLeft(DampedSubproblem subproblem) => subproblem.Propose(double.PositiveInfinity) is { } full
        ? Math.Abs(subproblem.Reduction(full.Move)) + Vectors.AbsoluteDot(full.Multipliers, subproblem.Local.Values)
        : double.NaN;

    private bool IsNegligible(double gain, DampedSubproblem subproblem)
    {
        var (local, model) = (subproblem.Local, subproblem.Model);
        var variation = model.Resolved.Select(model.Curvature).Append(local.Steepness).Max();
        var (sought, noise) = (Accuracy.Sought(problem).DistantGain(point.Objective, variation), local.Derivatives.Noise[0]);
        return gain <= sought + noise && Tolerances.AreMet(problem, point, local.Derivatives, local.Scales, ToleranceShare)
            && (gain <= noise || gain <= (Margin * Accuracy.Capped(sought / Margin, problem, point, local.Scales)) + noise);
    }

    /// <summary>Turns to better differences if the errors of these may hide a gain. Returns whether there are any.</summary>
    private bool Sharpen(DampedSubproblem subproblem, bool isDone)
    {
        var (model, noise) = (subproblem.Model, subproblem.Local.Derivatives.Noise[0]);
        var negligible = (Accuracy.Demanded(problem).Share * point.Objective) + noise;
        if (problem.HasExactDerivatives || point.Objective <= negligible)
        {
            return false;
        }

        var isStuck = !isDone && slowIterations < MostSlow;
        (radius, slowIterations) = (Math.Max(radius, FreshRadius), 0);
        if (isStuck && problem.SurveyNoise())
        {
            return true;
        }

        var before = effort;
        effort = isStuck || model.Resolved.Length < problem.Size || model.HiddenGain > negligible ? Effort.Careful : effort;
        return effort > before;
    }

    private bool IsSlow(double gain)
    {
        slowIterations = gain < NearShare * point.Objective && gain > SlowRate * lastGain ? slowIterations + 1 : 0;
        lastGain = gain;
        return slowIterations == MostSlow;
    }

    /// <summary>Tries ever shorter steps until one is accepted. Null if none is.</summary>
    private DampedTrial? Advance(DampedSubproblem subproblem)
    {
        var (local, failures) = (subproblem.Local, 0);
        for (var attempt = 0; failures < MostFailures && subproblem.Propose(radius) is { Length: > LeastStep } step; attempt++)
        {
            var (trial, weights) = (new DampedTrial(subproblem, step), local.RowMultipliers(step.Multipliers));
            var doubt = local.Derivatives.NoiseOf(weights) + (Vectors.AbsoluteDot(local.GradientError(weights), step.Move) / 2);
            if (!(trial.Expected > (attempt == 0 ? 0 : doubt)) || step.Length > 2 * radius)
            {
                break;
            }

            trial.Run();
            trial.Correct(residuals);
            failures = trial.Point.Failed && !problem.IsCheap ? failures + 1 : 0;
            radius = trial.Ratio < DampedTrial.PoorRatio ? step.Length / (trial.Ratio > 0 ? 2 : 4) : radius;
            if (trial.Ratio > DampedTrial.LeastRatio)
            {
                Accept(trial, step);
                return trial;
            }
        }

        return null;
    }

    /// <summary>
    /// Goes on with updated slopes for as long as they serve. Such a step costs one evaluation, and new slopes cost one for each
    /// variable. A step that fails says nothing of the trust region.
    /// </summary>
    private void Coast(DampedSubproblem subproblem, double ratio)
    {
        while (!problem.IsCheap && ratio > DampedTrial.PoorRatio && iterations < mostIterations)
        {
            var last = subproblem.Local;
            subproblem = new(
                new(problem, point, last.Derivatives with { Noise = NoiseNow(last) }, last.Scales),
                subproblem.Model.After(last.StepTo(point.X), residuals.At(point)));
            if (GainLeft(subproblem) <= (Accuracy.Sought(problem).Share * point.Objective) + subproblem.Local.Derivatives.Noise[0]
                || subproblem.Propose(radius) is not { Length: > LeastStep } step
                || new DampedTrial(subproblem, step) is not { Expected: > 0 } trial)
            {
                return;
            }

            trial.Run();
            if ((ratio = trial.Ratio) > DampedTrial.LeastRatio)
            {
                Accept(trial, step);
            }
        }
    }

    /// <summary>The noise in a sum of squares falls with the residuals.</summary>
    private double[] NoiseNow(Linearisation last) => last.Point.Objective > 0
        ? [last.Derivatives.Noise[0] * Math.Sqrt(point.Objective / last.Point.Objective), .. last.Derivatives.Noise[1..]]
        : last.Derivatives.Noise;

    private void Accept(DampedTrial trial, DampedMove step)
    {
        radius = trial.Ratio > DampedTrial.GoodRatio ? Math.Max(radius, 2 * step.Length) : radius;
        point = trial.Point;
        iterations++;
    }
}
