using Leeway.Evaluation;
using Leeway.Numerics;

namespace Leeway.Methods.Sqp;

/// <summary>
/// One run of SQP. Each iteration builds a quadratic model in the variables' own scales, and tries its step within a
/// box-shaped trust region, which shrinks until the step improves the merit.
/// </summary>
internal sealed class SqpSearch(NumericProblem problem, Point start, Scales scales)
{
    /// <summary>A step of fewer scales than this changes a double by a few roundings only.</summary>
    private const double LeastStep = 1e-14;

    /// <summary>In scales: the first step may change a variable's sign, and none may make it over a hundred times larger.</summary>
    private const double FirstRadius = 2, MostRadius = 100;

    /// <summary>A smooth function does not keep the trust region below this many scales; a crease or noise does.</summary>
    private const double RoughRadius = 3e-3;

    /// <summary>Constraints are met to this share of their tolerance, so that prices and ranges are not blurred.</summary>
    private const double ToleranceShare = 1e-2;

    /// <summary>A relaxed step that removes less than this share of the violation is a crawl.</summary>
    private const double Crawl = 0.02;

    /// <summary>Until a model's curvature has been seen, it is taken to be this share of its slope.</summary>
    private const double FirstCurvature = 0.2;

    private readonly int mostIterations = 500 + (10 * problem.Size);
    private readonly List<Point> path = [];
    private Point point = start;
    private Effort effort = Effort.Quick;
    private double[]? weights;
    private double[]? heldRowSizes;
    private int[] onBounds = [];
    private double radius = FirstRadius;
    private double penalty;
    private int iterations;
    private string? lastFailure;

    // Runs of steps that barely approach the constraints, are kept tiny, cannot be checked, or gain next to nothing.
    private Patience crawling = new(8), rough = new(8), blind = new(3), trifling = new(4);

    // A run of full, successful steps.
    private Patience newtonian = new(2);

    private enum Progress
    {
        Moved,
        Converged,
        Stuck,
    }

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

    private SearchOutcome Iterate()
    {
        Runaway? runaway = null;
        while (iterations < mostIterations)
        {
            if (scales.Differentiate(point, effort) is not { } slopes)
            {
                return Outcome(StopReason.ModelFailed, "the model fails on both sides of the design");
            }

            var local = new Linearisation(problem, point, slopes, scales.Values, heldRowSizes);
            runaway ??= new Runaway(local);
            if (runaway.IsAt(local) || runaway.IsFar(local))
            {
                return Outcome(StopReason.Stalled, "a variable grows without limit") with { RanAway = runaway.IsAt(local) };
            }

            switch (Advance(local))
            {
                case Progress.Converged:
                    return Outcome(StopReason.Converged);
                case Progress.Moved when crawling.IsSpent:
                    return Outcome(StopReason.Stalled);
                case Progress.Stuck when !Sharpen():
                    return lastFailure is null ? Outcome(StopReason.Stalled) : Outcome(StopReason.ModelFailed, lastFailure);
            }
        }

        return Outcome(StopReason.Budget, FormattableString.Invariant($"the search took its limit of {mostIterations} iterations"));
    }

    private SearchOutcome Outcome(StopReason stop, string? cause = null) => new(point, stop, iterations, scales.Values) { Cause = cause };

    /// <summary>Tries ever shorter steps until one is accepted.</summary>
    private Progress Advance(Linearisation local)
    {
        lastFailure = null;
        var model = Model(local);
        var step = model.Propose(radius);
        if (IsFinished(model, step))
        {
            return Progress.Converged;
        }

        for (var attempt = 0; ; attempt++)
        {
            var merit = new Merit(model, step, penalty);
            if (IsPointless(model, step, merit, attempt))
            {
                return Progress.Stuck;
            }

            var trial = Trial.Of(model, step, merit, radius);
            if (((trial.Ratio >= Trial.LeastRatio && merit.IsNearEnough(trial.Point)) || merit.Forgives(trial.Point)) && merit.Improves(trial.Point, path))
            {
                Accept(local, step, merit, trial);
                return Progress.Moved;
            }

            // Past a failure the step is first shortened only a little, in case the failure was a fluke.
            lastFailure = trial.Point.Failure;
            radius = step.Length * (trial.Point.Failed ? (attempt == 0 ? 0.6 : 0.3) : Math.Clamp(0.5 / (1 - Math.Min(trial.Ratio, 0)), 0.2, 0.5));
            step = model.Propose(radius, mindsObjective: !step.IsRelaxed);
        }
    }

    private Subproblem Model(Linearisation local)
    {
        var hessian = local.Hessian(weights ??= FirstWeights(local));
        if (!problem.IsExact && iterations == 0)
        {
            hessian.AddToDiagonal(FirstCurvature * local.Steepness);
        }

        return new(local, hessian, weights, onBounds);
    }

    /// <summary>The multipliers of a plain gradient step, since the first Hessian needs some.</summary>
    private double[] FirstWeights(Linearisation local)
    {
        var plain = new Matrix(local.Size, local.Size);
        plain.AddToDiagonal(local.Steepness);
        var none = local.Weights(new double[problem.Rows - 1]);
        return problem.Rows > 1 ? local.Weights(new Subproblem(local, plain, none, []).Propose(radius).Multipliers) : none;
    }

    private bool IsFinished(Subproblem model, Step step)
    {
        var local = model.Local;
        var gain = Math.Abs(model.Change(step.Move)) + step.Multipliers.Select((multiplier, k) => Math.Abs(multiplier * local.Values[k])).Sum();
        var (sought, variation) = (Accuracy.Sought(problem), Accuracy.Variation(local, model.Hessian));
        var negligible = step.Length <= Accuracy.Close ? sought.Gain(point.Objective, variation) : sought.DistantGain(point.Objective, variation);
        trifling.Record(problem.IsExact && gain <= Accuracy.Demanded(problem).Gain(point.Objective, variation) / 10);
        var isNegligible = !step.IsCut && gain <= negligible + (2 * local.Slopes.NoiseOf(local.Weights(step.Multipliers)));
        return (!problem.HasObjective || isNegligible || trifling.IsSpent) && IsFeasible(local, trifling.IsSpent ? 1 : ToleranceShare);
    }

    private bool IsFeasible(Linearisation local, double share)
    {
        var tolerances = Tolerances.At(problem, point, local.Slopes, local.Scales);
        return Enumerable.Range(1, problem.Rows - 1).All(row =>
            problem.Excess(point, row) <= Math.Max(share * tolerances[row], Tolerances.NoiseWidths * local.Slopes.Noise[row]));
    }

    /// <summary>Whether the step promises nothing that could be seen, or nothing beyond the error of the slopes behind it.</summary>
    private bool IsPointless(Subproblem model, Step step, Merit merit, int attempt)
    {
        var doubt = step.IsRelaxed ? 0 : Vectors.Dot(model.Local.GradientError(model.Weights), Array.ConvertAll(step.Move, Math.Abs));
        var isSpent = !(step.Length >= LeastStep) || !double.IsFinite(merit.Expected) || rough.IsSpent || (step.IsRelaxed && !step.IsCut && merit.Relief < Crawl * Crawl);
        return isSpent || (merit.IsBlind && (attempt > 0 || blind.IsSpent)) || (attempt > 0 && merit.Expected < doubt / 2);
    }

    private void Accept(Linearisation local, Step step, Merit merit, Trial trial)
    {
        var (ratio, relief) = (trial.Ratio, 1 - (local.Violation(local.ValuesAt(trial.Point)) / local.Violation(local.Values)));
        var isAsExpected = Math.Abs(ratio - 1) < 0.1;
        crawling.Record(step.IsRelaxed && relief < Crawl);
        rough.Record((problem.HasKinks || !problem.IsExact) && radius < RoughRadius && (step.IsCut || ratio < Trial.GoodRatio));
        blind.Record(merit.IsBlind);
        newtonian.Record(!step.IsCut && !step.IsRelaxed && !merit.IsBlind && ratio > Trial.GoodRatio);
        if (newtonian.IsSpent && path.Count > 0 && !isAsExpected)
        {
            trial = trial.Extrapolated(local, merit, path[^1].X);
            newtonian.Record(false);
        }

        radius = ratio > Trial.GoodRatio ? Math.Clamp((isAsExpected ? 4 : 2) * step.Length, radius, MostRadius)
            : ratio is >= Trial.LeastRatio and < Trial.PoorRatio ? step.Length / 2 : radius;

        // Relaxed steps are judged by the violations alone, which must be measured alike from one to the next.
        heldRowSizes = step.IsRelaxed && relief < Trial.GoodRatio ? local.RowSizes : null;
        (weights, onBounds, penalty) = (step.IsRelaxed ? null : local.Weights(step.Multipliers), step.OnBounds, merit.Penalty);
        scales.Follow(trial.Point.X);
        path.Add(point);
        point = trial.Point;
        iterations++;
    }

    /// <summary>After a stall, gets better slopes if there are any to be had.</summary>
    private bool Sharpen()
    {
        if (problem.IsExact || lastFailure is not null || heldRowSizes is not null)
        {
            return false;
        }

        var wasQuick = effort == Effort.Quick;
        (effort, radius) = (Effort.Careful, Math.Clamp(radius, 0.1, 1));
        rough.Record(false);
        blind.Record(false);
        return wasQuick || problem.SurveyNoise();
    }
}
