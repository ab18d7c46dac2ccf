using Leeway.Evaluation;
using Leeway.Methods.Sqp;

namespace Leeway.Methods.Targeting;

/// <summary>One run of the method: select mode, optimise mode, and the refinement.</summary>
internal sealed class TargetingSearch(NumericProblem problem, Point start, Scales scales, TargetingOptions options, Trail trail)
{
    /// <summary>Unless the user sets a limit, a mode gives way to the next stage after this many iterations.</summary>
    public const int UsualIterations = 100;

    private Selection? selection;
    private Iteration? optimising;

    private Point Latest => optimising?.Nominal ?? selection?.Nearest ?? start;

    public SearchOutcome Run() => Guarded(() =>
    {
        if (!options.StartOptimizing && Select(endsOnLeastSquares: true) is var selected
            && (selected.Stop != StopReason.Converged || !problem.HasObjective))
        {
            return selected;
        }

        // The sizes of the results may have changed out of all recognition since the first guess.
        if (WeightsAt(Latest, TargetingMode.Optimize) is not { } weights)
        {
            return NoPartials();
        }

        optimising = new(problem, Latest, scales, weights, options, trail);
        var ending = optimising.Optimise(options.OptimizeIterations ?? UsualIterations);
        return ending == Ending.OutOfIterations && options.OptimizeIterations is { } limit ? OutOf("optimise", limit) : Refine();
    });

    /// <summary>Select mode alone. It has converged if it met the requirements.</summary>
    public SearchOutcome Select() => Guarded(() => Select(endsOnLeastSquares: false));

    /// <summary>
    /// Optimise mode leaves each locked limit slightly missed, and prices need the optimum itself. SQP ends the job.
    /// </summary>
    public SearchOutcome Refine()
    {
        trail.Enter(TargetingMode.Refine);
        var outcome = new SqpMethod().Search(problem, Latest, scales.Values);
        trail.Iterations += outcome.Iterations;
        trail.Record(outcome.Point);
        trail.Leave();
        return outcome;
    }

    private SearchOutcome Select(bool endsOnLeastSquares)
    {
        if (WeightsAt(start, TargetingMode.Select) is not { } weights)
        {
            return NoPartials();
        }

        selection = new(problem, start, scales, weights, options, trail);
        return (selection.TryGuesses() ?? (endsOnLeastSquares ? selection.LeastSquares() : Ending.Settled)) switch
        {
            Ending.Met => Outcome(StopReason.Converged),
            Ending.OutOfIterations => OutOf("select", options.SelectIterations),
            _ => Outcome(StopReason.Stalled) with { IsLeastSquares = endsOnLeastSquares },
        };
    }

    private Weights? WeightsAt(Point point, TargetingMode mode)
    {
        trail.Enter(mode);
        return scales.Differentiate(point, Effort.Quick) is { } slopes
            ? new(problem, point, slopes, scales.Values, options)
            : null;
    }

    private SearchOutcome NoPartials() => Outcome(StopReason.ModelFailed, "the model fails on both sides of the design");

    private SearchOutcome Guarded(Func<SearchOutcome> search)
    {
        var before = trail.Iterations;
        try
        {
            return search() with { Iterations = trail.Iterations - before };
        }
        catch (RunStoppedException stopped)
        {
            return Outcome(stopped.Reason, stopped.Message) with { Iterations = trail.Iterations - before };
        }
        finally
        {
            trail.Leave();
        }
    }

    private SearchOutcome Outcome(StopReason stop, string? cause = null) => new(Latest, stop, 0, scales.Values) { Cause = cause };

    private SearchOutcome OutOf(string mode, int? limit) => Outcome(
        StopReason.Budget,
        FormattableString.Invariant($"{mode} mode took its limit of {limit} iteration{(limit == 1 ? "" : "s")}"));
}
