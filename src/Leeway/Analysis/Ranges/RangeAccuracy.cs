using Leeway.Evaluation;

namespace Leeway.Analysis.Ranges;

/// <summary>
/// How much a search for the end of a range may spend. Formulas cost next to nothing; a black box may cost hours.
/// </summary>
/// <param name="Precision">The share of its distance to which an end is found.</param>
/// <param name="BisectionPrecision">
/// The same where there are no values to interpolate, so that each bit costs an evaluation.
/// </param>
/// <param name="Blocked">The share of a typical size below which an active constraint is said to allow no move.</param>
/// <param name="Growth">The most by which the distance is multiplied while nothing has been met.</param>
/// <param name="Horizon">How many typical sizes away a range is called endless.</param>
/// <param name="Pieces">A range is sampled in at least this many pieces, in case it has a gap.</param>
/// <param name="Visits">The most distances to try.</param>
/// <param name="Corrections">The most evaluations to spend on returning to the active constraints at one distance.</param>
/// <param name="Ridges">How many of the least sensitive ridges are verified.</param>
internal sealed record RangeAccuracy(
    double Precision, double BisectionPrecision, double Blocked, double Growth, double Horizon, int Pieces, int Visits,
    int Corrections, int Ridges)
{
    /// <summary>Beyond this many variables, the samples that look for gaps would take longer than the search did.</summary>
    private const int ManyVariables = 50;

    public static RangeAccuracy For(NumericProblem problem)
    {
        // A million sizes away, rounding in a sum of squares begins to look like a loss.
        var exact = new RangeAccuracy(
            1e-8, 1e-8, 1e-6, Growth: 3, Horizon: 1e6, Pieces: 16, Visits: 300, Corrections: 30, Ridges: 50);
        return !problem.IsCheap
            ? new(2e-3, 2e-2, 1e-2, Growth: 10, Horizon: 1e3, Pieces: 1, Visits: 25, Corrections: 8, Ridges: 20)
            : problem.Size > ManyVariables ? exact with { Pieces = 3 } : exact;
    }
}
