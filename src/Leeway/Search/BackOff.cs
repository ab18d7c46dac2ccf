using Leeway.Evaluation;
using Leeway.Evaluation.Differences;
using Leeway.Evaluation.Models;
using Leeway.Methods;

namespace Leeway.Search;

/// <summary>
/// A method stops when a limit is met to within its noise, which may be on the wrong side. This steps to the inside, by as
/// little as it takes for the values themselves to keep every inequality.
/// </summary>
internal static class BackOff
{
    /// <summary>The margins that are tried in turn, in multiples of each row's noise.</summary>
    private static readonly double[] Margins = [0.5, 1.5, 4];

    /// <summary>The outcome itself, unless it breaks an inequality by no more than noise and a point inside is found.</summary>
    public static SearchOutcome From(NumericProblem problem, SearchOutcome outcome)
    {
        var (point, scales) = (outcome.Point, outcome.Scales);
        try
        {
            if (point.Failed || problem.Size == 0
                || !Enumerable.Range(1, problem.Rows - 1)
                    .Any(row => !problem.IsEquality[row] && point.Values[row] > point.Allowed[row])
                || problem.IsLarge || problem.Differentiate(point, scales, Effort.Quick) is not { } slopes)
            {
                return outcome;
            }

            var bands = Tolerances.At(problem, point, slopes, scales);
            var local = new Linearisation(problem, point, slopes, scales);
            foreach (var margin in Tolerances.Worst(problem, point, bands) is null ? Margins : [])
            {
                double[] values = [.. local.Values.Select((value, k) =>
                    local.IsEquality[k] ? value : value + (margin * slopes.Noise[k + 1] / local.RowSizes[k]))];

                // The move may be as small as rounding, which the QP would not see, so it is found in its own units.
                var (unit, region) = (local.Violation(values), local.Region(values, 1));
                double[] InUnits(double[] distances) => Array.ConvertAll(distances, distance => distance / unit);
                region = region with
                {
                    Limits = InUnits(region.Limits),
                    Lower = InUnits(region.Lower),
                    Upper = InUnits(region.Upper),
                    Slack = null,
                };
                if (region.Nearest() is { } move
                    && problem.Evaluate(local.Design(Array.ConvertAll(move, share => share * unit))) is { Failed: false } inside
                    && Tolerances.Worst(problem, inside, Tolerances.Strict(problem, inside, bands)) is null)
                {
                    return outcome with { Point = inside };
                }
            }
        }
        catch (RunStoppedException)
        {
            // The verdict meets the same stop, and reports it.
        }

        return outcome;
    }
}
