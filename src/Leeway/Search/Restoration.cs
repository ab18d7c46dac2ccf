using Leeway.Evaluation;
using Leeway.Methods;

namespace Leeway.Search;

/// <summary>Feasibility restoration: minimises the violation from where a method gave up, and then from other starts.</summary>
internal sealed class Restoration(NumericProblem problem, SearchOutcome infeasible)
{
    /// <summary>In a result's stages.</summary>
    public const string Name = "restoration";

    /// <summary>This many other starts are tried before a problem is called infeasible: few if evaluations are costly.</summary>
    private const int OtherCheapStarts = 6, OtherCostlyStarts = 2;

    /// <summary>Half the sum of squared violations at which it is worth handing a point back to the method.</summary>
    private const double NearlyFeasible = 1e-10;

    private readonly LeastViolation violation = LeastViolation.At(problem, infeasible.Point, infeasible.Scales);

    /// <summary>The best candidate for the problem of least violation.</summary>
    /// <param name="start">The design around which other starts are tried; null to try none.</param>
    /// <param name="solve">Solves a problem from a design.</param>
    public Candidate Solve(double[]? start, Func<NumericProblem, double[], Candidate> solve)
    {
        var least = solve(violation, infeasible.Point.X);
        if (start is null)
        {
            return least;
        }

        var (around, count) = (new NeighbourSampler(problem, start), problem.IsCheap ? OtherCheapStarts : OtherCostlyStarts);
        for (var k = 0; k < count && !least.WasInterrupted && least.Outcome.Point.Objective > NearlyFeasible; k++)
        {
            var other = solve(violation, k == 0 ? start : around.Within(k * k));
            var isNearer = !other.Outcome.Point.Failed && other.Outcome.Point.Objective < least.Outcome.Point.Objective / 2;
            least = isNearer ? other
                : other.WasInterrupted ? least with { Outcome = least.Outcome with { Stop = other.Outcome.Stop } }
                : least;
        }

        return least;
    }

    public bool IsNearlyFeasible(Candidate least) => !least.Outcome.Point.Failed
        && least.Outcome.Point.Objective < Math.Min(NearlyFeasible, violation.From(infeasible.Point).Objective / 2);
}
