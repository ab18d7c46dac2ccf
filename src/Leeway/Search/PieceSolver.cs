using Leeway.Evaluation;
using Leeway.Evaluation.Differences;
using Leeway.Evaluation.Models;
using Leeway.Formulas;
using Leeway.Numerics;
using Leeway.Optimality;

namespace Leeway.Search;

/// <summary>A local solve of a problem from a design, with the scales of an earlier one if there was one.</summary>
internal delegate Candidate LocalSolver(DesignSpace space, double[] start, double[]? scales);

/// <summary>Solves the smooth problem of one piece, and carries the answer over to the problem as stated.</summary>
internal sealed class PieceSolver(DesignSpace whole, Piecewise formulas, LocalSolver solve)
{
    /// <summary>Interior-point gives every boundary some multiplier. One that is this many scales away is not touched.</summary>
    private const double Near = 1e-4;

    public DesignSpace Whole => whole;

    public Piecewise Formulas => formulas;

    public double[] ValuesAt(Point point) => formulas.Values(whole.SnapshotAt(point).Columns);

    public SmoothPiece PieceAt(Point point) => formulas.At(ValuesAt(point));

    /// <summary>The moves from near a point of a piece's own problem; null if that has no slopes there.</summary>
    public BoundaryMoves? MovesFrom(SmoothPiece piece, DesignSpace space, Point own, double[] scales) =>
        !own.Failed && scales.Length > 0 && space.Differentiate(own, scales, Effort.Quick) is { } slopes
            ? new(whole, formulas, piece, space, slopes, scales)
            : null;

    public SolvedPiece Solve(SmoothPiece piece, Point start, double[]? scales)
    {
        var space = DesignSpace.Over(whole.Evaluator.WithFormulas(piece.Problem), whole.Free);
        space.ReportsBest = false;
        if (space.Evaluator.Graph == whole.Evaluator.Graph)
        {
            // The models ran on the inputs as stated, so each design counts for the stated problem too.
            space.Watcher = point => whole.Adopt(point.X, space.SnapshotAt(point));
        }

        var own = solve(space, start.X, scales);
        try
        {
            if (own.Verdict.Status is not (Status.Failed or Status.Infeasible) && Landed(piece, space, own) is { } landed)
            {
                return landed;
            }

            start = whole.Evaluate(own.Verdict.Point.X) is var end && Standing.Of(whole, end).Beats(Standing.Of(whole, start), 0)
                ? end
                : start;
        }
        catch (RunStoppedException stopped)
        {
            own = own with { Outcome = own.Outcome with { Stop = stopped.Reason, Cause = stopped.Message } };
        }

        var outcome = own.Outcome with { Point = start, Evidence = Sparse(own) };
        var plain = new Candidate(outcome, Verdict.OfFeasibility(whole, start)) { IsLeastViolation = own.IsLeastViolation };
        return new(piece, space, own, plain, Standing.Of(whole, start));
    }

    /// <summary>Multipliers in the evidence keep later steps sparse. Their values belong to the piece, and are dropped.</summary>
    private Evidence Sparse(Candidate own) =>
        new(own.Outcome.Evidence.Multipliers is null ? null : ([1, .. new double[whole.Rows - 1]], new double[whole.Size]));

    private SolvedPiece? Landed(SmoothPiece piece, DesignSpace space, Candidate own)
    {
        var (verdict, rows) = (own.Verdict, whole.Rows);
        var isActive = verdict.Optimum?.IsActive
            ?? [.. verdict.Point.Values.Select((value, row) => row > 0 && value >= -verdict.Tolerances[row])];
        var touched = Vectors.Where(piece.Boundaries.Length, k => isActive[rows + k]);
        var moves = touched.Length > 0 ? MovesFrom(piece, space, verdict.Point, own.Outcome.Scales) : null;
        touched = Array.FindAll(touched, k =>
            -verdict.Point.Values[rows + k] <= verdict.Tolerances[rows + k] || !(moves?.Distance(verdict.Point, k) > Near));
        bool Keeps(Point point) => !point.Failed && Tolerances.Worst(whole, point, verdict.Tolerances[..rows]) is null;
        if (moves?.Land(verdict.Point.X, touched) is not { } point || !Keeps(point))
        {
            point = whole.Evaluate(verdict.Point.X);
            if (!Keeps(point) || !(formulas.OfCorners || piece.Contains(ValuesAt(point))))
            {
                return null;
            }
        }

        var outcome = own.Outcome with { Point = point, Evidence = Sparse(own) };
        if (moves?.IsHollow(verdict.Point, Array.FindAll(touched, k => !piece.Boundaries[k].IsClosed), isActive) == true)
        {
            var leaning = new Candidate(outcome, Verdict.OfFeasibility(whole, point));
            return new(piece, space, own, leaning, new(Standing.Hollow, point.Objective)) { Touched = touched };
        }

        var carried = verdict.Optimum?.CarriedTo(whole, point, isOnKink: formulas.OfCorners && touched.Length > 0);
        carried = formulas.OfCorners ? carried : carried?.RestatedAs(verdict.Optimum!);
        return new(piece, space, own, new(outcome, verdict.CarriedTo(point, carried)), new(0, point.Objective))
        {
            Touched = touched,
        };
    }
}
