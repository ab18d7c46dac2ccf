using Leeway.Evaluation;
using Leeway.Evaluation.Differences;
using Leeway.Evaluation.Models;
using Leeway.Numerics;
using Leeway.Search;

namespace Leeway.Analysis.Ranges;

/// <summary>
/// A problem that the analysis makes from another, and solves on the side. It has an allowance of its
/// own, so that one hard case cannot hold up the rest.
/// </summary>
/// <param name="inner">The problem that it is made from.</param>
/// <param name="allowance">How many points of this problem a search may ask for, besides those of its verdict.</param>
/// <param name="maySpend">Asked before each batch, so that it can end the search sooner.</param>
internal abstract class AuxiliaryProblem(NumericProblem inner, int allowance, Func<bool>? maySpend = null) : NumericProblem
{
    /// <summary>Fractions that were moved by less than this were on the mixture already.</summary>
    private const double Rounding = 1e-13;

    /// <summary>The verdict tries points along each direction that has no curvature, and these problems have many.</summary>
    private const int ProbesForEachVariable = 40;

    private int spent;
    private RunStoppedException? interruption;

    public override Traits Traits => inner.Traits;

    /// <summary>The latest design of the inner problem that could not be evaluated.</summary>
    public double[]? LastFailure { get; private set; }

    protected NumericProblem Inner => inner;

    public override bool HasOwnTolerance(int row) => true;

    public override void ThrowIfCancelled() => inner.ThrowIfCancelled();

    public override Point[] Evaluate(IReadOnlyList<double[]> designs)
    {
        spent += designs.Count;
        return spent <= allowance + (ProbesForEachVariable * Size) && maySpend?.Invoke() != false
            ? [.. designs.Select(design => PointAt(Clamp(design)))]
            : throw EndOfSearch();
    }

    /// <summary>Ends this search, and not the run.</summary>
    protected static RunStoppedException EndOfSearch() =>
        new(StopReason.Budget, "this search needs no more points, or may have none");

    protected abstract Point PointAt(double[] design);

    /// <summary>A search takes the end of the run for an outcome, so it is thrown again here.</summary>
    protected Candidate Search(double[] start, double[] scales)
    {
        var candidate = LocalSolve.Run(this, start, scales);
        return interruption is null ? candidate : throw interruption;
    }

    protected Point[] EvaluateInner(IReadOnlyList<double[]> designs) => Watched(() =>
    {
        var points = inner.Evaluate(designs);
        LastFailure = Array.Find(points, point => point.Failed)?.X ?? LastFailure;
        return inner.Domain.IsRestricted ? [.. points.Zip(designs, AsAsked)] : points;
    });

    protected Derivatives? DifferentiateInner(Point point, double[] scales, Effort effort) =>
        Watched(() => inner.Differentiate(point, scales, effort));

    private T Watched<T>(Func<T> work)
    {
        try
        {
            return work();
        }
        catch (RunStoppedException stop)
        {
            interruption = stop;
            throw;
        }
    }

    /// <summary>
    /// A design off a mixture is moved onto it before it is run. The search must still see that it is off, so it is given the
    /// values carried back to where it asked.
    /// </summary>
    private Point AsAsked(Point point, double[] design) =>
        !point.Failed && Vectors.Largest(Vectors.Step(design, -1, point.X)) > Rounding
        && inner.Differentiate(point, Vectors.Filled(inner.Size, 1), Effort.Quick) is { } slopes
            ? point with { Values = slopes.Extrapolate(point, design) }
            : point;
}
