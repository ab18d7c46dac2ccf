using Leeway.Analysis.Ranges;
using Leeway.Evaluation;
using Leeway.Optimality;
using Leeway.Search;

namespace Leeway.Analysis.Jumps;

/// <summary>
/// Readjusted ranges across jumps. Each piece that has acceptable designs has its own, with what is left of the loss there. A
/// variable's range is the union of those that reach each other from the optimum's.
/// </summary>
internal sealed class JoinedRanges
{
    /// <summary>Each further piece costs another analysis.</summary>
    private const int MostCheapPieces = 40, MostCostlyPieces = 2;

    /// <summary>Ranges within this many scales of each other meet. A piece's own are found to 1e-5 of their length.</summary>
    private const double Adjoining = 1e-4;

    private readonly PieceSearch search;
    private readonly DesignSpace space;
    private readonly Optimum optimum;
    private readonly LeewayResult own;
    private readonly List<(SolvedPiece Piece, LeewayResult Leeway)> others;

    /// <summary>Whether some acceptable piece, or a neighbour of one, was left out.</summary>
    private readonly bool isPartial;

    /// <param name="search">The pieces.</param>
    /// <param name="optimum">The best piece's optimum, for the problem as stated.</param>
    /// <param name="own">The leeway in that piece, with the ranges alone already followed beyond it.</param>
    /// <param name="analyse">The analysis of another piece.</param>
    public JoinedRanges(PieceSearch search, Optimum optimum, LeewayResult own, Func<Optimum, Loss, LeewayResult> analyse)
    {
        (this.search, space, this.optimum, this.own) = (search, search.Solver.Whole, optimum, own);
        var ceiling = optimum.Point.Objective + own.Loss ?? double.NaN;
        var acceptable = search.Solved
            .Where(piece => piece != search.Best && piece.Standing.Miss == 0 && piece.Point.Objective < ceiling).ToList();
        others =
        [
            .. acceptable.Where(piece => piece.Whole.Verdict.Optimum is not null).OrderBy(piece => piece.Standing)
                .Take(space.IsCheap && !space.IsLarge ? MostCheapPieces : MostCostlyPieces)
                .Select(piece => (piece, analyse(piece.Own.Verdict.Optimum!, Loss.Absolute(ceiling - piece.Point.Objective)))),
        ];
        isPartial = others.Count < acceptable.Count || !acceptable.Append(search.Best).All(piece => piece.IsSurrounded);
    }

    /// <summary>The end of a variable's whole range to one side, from its end in the optimum's piece.</summary>
    public RangeEnd Extend(RangeEnd end, int variable, int sign)
    {
        var (name, piece, gap) = (space.Labels.Variables[variable], search.Best, Adjoining * optimum.Scales[variable]);
        RangeEnd? Side(IReadOnlyDictionary<string, VariableRange> ranges, int way) =>
            ranges.TryGetValue(name, out var range) ? way > 0 ? range.High : range.Low : null;
        double Reach(RangeEnd far) => sign * far.Value ?? double.PositiveInfinity;
        for (var hasGrown = true; hasGrown;)
        {
            hasGrown = false;
            foreach (var (other, leeway) in others)
            {
                if (Side(leeway.Readjusted, sign) is { } far && Side(leeway.Readjusted, -sign) is { } near
                    && Reach(far) > Reach(end) && !(sign * near.Value > Reach(end) + gap))
                {
                    (end, piece, hasGrown) = (far, other, true);
                }
            }
        }

        // With one variable, there is nothing to readjust.
        if (Side(own.Alone, sign) is { } alone && (space.Size == 1 || Reach(alone) > Reach(end) + gap))
        {
            return space.Size == 1 ? WithDesign(alone, variable) : Unsettled(WithDesign(alone, variable));
        }

        end = InPiece(end, piece, variable);
        return isPartial && (others.Count > 0 || piece.IsJump(end.Constraint)) ? Unsettled(end) : end;
    }

    private static RangeEnd Unsettled(RangeEnd end) =>
        end.Limit is Limit.None or Limit.Bound ? end : end with { Limit = Limit.Unknown, Constraint = null };

    private RangeEnd WithDesign(RangeEnd alone, int variable) => alone.Value is { } value
        ? alone with { At = space.VariablesAt(new(OneAtATime.Design(optimum, variable, value), [], [])) }
        : alone;

    /// <summary>The same end, at a design that is on the right side of each jump to the last digit.</summary>
    private RangeEnd InPiece(RangeEnd end, SolvedPiece piece, int variable)
    {
        var solver = search.Solver;
        double[]? design = end.At is { } at ? [.. space.Labels.Variables.Select(name => at[name])] : null;
        if (design is null || (space.Evaluate(design) is { Failed: false } there && piece.Piece.Contains(solver.ValuesAt(there))))
        {
            return end;
        }

        var moves = solver.MovesFrom(piece.Piece, piece.Space, piece.Space.Evaluate(design), piece.Scales);
        return moves?.Land(design, []) is { } point
            ? end with { Value = point.X[variable], At = space.VariablesAt(point) }
            : new() { Value = optimum.Point.X[variable], Limit = Limit.Unknown, At = space.VariablesAt(optimum.Point) };
    }
}
