using Leeway.Evaluation;
using Leeway.Evaluation.Differences;
using Leeway.Evaluation.Models;
using Leeway.Methods;
using Leeway.Methods.Sqp;
using Leeway.Methods.Targeting;

namespace Leeway.Search.Plans;

/// <summary>
/// What "auto" runs on a constrained model: targeting when it starts far outside a narrow window, and otherwise SQP,
/// with select mode to fall back on if that ends infeasible. docs/methods/targeting.md has the measurements.
/// </summary>
internal sealed class SqpOrTargetingPlan(TargetingOptions options, DesignSpace space) : SearchPlan(new SqpMethod())
{
    /// <summary>
    /// A window that is missed by this many times its width is a target to be hit, rather than a limit to be kept.
    /// </summary>
    private const double FarMiss = 10;

    /// <summary>Often nothing meets the constraints, and every guess is then wasted, so the fallback tries few.</summary>
    private const int FallbackGuesses = 2;

    /// <summary>Null until the start has been evaluated.</summary>
    public SearchPlan? Chosen { get; private set; }

    /// <summary>The history of select mode, if it found the feasible design that SQP could not.</summary>
    public TargetingHistory? Rescue { get; private set; }

    public override string Name => Chosen?.Name ?? base.Name;

    public override bool EndedOnLeastSquares => Chosen?.EndedOnLeastSquares ?? false;

    /// <summary>Plain SQP where select mode has not been shown to help.</summary>
    public static SearchPlan For(SolveOptions options, DesignSpace space)
    {
        if (space.HasExactDerivatives || space.Rows == 1 || space.Domain.IsRestricted
            || space.Size + space.Rows > TargetingChecks.MostSize)
        {
            return new(new SqpMethod()) { TriesOtherMethod = true };
        }

        TargetingChecks.Check(options.Targeting, space);
        return new SqpOrTargetingPlan(options.Targeting, space) { TriesOtherMethod = true };
    }

    public override SearchOutcome Search(NumericProblem problem, Point start, double[]? scales, StageLog log)
    {
        var isFirst = Chosen is null;
        Chosen ??= IsFarOutsideWindow(start) ? new TargetingPlan(new(options with { Refine = true }, space)) : Sqp;
        var outcome = Chosen.Search(space, start, scales, log);
        return isFirst && Chosen == Sqp && IsStuckInfeasible(outcome) ? FallBackOnSelectMode(start, outcome, log) : outcome;
    }

    private bool IsFarOutsideWindow(Point start)
    {
        var sides = space.Evaluator.Problem.Sides;
        return Enumerable.Range(1, sides.Count - 1).Any(row => sides[row - 1].Constraint == sides[row].Constraint
            && -(start.Values[row] + start.Values[row + 1]) is > 0 and var width
            && Math.Max(start.Values[row], start.Values[row + 1]) > FarMiss * width);
    }

    /// <summary>SQP has differentiated where it ended, so this costs nothing unless it went on to settle there.</summary>
    private bool IsStuckInfeasible(SearchOutcome outcome)
    {
        try
        {
            return outcome.Stop is StopReason.Stalled or StopReason.ModelFailed
                && Tolerances.Worst(space, outcome.Point, outcome.Point.Allowed) is not null
                && space.Differentiate(outcome.Point, outcome.Scales, Effort.Quick) is { } slopes
                && !Tolerances.AreMet(space, outcome.Point, slopes, outcome.Scales, 1);
        }
        catch (RunStoppedException)
        {
            return false;
        }
    }

    private SearchOutcome FallBackOnSelectMode(Point start, SearchOutcome failed, StageLog log)
    {
        var sparing = options with { OtherGuesses = Math.Min(options.OtherGuesses, FallbackGuesses) };
        var targeting = new TargetingMethod(sparing, space) { SelectsOnly = true };
        var selected = log.Run(targeting, space, start, null);
        if (selected.Stop != StopReason.Converged)
        {
            var wasInterrupted = selected.Stop is StopReason.Budget or StopReason.Cancelled;
            return wasInterrupted ? failed with { Stop = selected.Stop, Cause = selected.Cause } : failed;
        }

        Rescue = targeting.History;
        return Sqp.Search(space, selected.Point, selected.Scales, log).After(selected).After(failed);
    }
}
