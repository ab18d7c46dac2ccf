using Leeway.Evaluation;
using Leeway.Evaluation.Models;
using Leeway.Numerics;
using Leeway.Optimality;
using static System.FormattableString;

namespace Leeway.Search;

/// <summary>
/// The strategy for formulas with jumps, or with corners. Between those a problem is smooth, so each piece is solved with its
/// boundaries as constraints, and a design can rest exactly on one.
/// <list type="number">
/// <item>Solve the piece in which the start lies.</item>
/// <item>Take the best piece not yet explored. Cross the boundaries that its design touches, and the nearest other jumps, and
/// solve the pieces beyond them, the most promising first.</item>
/// <item>When one is better, go on from there, and try twice as far the same way.</item>
/// <item>Stop when enough pieces in a row were no better. The best is an optimum if it is one in its piece, and each boundary
/// that it touches has a worse value just beyond it, or a piece that is no better.</item>
/// </list>
/// </summary>
internal sealed class PieceSearch
{
    /// <summary>Pieces in a row that may bring nothing, when each costs a model's whole search.</summary>
    private const int CostlyPatience = 3;

    /// <summary>For formulas that number is this budget over the problem's size, between these limits.</summary>
    private const int Effort = 2400, LeastPatience = 4, MostPatience = 60;

    /// <summary>The verdict may need this many times as many pieces, and so many times as many of the best are kept.</summary>
    private const int Thoroughness = 4;

    /// <summary>Each is a gain, so this only bounds a long crawl.</summary>
    private const int MostGains = 300;

    /// <summary>With formulas a crossing costs an evaluation or two, so this many jumps are crossed to choose from.</summary>
    private const int MostCrossings = 2000;

    /// <summary>A crossing is so short that it changes a continuous row by less than this share of its variation.</summary>
    private const double Continuity = 1e-5;

    /// <summary>Multipliers of two solves at one design are the same if they agree to this share.</summary>
    private const double SameMultiplier = 1e-4;

    private readonly PieceSolver solver;
    private readonly DesignSpace space;
    private readonly List<SolvedPiece> solved = [];
    private readonly Dictionary<double[], Standing> known = new(ExactVector.Comparer);
    private int patience, idle, gains, iterations;

    /// <summary>Whether the far side of every boundary that the best design touches has been seen to be no better.</summary>
    private bool isChecked;

    private PieceSearch(PieceSolver solver) => (this.solver, space) = (solver, solver.Whole);

    public PieceSolver Solver => solver;

    /// <summary>The best of the pieces that were solved, in no order.</summary>
    public IReadOnlyList<SolvedPiece> Solved => solved;

    public SolvedPiece Best { get; private set; } = null!;

    private bool IsFinished => Best.Whole.Verdict.Status == Status.Unbounded || (!space.HasObjective && Best.Standing.Miss == 0);

    /// <param name="solver">The problem, and how to solve a piece of it.</param>
    /// <param name="start">A point that did not fail.</param>
    /// <param name="scales">Those of an earlier search, if there was one.</param>
    public static (Candidate Candidate, PieceSearch Search) Run(PieceSolver solver, Point start, double[]? scales)
    {
        var search = new PieceSearch(solver);
        try
        {
            search.Try(start, scales);
            search.Walk();
            return (search.Conclude(), search);
        }
        catch (RunStoppedException stopped)
        {
            return (search.Unconfirmed(stopped.Reason, stopped.Message), search);
        }
    }

    /// <summary>What the user should know of the jumps that the best design lies on.</summary>
    public IEnumerable<string> Notes()
    {
        foreach (var side in Best.Touched.GroupBy(k => Best.Piece.Boundaries[k].IsClosed, Best.NameOf))
        {
            string[] names = [.. side.Distinct()];
            var jumps = names[0] + (names.Length > 1 ? Invariant($" and {names.Length - 1} more") : "");
            yield return side.Key
                ? $"The design lies exactly on {jumps}, where a small change can have a large effect."
                : $"The design lies just short of {jumps}. Rounding it may take it across.";
        }

        if (known.Count > 1)
        {
            yield return Invariant($"The search compared {known.Count} of the pieces between the formulas' jumps.");
        }
    }

    private void Walk()
    {
        var size = Best.Space.Size + Best.Space.Rows;
        patience = space.IsCheap ? Math.Clamp(Effort / size, LeastPatience, MostPatience) : CostlyPatience;
        while (!IsFinished && gains < MostGains)
        {
            var next = !Best.IsExplored ? Best
                : idle < patience && !solver.Formulas.OfCorners
                    ? solved.Where(piece => !piece.IsExplored).MinBy(piece => piece.Standing)
                    : null;
            var (before, gainsBefore) = (Best, gains);
            if (next is not null)
            {
                Explore(next);
            }
            else if (BetterSeen() is not { } seen || !TryForGain(seen, Best.Scales))
            {
                return;
            }

            // On a fine staircase one piece at a time is too slow. A costly model first shows that it is one.
            while (gains > gainsBefore && (space.IsCheap || gains > 1) && gains < MostGains && !IsFinished)
            {
                var further = space.Evaluate(Vectors.Step(Best.Point.X, 2, Vectors.Step(Best.Point.X, -1, before.Point.X)));
                (before, gainsBefore) = (Best, gains);
                Try(further, Best.Scales);
            }
        }
    }

    /// <summary>Tries the neighbours of a piece, until one becomes the best.</summary>
    private void Explore(SolvedPiece from)
    {
        var (leader, isBounded) = (Best, from.Piece.Boundaries.Length > 0);

        // A search for feasibility may have ended in another piece.
        if (from.Standing.Miss > Standing.Hollow && !from.Piece.Contains(solver.ValuesAt(from.Point)))
        {
            Try(from.Point, from.Scales);
        }

        var moves = isBounded && Best == leader
            ? solver.MovesFrom(from.Piece, from.Space, from.Own.Verdict.Point, from.Scales)
            : null;
        var (isSure, isMirrored) = (moves is not null || from.Touched.Length == 0, false);
        if (moves is not null && from.Touched.Length > 1 && moves.Cross(from.Point, from.Touched) is { } opposite
            && (solver.Formulas.OfCorners || IsLevel(from, opposite)))
        {
            isMirrored = (Try(opposite, from.Scales) ?? Recorded(opposite)) is { } mirror && Mirrors(from, mirror);
        }

        var starts = moves is null || Best != leader || (isMirrored && solver.Formulas.OfCorners) ? [] : Starts(from, moves);
        var isComplete = from.Piece.Boundaries.Length - from.Touched.Length <= Reach;
        foreach (var (start, isTouching) in starts.TakeWhile(_ => Best == leader))
        {
            var isOwed = from == Best && isTouching && IsLevel(from, start)
                && (!isMirrored || Promise(from, start).Beats(from.Standing, Slack(from)));
            if (idle < (isOwed ? Thoroughness * patience : patience))
            {
                Try(start, from.Scales);
            }
            else if (!IsKnown(solver.PieceAt(start).Key, start))
            {
                (isSure, isComplete) = (isSure && !isOwed, false);
            }
        }

        if (Best == leader)
        {
            (from.IsExplored, from.IsSurrounded) = (true, isComplete);
            isChecked = from == Best ? isSure : isChecked;
        }
    }

    private int Reach => solver.Formulas.OfCorners ? 0 : space.IsCheap ? MostCrossings : patience;

    /// <summary>Designs beyond a piece's boundaries, the most promising first.</summary>
    private List<(Point Start, bool IsTouching)> Starts(SolvedPiece from, BoundaryMoves moves)
    {
        var nearest = Enumerable.Range(0, from.Piece.Boundaries.Length).Except(from.Touched)
            .Select(k => (Boundary: k, Distance: moves.Distance(from.Own.Verdict.Point, k)))
            .Where(entry => double.IsFinite(entry.Distance)).OrderBy(entry => entry.Distance).Take(Reach);
        List<(Point Start, bool IsTouching)> starts = [];
        foreach (var (index, k) in from.Touched.Concat(nearest.Select(entry => entry.Boundary)).Index())
        {
            if (moves.Cross(from.Point, [k]) is { } start)
            {
                starts.Add((start, index < from.Touched.Length));
            }
        }

        // Where many crossings each gain, as for many items with a price break each, they are first made all at once.
        starts = [.. starts.OrderBy(entry => Promise(from, entry.Start))];
        var gaining = starts.FindAll(entry => Promise(from, entry.Start).Beats(from.Standing, from.Accuracy));
        if (gaining.Count > 1)
        {
            var (origin, design) = (from.Point.X, (double[])from.Point.X.Clone());
            foreach (var (start, _) in gaining)
            {
                var moved = Vectors.Where(design.Length, j => start.X[j] != origin[j]);
                Array.ForEach(Array.TrueForAll(moved, j => design[j] == origin[j]) ? moved : [], j => design[j] = start.X[j]);
            }

            starts.Insert(0, (space.Evaluate(design), false));
        }

        return starts.FindAll(entry => !entry.Start.Failed);
    }

    /// <summary>What a start may come to: its objective, with the change of each constraint paid for at its price.</summary>
    private Standing Promise(SolvedPiece from, Point start) => from.Whole.Verdict.Optimum is { } optimum
        ? new(0, from.Point.Objective + Vectors.Dot(optimum.Multipliers, Vectors.Step(start.Values, -1, from.Point.Values)))
        : Standing.Of(space, start);

    private static double Slack(SolvedPiece from, int row = 0) => from.Whole.Verdict.Optimum is { } optimum
        ? (Continuity * optimum.Derivatives.Variation(row, optimum.Scales))
            + (row == 0 ? optimum.Accuracy : optimum.Tolerances[row])
        : 0;

    /// <summary>Whether a design just beyond a boundary is as good as the one on it, and so does not settle the matter.</summary>
    private bool IsLevel(SolvedPiece from, Point start) => start.Objective <= from.Point.Objective + Slack(from)
        && Enumerable.Range(1, space.Rows - 1).All(row => space.Excess(start, row) <= start.Allowed[row] + Slack(from, row));

    /// <summary>
    /// Whether the piece beyond all the touched boundaries at once has the same optimum, with the same multipliers. If the limits
    /// there are independent, each boundary then holds the design from both sides, whichever side the others are on (Griewank
    /// and Walther, Optimization Methods and Software 31, 2016).
    /// </summary>
    private static bool Mirrors(SolvedPiece from, SolvedPiece mirror) =>
        (from.Whole.Verdict.Optimum, mirror.Whole.Verdict.Optimum) is ({ } here, { } there)
        && !from.Beats(mirror) && mirror.Touched.Length >= from.Touched.Length
        && from.Touched.Length + here.IsActive.Count(isActive => isActive) <= here.AtBound.Count(side => side == 0)
        && here.Multipliers.Zip(there.Multipliers).All(pair =>
            Math.Abs(pair.First - pair.Second) <= SameMultiplier * Math.Max(Math.Abs(pair.First), Math.Abs(pair.Second)));

    private SolvedPiece? Recorded(Point start) => solver.PieceAt(start).Key is var key
        ? solved.FindLast(piece => ExactVector.Comparer.Equals(piece.Piece.Key, key))
        : null;

    /// <summary>A piece is solved again only from a start that beats what it gave.</summary>
    private bool IsKnown(double[] key, Point start) => known.TryGetValue(key, out var standing)
        && (standing.Miss == Standing.Hollow || !Standing.Of(space, start).Beats(standing, Best.Accuracy + Slack(Best)));

    private bool TryForGain(Point start, double[] scales)
    {
        var before = Best;
        known.Remove(solver.PieceAt(start).Key);
        Try(start, scales);
        return Best.Beats(before);
    }

    /// <summary>Solves the piece in which a start lies; null if that is not needed.</summary>
    private SolvedPiece? Try(Point start, double[]? scales)
    {
        if (start.Failed || solver.PieceAt(start) is var piece && IsKnown(piece.Key, start))
        {
            return null;
        }

        var next = solver.Solve(piece, start, scales is [] ? null : scales);
        (known[piece.Key], iterations) = (next.Standing, iterations + next.Own.Outcome.Iterations);
        var isGain = solved.Count > 0 && next.Beats(Best);
        (idle, gains) = isGain ? (0, gains + 1) : (solved.Count > 0 ? idle + 1 : 0, gains);
        if (solved.Count == 0 || isGain || next.IsSounderThan(Best))
        {
            (Best, isChecked) = (next, false);
        }

        solved.Add(next);
        if (solved.Count > Math.Max(1, Thoroughness * patience))
        {
            solved.Remove(solved.Where(other => other != Best).MaxBy(other => other.Standing)!);
        }

        var outcome = next.Own.Outcome;
        return next.Own.WasInterrupted ? throw new RunStoppedException(outcome.Stop, outcome.Cause ?? "") : next;
    }

    /// <summary>A feasible design that was evaluated on the way and beats the best, unless its piece is hollow.</summary>
    private Point? BetterSeen()
    {
        var verdict = Best.Whole.Verdict;
        return space.BestWithin(verdict.Tolerances) is { } seen
            && new Standing(0, seen.Objective + (verdict.Optimum?.Borrowed(seen) ?? 0)).Beats(Best.Standing, Best.Accuracy)
            && known.GetValueOrDefault(solver.PieceAt(seen).Key).Miss != Standing.Hollow
                ? seen
                : null;
    }

    private Candidate Conclude()
    {
        var kind = solver.Formulas.OfCorners ? "corners" : "jumps";
        return IsFinished || Best.Whole.Verdict.Optimum is null ? Counted(Best.Whole)
            : gains >= MostGains ? Unconfirmed(StopReason.Stalled, Invariant($"it was still gaining after {MostGains} {kind}"))
            : BetterSeen() is not null ? Unconfirmed(StopReason.Stalled, "a better design was met, and could not be settled")
            : isChecked ? Counted(Best.Whole)
            : Unconfirmed(StopReason.Stalled, $"the design lies on too many {kind} at once to try the far side of each");
    }

    private Candidate Unconfirmed(StopReason stop, string cause)
    {
        var point = BetterSeen() ?? Best.Point;
        var verdict = Best.Whole.Verdict.Optimum is null && point == Best.Point
            ? Best.Whole.Verdict
            : Verdict.OfFeasibility(space, point, Best.Whole.Verdict.Tolerances);
        return Counted(new(Best.Whole.Outcome with { Point = point, Stop = stop, Cause = cause is "" ? null : cause }, verdict));
    }

    private Candidate Counted(Candidate candidate) =>
        candidate with { Outcome = candidate.Outcome with { Iterations = iterations } };
}
