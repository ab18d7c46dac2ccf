using Leeway.Evaluation;
using Leeway.Evaluation.Differences;
using Leeway.Evaluation.Models;
using Leeway.Methods.Bundle;
using Leeway.Numerics;
using Leeway.Optimality;

namespace Leeway.Methods.Mixtures;

/// <summary>
/// One run of the mixture method: steps (a) to (d) of the report's section 5. It follows the gradient while the lines are long,
/// and turns to the t procedure when a short one shows a ridge.
/// </summary>
internal sealed class MixtureSearch(NumericProblem problem, ReducedSpace domain, Point start, double[] scales)
{
    /// <summary>The report's e_λ: a gradient line shorter than this many scales has run into a ridge.</summary>
    public const double ShortLine = 0.02;

    /// <summary>The search ends at this share of the gain that the verdict would let pass.</summary>
    private const double GainShare = 0.05;

    /// <summary>At a smooth peak the gradient is below this share of the steepest one seen. On a kink it never is.</summary>
    private const double Level = 1e-2;

    /// <summary>A line that ends with this share of its first slope stopped short of a kink, rather than at a peak.</summary>
    private const double StillRising = 0.9;

    /// <summary>Noisy differences may straddle a kink and balance by chance, so this many lines must fail as well.</summary>
    private const int NoisyMisses = 3;

    private readonly int mostSteps = 200 + (50 * domain.Size);
    private readonly StepMemory memory = new(domain.Size);
    private readonly TangentMemory tangents = new(problem, scales);
    private Point point = start;
    private Effort effort = Effort.Quick;
    private (BasePoint From, Line Line)? last;
    private double steepest;
    private int steps;

    // Runs of lines that gained nothing, and of base points at which the tangents balanced.
    private int misses;
    private int passes;

    public SearchOutcome Run()
    {
        try
        {
            return Iterate();
        }
        catch (RunStoppedException stopped)
        {
            return Outcome(stopped.Reason, stopped.Message);
        }
    }

    private SearchOutcome Outcome(StopReason stop, string? cause = null) => new(point, stop, steps, scales) { Cause = cause };

    private SearchOutcome Iterate()
    {
        Unboundedness? unboundedness = null;
        while (steps < mostSteps)
        {
            if (problem.Differentiate(point, scales, effort) is not { } slopes)
            {
                return Outcome(StopReason.ModelFailed, "the model fails on both sides of the design");
            }

            unboundedness ??= new(problem, point, slopes, scales);
            if (unboundedness.HasDiverged(point))
            {
                return Outcome(StopReason.Stalled, "a variable grows without limit");
            }

            var here = Arrive(slopes);
            var uphill = domain.Slide(point.X, here.Gradient);
            var aim = memory.Aim(here);
            var isSpent = (aim?.Gain ?? Vectors.Dot(here.Gradient, memory.Along(here, uphill))) <= here.Negligible;
            var isLevel = Vectors.Norm(uphill) <= Math.Max(here.Negligible, Level * steepest);
            if (isSpent && isLevel)
            {
                return Outcome(StopReason.Converged);
            }

            var (centre, bundle) = tangents.At(point);
            var test = bundle.Propose(CuttingPlaneModel.JudgingReach);
            passes = test?.Fall <= tangents.Negligible(centre, bundle) ? passes + 1 : 0;
            if (passes > 0 && !isLevel && (tangents.IsNoisy ? misses >= NoisyMisses : isSpent || misses > 0 || passes > 1))
            {
                return Outcome(StopReason.Converged) with { Evidence = new(BundlePoints: tangents.Points) };
            }

            if (test is not null)
            {
                tangents.Prune(test);
            }

            var line = test is not null && passes == 0 && (isSpent || misses > 0)
                ? AlongKink(here, centre, test)
                : Ascend(here, uphill, aim);
            if (!Follow(here, line))
            {
                return line.Failure is null ? Outcome(StopReason.Stalled) : Outcome(StopReason.ModelFailed, line.Failure);
            }
        }

        return Outcome(StopReason.Budget, FormattableString.Invariant($"the search took its limit of {mostSteps} iterations"));
    }

    /// <summary>Takes in the gradient at a base point, and what it says about the line that led there.</summary>
    private BasePoint Arrive(Derivatives slopes)
    {
        var gradient = domain.Gradient(slopes);
        steepest = Math.Max(steepest, Vectors.Norm(gradient));
        if (last is var (from, line))
        {
            var isShort = line.Distance == 0
                || Vectors.Dot(gradient, line.Direction) > StillRising * Vectors.Dot(from.Gradient, line.Direction);
            if (misses > 0 && tangents.IsNoisy && tangents.LearnBeside(point, 0) is var (site, beside))
            {
                memory.Learn(domain.StepBetween(from.Point.X, site.X), Vectors.Step(from.Gradient, -1, domain.Gradient(beside)));
            }
            else if (isShort && line.Beyond is { } beyond && problem.Differentiate(beyond, scales, Effort.Quick) is { } across)
            {
                tangents.Add(beyond, across);
                memory.Learn(
                    domain.StepBetween(from.Point.X, beyond.X), Vectors.Step(from.Gradient, -1, domain.Gradient(across)));
            }
            else if (line.Distance > 0)
            {
                memory.Learn(domain.StepBetween(from.Point.X, point.X), Vectors.Step(from.Gradient, -1, gradient));
            }
        }

        tangents.Add(point, slopes);
        var negligible = (GainShare * Accuracy.Demanded(problem).Gain(point.Objective, steepest)) + (2 * slopes.Noise[0]);
        return new(problem, domain, point, gradient, negligible);
    }

    /// <summary>Steps (a) to (c). The gradient's own line is passed over once it is sure to be short.</summary>
    private Line Ascend(BasePoint here, double[] uphill, (double[] Step, double Gain)? aim)
    {
        var step = memory.Along(here, uphill);
        if (aim is not { } ridge)
        {
            return Line.Search(here, step);
        }

        var steepestLine = Vectors.Norm(step) > ShortLine ? Line.Search(here, step) : null;
        return steepestLine?.Distance > ShortLine ? steepestLine : TProcedure.Search(here, memory, step, ridge, steepestLine);
    }

    /// <summary>The line that the failed convergence test points along: the steepest that rises on every side seen.</summary>
    private Line AlongKink(BasePoint here, Linearisation centre, BundleStep test)
    {
        var step = domain.StepBetween(point.X, centre.Design(test.Move));
        var share = Math.Min(1, ShortLine / Vectors.Norm(step));
        return Line.Search(here, Scaled.By(share, step), share * test.Fall);
    }

    /// <summary>Moves to the peak of a line. Returns whether there is any hope left.</summary>
    private bool Follow(BasePoint here, Line line)
    {
        (last, point) = ((here, line), line.Best);
        steps += line.Distance > 0 ? 1 : 0;
        misses = line.Height > here.Negligible ? 0 : misses + 1;
        if (misses == 2 && problem.MayBeNoisy && problem.SurveyNoise())
        {
            (last, misses, effort) = (null, 0, Effort.Careful);
            memory.Forget();
        }

        return misses < 5 + (2 * domain.Size);
    }
}
