using Leeway.Evaluation;
using Leeway.Methods.Sqp;
using Leeway.Results;

namespace Leeway.Methods.Targeting;

/// <summary>
/// What "auto" runs on a constrained model: targeting when it starts far outside a narrow window, and otherwise SQP,
/// with select mode to fall back on if that ends infeasible. docs/methods/targeting.md has the measurements.
/// </summary>
internal sealed class SqpOrTargeting(TargetingOptions options, DesignSpace space) : IMethod, IAddsToResult
{
    /// <summary>
    /// A window that is missed by this many times its width is a target to be hit, rather than a limit to be kept.
    /// </summary>
    private const double FarMiss = 10;

    /// <summary>Often nothing meets the constraints, and every guess is then wasted, so a rescue tries few.</summary>
    private const int RescueGuesses = 2;

    private const string Rescued =
        "The method 'sqp' ended on a design that breaks a constraint, so the select mode of 'targeting' found one to go on from.";

    private IMethod? chosen;
    private Trail? rescue;

    public string Name => chosen?.Name ?? "sqp";

    /// <summary>Plain SQP where select mode has not been shown to help.</summary>
    public static IMethod For(SolveOptions options, DesignSpace space)
    {
        if (space.IsExact || space.Rows == 1 || space.Blend is not null || space.Size + space.Rows > TargetingChecks.MostSize)
        {
            return new SqpMethod();
        }

        TargetingChecks.Check(options.Targeting, space);
        return new SqpOrTargeting(options.Targeting, space);
    }

    public SearchOutcome Search(NumericProblem problem, Point start, double[]? scales)
    {
        var isFirst = chosen is null && problem == space;
        chosen ??= isFirst && IsFarOutsideWindow(start) ? new TargetingMethod(options) : new SqpMethod();
        var outcome = chosen.Search(problem, start, scales);
        return isFirst && chosen is SqpMethod && HasGivenUp(outcome) ? Rescue(start, outcome) : outcome;
    }

    public Result AddTo(Result result, DesignSpace searched) =>
        chosen is TargetingMethod targeting ? targeting.AddTo(result, searched)
        : rescue is null ? result
        : TargetingMethod.With(rescue, result) with { Notes = [.. result.Notes, Rescued] };

    private bool IsFarOutsideWindow(Point start)
    {
        var sides = space.Evaluator.Problem.Sides;
        return Enumerable.Range(1, sides.Count - 1).Any(row => sides[row - 1].Constraint == sides[row].Constraint
            && -(start.Values[row] + start.Values[row + 1]) is > 0 and var width
            && Math.Max(start.Values[row], start.Values[row + 1]) > FarMiss * width);
    }

    /// <summary>SQP has differentiated where it ended, so this costs nothing unless it went on to settle there.</summary>
    private bool HasGivenUp(SearchOutcome outcome)
    {
        try
        {
            return outcome is { Stop: StopReason.Stalled or StopReason.ModelFailed, RanAway: false }
                && Tolerances.Worst(space, outcome.Point, outcome.Point.Allowed) is not null
                && space.Differentiate(outcome.Point, outcome.Scales, Effort.Quick) is { } slopes
                && !Tolerances.AreMet(space, outcome.Point, slopes, outcome.Scales, 1);
        }
        catch (RunStoppedException)
        {
            return false;
        }
    }

    private SearchOutcome Rescue(Point start, SearchOutcome failed)
    {
        var trail = new Trail(space);
        var sparing = options with { OtherGuesses = Math.Min(options.OtherGuesses, RescueGuesses) };
        var selected = new TargetingSearch(space, start, new Scales(space, start.X), sparing, trail).Select();
        var iterations = failed.Iterations + selected.Iterations;
        if (selected.Stop != StopReason.Converged)
        {
            var wasInterrupted = selected.Stop is StopReason.Budget or StopReason.Cancelled;
            return wasInterrupted ? failed with { Stop = selected.Stop, Cause = selected.Cause } : failed;
        }

        rescue = trail;
        var outcome = new SqpMethod().Search(space, selected.Point, selected.Scales);
        return outcome with { Iterations = iterations + outcome.Iterations };
    }
}
