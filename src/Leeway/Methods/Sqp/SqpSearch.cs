using Leeway.Evaluation;
using Leeway.Numerics;

namespace Leeway.Methods.Sqp;

/// <summary>
/// One run of SQP. Each iteration builds a quadratic model in the variables' own scales, and tries its step within a
/// box-shaped trust region, which shrinks until the step improves the merit.
/// </summary>
internal sealed class SqpSearch(NumericProblem problem, Point start)
{
    /// <summary>A step must deliver this share of its promise; above <see cref="GoodRatio"/> the model is trusted further.</summary>
    private const double LeastRatio = 1e-4, PoorRatio = 0.2, GoodRatio = 0.7;

    /// <summary>A step of fewer scales than this changes a double by a few roundings only.</summary>
    private const double LeastStep = 1e-14;

    /// <summary>Constraints are met to this share of their tolerance, so that prices and ranges are not blurred.</summary>
    private const double ToleranceShare = 1e-2;

    /// <summary>This many steps in a row that each remove less than <see cref="Crawl"/> of the violation mean that it will stay.</summary>
    private const int MostCrawls = 8;
    private const double Crawl = 0.02;

    private const int MostCorrections = 3;

    private readonly Scales scales = new(problem, start.X);
    private readonly int mostIterations = 500 + (10 * problem.Size);
    private Point point = start;
    private Effort effort = Effort.Quick;
    private double[]? weights;
    private int[] onBounds = [];
    private double radius = 1;
    private double penalty;
    private int iterations;
    private int crawls;
    private string? lastFailure;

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

            var local = new Linearisation(problem, point, slopes, scales.Values);
            runaway ??= new Runaway(local);
            if (runaway.IsAt(local) || runaway.IsFar(local))
            {
                return Outcome(StopReason.Stalled, "a variable grows without limit") with { RanAway = runaway.IsAt(local) };
            }

            var model = Model(local);
            switch (Advance(model))
            {
                case Progress.Converged:
                    return Outcome(StopReason.Converged);
                case Progress.Moved when crawls >= MostCrawls:
                    return Outcome(StopReason.Stalled);
                case Progress.Stuck when !Sharpen():
                    return lastFailure is null ? Outcome(StopReason.Stalled) : Outcome(StopReason.ModelFailed, lastFailure);
            }
        }

        return Outcome(StopReason.Budget, FormattableString.Invariant($"the search took its limit of {mostIterations} iterations"));
    }

    private SearchOutcome Outcome(StopReason stop, string? cause = null) => new(point, stop, iterations, scales.Values) { Cause = cause };

    private Subproblem Model(Linearisation local)
    {
        weights ??= FirstWeights(local);
        var hessian = local.Hessian(weights);
        if (!problem.IsExact && iterations == 0)
        {
            hessian.AddToDiagonal(local.Steepness / radius);
        }

        return new(local, hessian, weights, onBounds);
    }

    /// <summary>The multipliers of a plain gradient step, since the first Hessian needs some.</summary>
    private double[] FirstWeights(Linearisation local)
    {
        var plain = new Matrix(local.Size, local.Size);
        plain.AddToDiagonal(local.Steepness);
        var none = local.Weights(new double[problem.Rows - 1]);
        return problem.Rows > 1 && new Subproblem(local, plain, none, []).Propose(radius) is { IsRelaxed: false } step
            ? local.Weights(step.Multipliers)
            : none;
    }

    /// <summary>Tries ever shorter steps until one is accepted.</summary>
    private Progress Advance(Subproblem model)
    {
        lastFailure = null;
        for (var attempt = 0; ; attempt++)
        {
            var step = model.Propose(radius);
            var merit = new Merit(model, step, penalty);
            if (IsFinished(model, step))
            {
                return Progress.Converged;
            }

            if (IsPointless(model.Local, step, merit, attempt))
            {
                return Progress.Stuck;
            }

            var (trial, ratio) = Try(model, step, merit);
            if (ratio >= LeastRatio || merit.Forgives(trial))
            {
                Accept(model.Local, step, merit, trial, ratio);
                return Progress.Moved;
            }

            lastFailure = trial.Failure;
            radius = step.Length * (trial.Failed ? (attempt == 0 ? 0.6 : 0.3) : Math.Clamp(0.5 / (1 - ratio), 0.1, 0.5));
        }
    }

    private bool IsFinished(Subproblem model, Step step)
    {
        var local = model.Local;
        if (!IsFeasible(local))
        {
            return false;
        }

        var gain = Math.Abs(model.Change(step.Move)) + step.Multipliers.Select((multiplier, k) => Math.Abs(multiplier * local.Values[k])).Sum();
        var negligible = Accuracy.Sought(problem).Gain(point.Objective, Accuracy.Variation(local, model.Hessian));
        return !problem.HasObjective || (!step.IsCut && gain <= negligible + (2 * local.Slopes.NoiseOf(local.Weights(step.Multipliers))));
    }

    private bool IsFeasible(Linearisation local)
    {
        var tolerances = Tolerances.At(problem, point, local.Slopes, local.Scales);
        return Enumerable.Range(1, problem.Rows - 1).All(row =>
            problem.Excess(point, row) <= Math.Max(ToleranceShare * tolerances[row], Tolerances.NoiseWidths * local.Slopes.Noise[row]));
    }

    /// <summary>Whether the step promises nothing that could be seen, or nothing beyond the error of the slopes behind it.</summary>
    private bool IsPointless(Linearisation local, Step step, Merit merit, int attempt)
    {
        var doubt = Vectors.Dot(local.GradientError(weights!), Array.ConvertAll(step.Move, Math.Abs));
        var isSpent = step.Length < LeastStep || (step.IsRelaxed && !step.IsCut && merit.Relief < 1e-9 && !IsFeasible(local));
        return isSpent || (merit.Expected <= merit.Noise && (attempt > 0 || step.IsCut)) || (attempt > 0 && merit.Expected < doubt);
    }

    /// <summary>Evaluates a step, and corrects it for the constraints' curvature while that promises to save it.</summary>
    private (Point Trial, double Ratio) Try(Subproblem model, Step step, Merit merit)
    {
        var trial = problem.Evaluate(model.Local.Design(step.Move));
        var (ratio, last) = (merit.Ratio(trial), step);
        for (var count = 0; count < MostCorrections && !trial.Failed && ratio < (problem.IsExact ? PoorRatio : GoodRatio); count++)
        {
            if (merit.RatioIfCorrected(trial, last) < Math.Max(PoorRatio, ratio + PoorRatio)
                || model.Correct(last, trial, 1.2 * radius) is not { } corrected
                || Vectors.Largest(Vectors.Step(corrected.Move, -1, last.Move)) > step.Length)
            {
                break;
            }

            var second = problem.Evaluate(model.Local.Design(corrected.Move));
            if (merit.Ratio(second) <= ratio)
            {
                break;
            }

            (trial, ratio, last) = (second, merit.Ratio(second), corrected);
        }

        return (trial, ratio);
    }

    private void Accept(Linearisation local, Step step, Merit merit, Point trial, double ratio)
    {
        var relief = 1 - (local.Violation(local.ValuesAt(trial)) / local.Violation(local.Values));
        crawls = step.IsRelaxed && relief < Crawl && !(ratio > GoodRatio && step.IsCut) ? crawls + 1 : 0;
        radius = ratio > GoodRatio ? Math.Max(radius, (Math.Abs(ratio - 1) < 0.1 ? 4 : 2) * step.Length)
            : ratio is >= LeastRatio and < PoorRatio ? step.Length / 2 : radius;
        radius = Math.Min(radius, 100);
        var multipliers = step.Multipliers;
        if (step.IsRelaxed)
        {
            Vectors.Scale(multipliers, Math.Min(1, merit.Penalty / Math.Max(Vectors.Norm(multipliers), double.Epsilon)));
        }

        (weights, onBounds, penalty) = (local.Weights(multipliers), step.OnBounds, merit.Penalty);
        scales.Follow(point.X, trial.X);
        point = trial;
        iterations++;
    }

    /// <summary>After a stall, gets better slopes if there are any to be had.</summary>
    private bool Sharpen()
    {
        if (problem.IsExact || lastFailure is not null)
        {
            return false;
        }

        var wasQuick = effort == Effort.Quick;
        effort = Effort.Careful;
        radius = Math.Max(radius, 0.1);
        return wasQuick || problem.SurveyNoise();
    }
}
