using Leeway.Evaluation;
using Leeway.Evaluation.Differences;
using Leeway.Evaluation.Models;
using Leeway.Problems;

namespace Leeway.Methods.InteriorPoint;

/// <summary>
/// A primal-dual interior-point method with a filter line search, after Wächter and Biegler (Mathematical Programming 106,
/// 2006), on sparse matrices throughout. Logarithms keep every bound and inequality at a distance, and their weight fades.
/// </summary>
internal sealed class InteriorPointMethod : IMethod
{
    /// <summary>
    /// The barrier's first weight; and that for a search that goes on from an earlier one, which it must not undo.
    /// </summary>
    public const double ColdMu = 0.1, WarmMu = 1e-6;

    public string Name => "interior-point";

    public SearchOutcome Search(NumericProblem problem, Point start, double[]? scales)
    {
        var sizes = new Scales(problem, start.X, scales);
        InteriorPointSearch? descent = null;
        try
        {
            descent = Begin(problem, start, sizes, scales is null ? ColdMu : WarmMu);
            return descent?.Run()
                ?? new(start, StopReason.ModelFailed, 0, sizes.Values) { Cause = "the model fails just inside the bounds" };
        }
        catch (RunStoppedException stopped)
        {
            var outcome = descent?.Outcome(stopped.Reason) ?? new(start, stopped.Reason, 0, sizes.Values);
            return outcome with { Cause = stopped.Message };
        }
        catch (InsufficientMemoryException)
        {
            throw new ProblemException(
                Place.Of("variables"),
                "the variables are too closely coupled for a problem this large: its factors would take more than 1 GB");
        }
    }

    private static InteriorPointSearch? Begin(NumericProblem problem, Point start, Scales scales, double mu)
    {
        scales.Differentiate(start, Effort.Quick);
        var gaps = new Gaps(problem, scales.Values);
        for (var push = Gaps.Push; push > Math.Pow(Gaps.Push, 4); push /= 10)
        {
            if (problem.Evaluate(gaps.Inside(start.X, push)) is { Failed: false } inside
                && problem.Differentiate(inside, scales.Values, Effort.Quick) is { } slopes)
            {
                var barrier = new BarrierState(new(problem, inside, slopes, Units.At(inside, slopes, scales.Values)), gaps, mu);
                return new(barrier, gaps);
            }
        }

        return null;
    }
}
