using Leeway.Analysis.Ranges;
using Leeway.Evaluation;
using Leeway.Evaluation.Models;
using Leeway.Formulas;
using Leeway.Optimality;
using Leeway.Problems;
using Leeway.Search;

namespace Leeway.Analysis.Jumps;

/// <summary>
/// Leeway where formulas jump. The analysis needs smooth functions, so it runs on the optimum's piece, with the boundaries as
/// constraints. A range alone that reaches one is then followed on the problem as stated, and <see cref="JoinedRanges"/> carries
/// the readjusted ranges on through other pieces.
/// </summary>
/// <param name="search">The pieces.</param>
/// <param name="optimum">The best piece's optimum, for the problem as stated.</param>
/// <param name="analyse">The analysis of a smooth problem.</param>
internal sealed class AcrossJumps(PieceSearch search, Optimum optimum, Func<Optimum, SolveOptions, LeewayResult> analyse)
{
    /// <summary>A box may overstep a limit by a hundredth of this many scales, so its sides are drawn in by so many.</summary>
    private const double Inset = 1e-6;

    private readonly DesignSpace space = search.Solver.Whole;
    private readonly List<string> notes = [];

    private Dictionary<string, int> Positions => field ??= space.Labels.Variables.Index().ToDictionary(x => x.Item, x => x.Index);

    public LeewayResult Run(SolveOptions options)
    {
        var (best, own) = (search.Best, analyse(search.Best.Own.Verdict.Optimum!, options));
        var stated = own.Tightening.Constraints.Where(limit => !best.IsJump(limit.Key)).Select(limit => (limit.Key, limit.Value));
        var result = own with { Tightening = own.Tightening with { Constraints = Named.Of(stated) } };
        var ends = own.Alone.Values.Concat(own.Readjusted.Values).SelectMany(range => new[] { range.Low, range.High })
            .Concat(own.Ridges.SelectMany(ridge => new[] { ridge.Forward, ridge.Backward }));
        if (best.Touched.Length > 0 || ends.Any(end => best.IsJump(end?.Constraint)))
        {
            result = result with { Box = Named.Of(own.Box.Select(side => (side.Key, DrawnIn(side.Value, Positions[side.Key])))) };
            notes.Add(
                "Predictions, ridges, tightened limits, the box and sensitivities stay on this design's side of every jump.");
        }

        try
        {
            RangeEnd Followed(RangeEnd end, int j, int sign) => ReachesJump(end, j) ? Alone(end, j, sign, own.Loss) : end;
            result = result with { Alone = Each(own.Alone, Followed) };
            if (own.Readjusted.Values.Any(range => (range.Low ?? range.High) is not null))
            {
                var joined = new JoinedRanges(search, optimum, result, (other, loss) =>
                    analyse(other, options with { Loss = loss, WantsBox = false }));
                result = result with { Readjusted = Each(own.Readjusted, joined.Extend) };
            }
        }
        catch (RunStoppedException stopped)
        {
            notes.Add($"Some ranges were not followed across the jumps, because {stopped.Message}.");
        }

        return result with { Notes = [.. own.Notes, .. notes.Distinct()] };
    }

    private IReadOnlyDictionary<string, VariableRange> Each(
        IReadOnlyDictionary<string, VariableRange> ranges, Func<RangeEnd, int, int, RangeEnd> change) => Named.Of(
        ranges.Select(range => (range.Key, range.Value with
        {
            Low = range.Value.Low is { } low ? change(low, Positions[range.Key], -1) : null,
            High = range.Value.High is { } high ? change(high, Positions[range.Key], 1) : null,
        })));

    private BoxRange DrawnIn(BoxRange side, int j)
    {
        var (x, inset) = (optimum.Point.X[j], Inset * optimum.Scales[j]);
        double Inward(double end, double bound, int sign) =>
            end == bound ? end : Math.Abs(end - x) <= inset ? x : end + (sign * Math.Min(inset, (side.High - side.Low) / 2));
        return side with { Low = Inward(side.Low, space.Lower[j], 1), High = Inward(side.High, space.Upper[j], -1) };
    }

    /// <summary>An end that something else limits may still lie across a jump, by less than the boundary's tolerance.</summary>
    private bool ReachesJump(RangeEnd end, int variable) => search.Best.IsJump(end.Constraint) || (end.Value is { } value
        && space.Evaluate(OneAtATime.Design(optimum, variable, value)) is var point
        && (point.Failed || !search.Best.Piece.Contains(search.Solver.ValuesAt(point))));

    private RangeEnd Alone(RangeEnd end, int variable, int sign, double? loss)
    {
        var ray = Ray.Along(optimum, variable, sign);
        var along = new EndSearch(new(optimum, loss), ray, 0, RangeAccuracy.For(space)) { JumpBetween = JumpBetween };
        Lockstep.Run(space, [along.Run()]);
        if (along.HasUncheckedJumps)
        {
            notes.Add($"The range of '{space.Labels.Variables[variable]}' has too many jumps for each to be checked.");
        }

        return along.End is var (sample, obstacle)
            ? new RangeReporter(space.Labels, space).End(obstacle, sample.Point?.X[variable])
            : end with { Limit = Limit.Unknown, Constraint = null };
    }

    /// <summary>The share of the way between two designs at which the first jump is expected; null if there is none.</summary>
    private double? JumpBetween(Point from, Point to)
    {
        var (near, far) = (search.Solver.ValuesAt(from), search.Solver.ValuesAt(to));
        double? Share(Boundary end) =>
            end.Excess(near) / (end.Excess(near) - end.Excess(far)) is >= 0 and <= 1 and var share ? share : 0.5;
        return search.Solver.Formulas.At(near).Boundaries.Where(end => !end.Holds(far)).Min(Share);
    }
}
