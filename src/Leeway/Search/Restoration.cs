using Leeway.Evaluation;
using Leeway.Evaluation.Models;
using Leeway.Methods;
using Leeway.Methods.InteriorPoint;

namespace Leeway.Search;

/// <summary>
/// Feasibility restoration: minimises the violation from where a method gave up. SQP does so on <see cref="LeastViolation"/>, and
/// then from other starts. After a sparse search of a large problem, interior-point does so on the <see cref="ElasticProblem"/>.
/// </summary>
internal sealed class Restoration(NumericProblem problem, SearchOutcome infeasible)
{
    /// <summary>In a result's stages.</summary>
    public const string Name = "restoration";

    /// <summary>This many other starts are tried before a problem is called infeasible: few if evaluations are costly.</summary>
    private const int OtherCheapStarts = 6, OtherCostlyStarts = 2;

    /// <summary>A jump, such as an angle that wraps round, hides designs that no slope leads to. This many are tried.</summary>
    private const int SampleSize = 8;

    /// <summary>Half the sum of squared violations at which it is worth handing a point back to the method.</summary>
    private const double NearlyFeasible = 1e-10;

    /// <summary>A violation is known to be the least only if the verdict leaves less than this share of it in doubt.</summary>
    private const double MostDoubt = 1e-2;

    private readonly LeastViolation violation = LeastViolation.At(problem, infeasible.Point, infeasible.Scales);

    private readonly bool isSparse = problem.IsLarge && infeasible.Evidence.Multipliers is not null;

    /// <summary>The best candidate for the problem of least violation.</summary>
    /// <param name="start">The design around which other starts are tried; null to try none.</param>
    public Candidate Solve(double[]? start)
    {
        var least = isSparse ? SolveSparse() : SolveDense(infeasible.Point.X);
        if (start is null || isSparse)
        {
            return least;
        }

        var (around, count) = (new NeighbourSampler(problem, start), problem.IsCheap ? OtherCheapStarts : OtherCostlyStarts);
        for (var k = 0; k <= count && !least.WasInterrupted && least.Outcome.Point.Objective > NearlyFeasible; k++)
        {
            if ((k == 0 ? start : k < count ? around.Within(k * k) : NearestOfSample(start, least.Outcome.Point)) is not { } from)
            {
                break;
            }

            var other = SolveDense(from);
            var isNearer = !other.Outcome.Point.Failed && other.Outcome.Point.Objective < least.Outcome.Point.Objective / 2;
            least = isNearer ? other
                : other.WasInterrupted ? least with { Outcome = least.Outcome with { Stop = other.Outcome.Stop } }
                : least;
        }

        return least;
    }

    /// <summary>That candidate's outcome in the problem's own terms. It has no prices, but keeps the verdict sparse.</summary>
    public SearchOutcome OutcomeOf(Candidate least) => least.Outcome with
    {
        Point = least.Outcome.Point.Source ?? infeasible.Point,
        Scales = isSparse ? infeasible.Scales : least.Outcome.Scales,
        Evidence = new(isSparse ? ([1, .. new double[problem.Rows - 1]], new double[problem.Size]) : null),
    };

    public bool IsNearlyFeasible(Candidate least) => least.Outcome.Point.Source is { } reached
        && violation.From(reached).Objective < Math.Min(NearlyFeasible, violation.From(infeasible.Point).Objective / 2);

    /// <summary>An optimum that cannot be told from no violation at all does not show that the constraints conflict.</summary>
    public static bool IsShownLeast(Candidate least) =>
        least.Verdict is { Status: Status.Optimal, Optimum: { } optimum }
        && optimum.Accuracy <= MostDoubt * optimum.Point.Objective;

    /// <summary>
    /// Of a few designs spread over the bounds, the one of least violation; null unless it beats the least so far.
    /// </summary>
    private double[]? NearestOfSample(double[] start, Point least)
    {
        try
        {
            return violation.Evaluate(LatinHypercube.Around(start, problem.Lower, problem.Upper, SampleSize))
                .Where(point => !point.Failed && point.Objective < least.Objective).MinBy(point => point.Objective)?.X;
        }
        catch (RunStoppedException)
        {
            return null;
        }
    }

    private Candidate SolveDense(double[] from) => LocalSolve.Run(violation, from, infeasible.Scales);

    private Candidate SolveSparse()
    {
        var (point, sizes) = (infeasible.Point, violation.RowSizes);
        var elastic = new ElasticProblem(problem, new(infeasible.Scales, sizes), point.X, proximity: 0);
        var from = elastic.Centred(point, violation.Residuals(point)[1..], InteriorPointMethod.WarmMu);
        return LocalSolve.Run(elastic, from.X, elastic.Scales, new(new InteriorPointMethod()) { AllowsFallback = false });
    }
}
