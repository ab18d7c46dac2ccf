using Leeway.Evaluation;
using Leeway.Evaluation.Models;
using Leeway.Numerics;
using Leeway.Optimality;

namespace Leeway.Methods.Sqp;

/// <summary>
/// One run of SQP. Each iteration builds a quadratic model in the variables' own scales, and tries its step within a
/// box-shaped trust region, which shrinks until the step improves the merit.
/// </summary>
internal sealed class SqpSearch(NumericProblem problem, Point start, Scales scales)
{
    /// <summary>A step of fewer scales than this changes a double by a few roundings only.</summary>
    private const double LeastStep = 1e-14;

    /// <summary>
    /// In scales: the first step may change a variable's sign, and none may make it over a hundred times larger.
    /// </summary>
    private const double FirstRadius = 2, MostRadius = 100;

    /// <summary>A smooth function does not keep the trust region below this many scales; a crease or noise does.</summary>
    private const double RoughRadius = 3e-3;

    /// <summary>A step that loses this many times what it should have gained casts doubt on the scales.</summary>
    private const double WildRatio = -3;

    /// <summary>A relaxed step that removes less than this share of the violation is a crawl.</summary>
    private const double Crawl = 0.02;

    /// <summary>Until a model's curvature has been seen, it is taken to be this share of its slope.</summary>
    private const double FirstCurvature = 0.2;

    /// <summary>Slopes are wrong if a step still gains nothing after being shortened this many times.</summary>
    private const int MisleadingAttempts = 3;

    private const int MostSettlings = 5, MostRevisions = 3;

    private readonly int mostIterations = 500 + (10 * problem.Size);
    private readonly List<Point> path = [];
    private readonly DerivativeSchedule schedule = new(problem, scales);
    private readonly Convergence convergence = new();
    private Point point = start;
    private double[]? multipliers;
    private double[]? heldRowSizes;
    private int[] onBounds = [];
    private double radius = FirstRadius;
    private double penalty;
    private int iterations;
    private int revisions;
    private string? lastFailure;
    private bool wasMisled;

    // Runs of steps that barely approach the constraints, are kept tiny, or cannot be checked.
    private Streak crawling = new(8), rough = new(8), blind = new(3);

    // A run of full, successful steps.
    private Streak newtonian = new(2);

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
        Unboundedness? unboundedness = null;
        while (iterations < mostIterations)
        {
            if (schedule.At(point) is not { } slopes)
            {
                return Outcome(StopReason.ModelFailed, "the model fails on both sides of the design");
            }

            var local = new Linearisation(problem, point, slopes, scales.Values, heldRowSizes);
            unboundedness ??= new Unboundedness(problem, point, slopes, scales.Values);
            if (unboundedness.HasDiverged(point))
            {
                return Outcome(StopReason.Stalled, "a variable grows without limit");
            }

            switch (Advance(local))
            {
                case Progress.Converged or Progress.Stuck when slopes.IsPartial:
                    break;
                case Progress.Converged:
                    return Outcome(StopReason.Converged);
                case Progress.Moved when crawling.IsLong && !problem.SurveyNoise():
                    return Outcome(StopReason.Stalled);
                case Progress.Stuck when !Sharpen(slopes):
                    return Stall(local);
            }
        }

        return Outcome(
            StopReason.Budget, FormattableString.Invariant($"the search took its limit of {mostIterations} iterations"));
    }

    private SearchOutcome Outcome(StopReason stop, string? cause = null) =>
        new(point, stop, iterations, scales.Values) { Cause = cause };

    /// <summary>Tries ever shorter steps until one is accepted.</summary>
    private Progress Advance(Linearisation local)
    {
        lastFailure = null;
        var model = Model(local);
        var step = model.Propose(radius);
        if (local.Derivatives.IsPartial && step.IsRelaxed)
        {
            return Progress.Stuck;
        }

        if (convergence.IsReached(model, step))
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
            if (((trial.Ratio >= Trial.LeastRatio && merit.IsNearEnough(trial.Point)) || merit.Forgives(trial.Point))
                && merit.Improves(trial.Point, path))
            {
                Accept(local, step, merit, trial);
                return Progress.Moved;
            }

            if (local.Derivatives.IsPartial)
            {
                return Progress.Stuck;
            }

            if (trial.Ratio < WildRatio && !trial.Point.Failed && scales.Doubt(point.X, step.Move))
            {
                radius = step.Length / 2;
                return Progress.Moved;
            }

            // Past a failure the step is first shortened only a little, in case the failure was a fluke.
            (lastFailure, wasMisled) = (trial.Point.Failure, wasMisled || (attempt >= MisleadingAttempts && trial.Ratio > -1));
            var share = trial.Point.Failed
                ? (attempt == 0 ? 0.6 : 0.3)
                : Math.Clamp(0.5 / (1 - Math.Min(trial.Ratio, 0)), 0.2, 0.5);
            radius = step.Length * share;
            step = model.Propose(radius, mindsObjective: !step.IsRelaxed);
        }
    }

    private Subproblem Model(Linearisation local)
    {
        var hessian = local.Hessian(multipliers ??= FirstMultipliers(local));
        if (!problem.HasExactDerivatives && iterations == 0)
        {
            hessian.AddToDiagonal(FirstCurvature * local.Steepness);
        }

        return new(local, hessian, multipliers, onBounds);
    }

    /// <summary>The multipliers of a plain gradient step, since the first Hessian needs some.</summary>
    private double[] FirstMultipliers(Linearisation local)
    {
        var plain = new Matrix(local.Size, local.Size);
        plain.AddToDiagonal(local.Steepness);
        var none = local.RowMultipliers(new double[problem.Rows - 1]);
        return problem.Rows > 1 ? local.RowMultipliers(new Subproblem(local, plain, none, []).Propose(radius).Multipliers) : none;
    }

    /// <summary>
    /// Whether the step promises nothing that could be seen, or nothing beyond the error of the slopes behind it.
    /// </summary>
    private bool IsPointless(Subproblem model, Step step, Merit merit, int attempt)
    {
        var doubt =
            step.IsRelaxed || attempt == 0 ? 0 : Vectors.AbsoluteDot(model.Local.GradientError(model.Multipliers), step.Move);
        var isSpent = !(step.Length >= LeastStep)
            || !double.IsFinite(merit.Expected)
            || rough.IsLong
            || (step.IsRelaxed && !step.IsCut && merit.Relief < Crawl * Crawl);
        return isSpent || (merit.IsBlind && (attempt > 0 || blind.IsLong)) || (attempt > 0 && merit.Expected < doubt / 2);
    }

    private void Accept(Linearisation local, Step step, Merit merit, Trial trial)
    {
        var (ratio, relief) = (trial.Ratio, 1 - (local.Violation(local.ValuesAt(trial.Point)) / local.Violation(local.Values)));
        var isAsExpected = Math.Abs(ratio - 1) < 0.1;
        crawling.Record(step.IsRelaxed && relief < Crawl);
        rough.Record(problem.MayHaveKinks && radius < RoughRadius && (step.IsCut || ratio < Trial.GoodRatio));
        blind.Record(merit.IsBlind);
        newtonian.Record(!step.IsCut && !step.IsRelaxed && !merit.IsBlind && ratio > Trial.GoodRatio);
        if (newtonian.IsLong && path.Count > 0 && !isAsExpected)
        {
            trial = trial.Extrapolated(local, merit, path[^1].X);
            newtonian.Record(false);
        }

        radius = ratio > Trial.GoodRatio ? Math.Clamp((isAsExpected ? 4 : 2) * step.Length, radius, MostRadius)
            : ratio is >= Trial.LeastRatio and < Trial.PoorRatio ? step.Length / 2 : radius;

        // Relaxed steps are judged by the violations alone, which must be measured alike from one to the next.
        heldRowSizes = step.IsRelaxed && relief < Trial.GoodRatio ? local.RowSizes : null;
        (multipliers, onBounds, penalty) =
            (step.IsRelaxed ? null : local.RowMultipliers(step.Multipliers), step.OnBounds, merit.Penalty);
        schedule.Follow(local, step, trial);
        scales.Follow(trial.Point.X);
        path.Add(point);
        point = trial.Point;
        iterations++;
    }

    /// <summary>After a stall, starts afresh with better slopes if there are any to be had.</summary>
    private bool Sharpen(Derivatives slopes)
    {
        var isSharper = lastFailure is null && ((revisions++ < MostRevisions && scales.Revise(point, slopes))
            || (heldRowSizes is null ? schedule.Sharpen(wasMisled) : problem.SurveyNoise()));
        (radius, wasMisled) = (Math.Clamp(radius, 0.1, 1), false);
        rough.Record(false);
        blind.Record(false);
        return isSharper;
    }

    /// <summary>
    /// Noise or a crease can stop the merit falling just short of the constraints. Plain steps onto them still work.
    /// </summary>
    private SearchOutcome Stall(Linearisation local)
    {
        bool IsMet() => Tolerances.AreMet(problem, point, local.Derivatives, local.Scales, 1);
        for (var count = 0; count < MostSettlings && !IsMet(); count++)
        {
            var values = local.ValuesAt(point);
            var next = local.Region(values, Accuracy.Close, point.X).Nearest() is { } move
                ? problem.Evaluate(local.Design(move, point.X))
                : null;
            if (next is not { Failed: false } || local.Violation(local.ValuesAt(next)) >= local.Violation(values))
            {
                break;
            }

            point = next;
        }

        return lastFailure is null ? Outcome(StopReason.Stalled) : Outcome(StopReason.ModelFailed, lastFailure);
    }
}
