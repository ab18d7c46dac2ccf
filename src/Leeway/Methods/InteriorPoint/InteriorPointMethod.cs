using Leeway.Evaluation;
using Leeway.Evaluation.Differences;
using Leeway.Evaluation.Models;
using Leeway.Problems;

namespace Leeway.Methods.InteriorPoint;

/// <summary>
/// A primal-dual interior-point method with a filter line search, after Wächter and Biegler (Mathematical Programming 106,
/// 2006), on sparse matrices throughout. Logarithms keep every bound and inequality at a distance, and their weight μ falls to 0.
/// </summary>
internal sealed class InteriorPointMethod : IMethod
{
    /// <summary>
    /// The first barrier parameter μ; and that for a search that goes on from an earlier one, which it must not undo.
    /// </summary>
    public const double ColdMu = 0.1, WarmMu = 1e-6;

    public int MostIterations { get; init; } = 3000;

    public string Name => "interior-point";

    public SearchOutcome Search(NumericProblem problem, Point start, double[]? scales)
    {
        var sizes = new Scales(problem, start.X, scales);
        InteriorPointSearch? search = null;
        try
        {
            if (problem.HasExactDerivatives && problem.Differentiate(start, sizes.Values, Effort.Quick) is { } slopes
                && VaryingRows.Of(problem, slopes.Jacobian) is { } varying)
            {
                return varying.ToSource(Search(varying, varying.From(start), scales));
            }

            search = Begin(problem, start, sizes, scales is null ? ColdMu : WarmMu);
            return search?.Run()
                ?? new(start, StopReason.ModelFailed, 0, sizes.Values) { Cause = "the model fails just inside the bounds" };
        }
        catch (RunStoppedException stopped)
        {
            var outcome = search?.Outcome(stopped.Reason) ?? new(start, stopped.Reason, 0, sizes.Values);
            return outcome with { Cause = stopped.Message };
        }
        catch (InsufficientMemoryException)
        {
            throw new ProblemException(
                Place.Of("variables"),
                "the variables are too closely coupled for a problem this large: its factors would take more than 1 GB");
        }
    }

    private InteriorPointSearch? Begin(NumericProblem problem, Point start, Scales scales, double mu)
    {
        var sizes = scales.Differentiate(start, Effort.Quick) is { } first && problem.HasExactDerivatives
            ? BarrierScaling.Equilibrated(problem, start, first, scales.Values)
            : scales.Values;
        var slacks = new Slacks(problem);
        for (var push = Slacks.Push; push > Math.Pow(Slacks.Push, 4); push /= 10)
        {
            if (problem.Evaluate(slacks.Inside(start.X, sizes, push)) is { Failed: false } inside
                && problem.Differentiate(inside, sizes, Effort.Quick) is { } slopes)
            {
                var local = new SparseLinearisation(problem, inside, slopes, BarrierScaling.At(inside, slopes, sizes));
                return new(new(local, slacks, mu), MostIterations);
            }
        }

        return null;
    }
}
