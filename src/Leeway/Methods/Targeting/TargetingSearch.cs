using Leeway.Evaluation;
using Leeway.Evaluation.Differences;
using Leeway.Evaluation.Models;

namespace Leeway.Methods.Targeting;

/// <summary>One run of the method: select mode, then optimise mode.</summary>
internal sealed class TargetingSearch(
    DesignSpace problem, Point start, Scales scales, TargetingOptions options, TargetingHistory history)
{
    /// <summary>Unless the user sets a limit, a mode gives way to the next stage after this many iterations.</summary>
    public const int UsualIterations = 100;

    /// <summary>Optimise mode has no next stage when it runs alone, and this only bounds a long crawl.</summary>
    private const int MostIterationsAlone = 200;

    private SelectMode? selection;
    private OptimiseMode? optimising;

    private Point Latest => optimising?.Nominal ?? selection?.Nearest ?? start;

    public SearchOutcome Run(bool startsOptimising) => Guarded(() =>
    {
        if (!startsOptimising && Select(endsOnLeastSquares: true) is var selected
            && (selected.Stop != StopReason.Converged || !problem.HasObjective))
        {
            return selected;
        }

        // The sizes of the results may have changed out of all recognition since the first guess.
        if (WeightsAt(Latest, TargetingMode.Optimize) is not { } weights)
        {
            return NoPartials();
        }

        optimising = new(problem, Latest, scales, weights, options, history);
        var ending = optimising.Run(options.OptimizeIterations ?? (options.Refine ? UsualIterations : MostIterationsAlone));
        return ending switch
        {
            ModeOutcome.OutOfIterations when options.OptimizeIterations is { } limit => OutOf("optimise", limit),
            ModeOutcome.OutOfIterations when !options.Refine => OutOf("optimise", MostIterationsAlone),
            ModeOutcome.NoPartials when !options.Refine => NoPartials(),
            ModeOutcome.Settled when !options.Refine => Outcome(StopReason.Stalled),
            _ => Outcome(StopReason.Converged),
        };
    });

    /// <summary>Select mode alone. It has converged if it met the requirements.</summary>
    public SearchOutcome Select() => Guarded(() => Select(endsOnLeastSquares: false));

    private SearchOutcome Select(bool endsOnLeastSquares)
    {
        if (WeightsAt(start, TargetingMode.Select) is not { } weights)
        {
            return NoPartials();
        }

        selection = new(problem, start, scales, weights, options, history);
        return (selection.TryGuesses() ?? (endsOnLeastSquares ? selection.LeastSquares() : ModeOutcome.Settled)) switch
        {
            ModeOutcome.Met => Outcome(StopReason.Converged),
            ModeOutcome.OutOfIterations => OutOf("select", options.SelectIterations),
            _ => Outcome(StopReason.Stalled),
        };
    }

    private Weights? WeightsAt(Point point, TargetingMode mode)
    {
        history.Enter(mode);
        return scales.Differentiate(point, Effort.Quick) is { } slopes
            ? new(problem, point, slopes, scales.Values, options)
            : null;
    }

    private SearchOutcome NoPartials() => Outcome(StopReason.ModelFailed, "the model fails on both sides of the design");

    private SearchOutcome Guarded(Func<SearchOutcome> search)
    {
        var before = history.Iterations;
        try
        {
            return search() with { Iterations = history.Iterations - before };
        }
        catch (RunStoppedException stopped)
        {
            return Outcome(stopped.Reason, stopped.Message) with { Iterations = history.Iterations - before };
        }
        finally
        {
            history.Leave();
        }
    }

    private SearchOutcome Outcome(StopReason stop, string? cause = null) => new(Latest, stop, 0, scales.Values) { Cause = cause };

    private SearchOutcome OutOf(string mode, int? limit) => Outcome(
        StopReason.Budget,
        FormattableString.Invariant($"{mode} mode took its limit of {limit} iteration{(limit == 1 ? "" : "s")}"));
}
