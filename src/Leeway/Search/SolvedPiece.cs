using Leeway.Evaluation;
using Leeway.Formulas;

namespace Leeway.Search;

/// <summary>How good a design is: first by how far it misses the constraints, and then by its objective.</summary>
/// <param name="Miss">In tolerances, beyond the first; 0 for a feasible design.</param>
/// <param name="Objective">Row 0.</param>
internal readonly record struct Standing(double Miss, double Objective) : IComparable<Standing>
{
    /// <summary>The miss of a piece that meets the constraints only by leaning on their tolerances.</summary>
    public const double Hollow = 1e-300;

    /// <summary>A miss must shrink by this share to count, since a search for the least one is no more accurate.</summary>
    private const double NotableShare = 1e-4;

    public static Standing Of(NumericProblem problem, Point point) => point.Failed
        ? new(double.PositiveInfinity, 0)
        : new(
            Enumerable.Range(1, problem.Rows - 1).Sum(row => Math.Max(0, (problem.Excess(point, row) / point.Allowed[row]) - 1)),
            point.Objective);

    public int CompareTo(Standing other) => (Miss, Objective).CompareTo((other.Miss, other.Objective));

    public bool Beats(Standing other, double accuracy) =>
        Miss > 0 || other.Miss > 0 ? Miss < (1 - NotableShare) * other.Miss : Objective < other.Objective - accuracy;
}

/// <summary>The best design that a local solve found in one piece.</summary>
internal sealed class SolvedPiece(SmoothPiece piece, DesignSpace space, Candidate own, Candidate whole, Standing standing)
{
    /// <summary>Without an optimum to say how accurate it is, an objective is trusted to this share.</summary>
    private const double PlainAccuracy = 1e-9;

    public SmoothPiece Piece => piece;

    /// <summary>Its smooth problem, whose last rows are its boundaries.</summary>
    public DesignSpace Space => space;

    /// <summary>The answer to that problem.</summary>
    public Candidate Own => own;

    /// <summary>The same for the problem as stated, at a design that lies in the piece to the last digit.</summary>
    public Candidate Whole => whole;

    public Standing Standing => standing;

    /// <summary>The boundaries on which the design lies, by their number in the piece.</summary>
    public int[] Touched { get; init; } = [];

    /// <summary>Whether its neighbours have had their turn.</summary>
    public bool IsExplored { get; set; }

    /// <summary>Whether every one of them was solved.</summary>
    public bool IsSurrounded { get; set; }

    public Point Point => Whole.Verdict.Point;

    public double[] Scales => Own.Outcome.Scales;

    public double Accuracy => Whole.Verdict.Optimum?.Accuracy ?? (PlainAccuracy * Math.Abs(Standing.Objective));

    /// <summary>The row of the first boundary.</summary>
    public int FirstRow => Space.Rows - Piece.Boundaries.Length;

    /// <summary>The constraint's name for one of the boundaries.</summary>
    public string NameOf(int boundary) => Space.Labels.Rows[FirstRow + boundary];

    /// <summary>Whether a constraint's name is that of a boundary.</summary>
    public bool IsJump(string? name) => Space.Labels.Rows.Skip(FirstRow).Contains(name);

    private bool IsShortOfJump => Array.Exists(Touched, k => !Piece.Boundaries[k].IsClosed);

    public bool Beats(SolvedPiece other) => Standing.Beats(other.Standing, other.Accuracy);

    /// <summary>Of two that are equally good, an optimum is preferred, and then one that need not stop short of a jump.</summary>
    public bool IsSounderThan(SolvedPiece other) => Standing.Miss == 0 && !other.Beats(this) && Whole.Verdict.Optimum is not null
        && (other.Whole.Verdict.Optimum is null || (other.IsShortOfJump && !IsShortOfJump));
}
