using Leeway.Evaluation.Differences;
using Leeway.Evaluation.Models;
using Leeway.Numerics;

namespace Leeway.Evaluation;

/// <summary>
/// A problem as methods and analyses see it: make row 0 small, keep each other row at most 0 (or at 0, if it is an
/// equality), and keep the variables within their bounds. Everything is in the user's units. A reformulation is a
/// subclass that wraps another.
/// </summary>
/// <remarks>
/// Asking again for a point or for its derivatives costs no evaluation. Any call that needs an evaluation throws
/// <see cref="RunStoppedException"/> once the budget is spent or the run is cancelled.
/// </remarks>
internal abstract class NumericProblem
{
    /// <summary>Above this many variables and constraints together, dense algebra takes seconds.</summary>
    public const int LargeSize = 600;

    /// <summary>Above this many, sparse algebra is much the faster if the problem is sparse.</summary>
    public const int MediumSize = 100;

    /// <summary>The lower bounds. Each is below its upper bound: held variables are not part of a numeric problem.</summary>
    public abstract double[] Lower { get; }

    public abstract double[] Upper { get; }

    /// <summary>For each row, whether it is an equality. False for row 0.</summary>
    public abstract bool[] IsEquality { get; }

    public abstract Traits Traits { get; }

    /// <summary>Where within the bounds it may be evaluated.</summary>
    public virtual Domain Domain => Domain.Whole;

    /// <summary>The feasible point with the best objective so far, or the least infeasible one; null if none is kept.</summary>
    public virtual Point? Best => null;

    /// <summary>False when row 0 is always 0, so that any feasible design will do.</summary>
    public virtual bool HasObjective => true;

    /// <summary>Whether row 0 is known never to be below 0.</summary>
    public virtual bool IsNonNegative => false;

    /// <summary>Given if row 0 is the sum of their squares, and their slopes fit in a dense matrix.</summary>
    public virtual FitResiduals? Fit => null;

    /// <summary>Groups of variables that are alike, such as the elements of an array, and so share a scale.</summary>
    public virtual IEnumerable<int[]> Families => [];

    public int Size => Lower.Length;

    public int Rows => IsEquality.Length;

    public bool IsLarge => Size + Rows > LargeSize;

    /// <summary>Whether the problem is large enough to be worth sparse algebra, and has the derivatives for it.</summary>
    public bool SuitsSparseAlgebra => HasExactDerivatives && Size + Rows > MediumSize;

    public bool HasExactDerivatives => Traits.HasExactDerivatives;

    public bool IsCheap => Traits.IsCheap;

    /// <summary>Whether one of its models seems to fail whatever the design.</summary>
    public virtual bool SeemsBroken => false;

    /// <summary>Whether a formula has a kink, where exact derivatives tell of one side only.</summary>
    public bool HasKinks => Traits.Smoothness.HasFlag(Smoothness.HasKinks);

    public bool MayHaveKinks => Traits.Smoothness != Smoothness.Smooth;

    public bool MayBeNoisy => Traits.Smoothness.HasFlag(Smoothness.Unknown);

    /// <summary>
    /// Evaluates designs that do not depend on each other, perhaps side by side. Each is first moved inside the bounds.
    /// </summary>
    public abstract Point[] Evaluate(IReadOnlyList<double[]> designs);

    public Point Evaluate(double[] design) => Evaluate([design])[0];

    /// <summary>The derivatives at a point that did not fail; null if they cannot be found.</summary>
    /// <param name="point">Where.</param>
    /// <param name="scales">A typical size for each variable, from which difference steps are chosen.</param>
    /// <param name="effort">How much to spend if differences are needed.</param>
    public abstract Derivatives? Differentiate(Point point, double[] scales, Effort effort);

    /// <summary>
    /// Like <see cref="Differentiate"/>, but may measure only along some directions, and carry the other slopes over from
    /// the last point. Differentiating here afterwards measures only what was left out.
    /// </summary>
    /// <param name="point">Where.</param>
    /// <param name="scales">A typical size for each variable.</param>
    /// <param name="directions">
    /// Orthonormal, in scales. They leave alone every variable that is on a bound, or move it alone.
    /// </param>
    public virtual Derivatives? Refresh(Point point, double[] scales, Matrix directions) =>
        Differentiate(point, scales, Effort.Quick);

    /// <summary>
    /// The lower triangle of the second derivatives of the weighted sum of the rows, at a point that has been
    /// differentiated. Without exact derivatives it is only an estimate to search with, and is never reported.
    /// </summary>
    public abstract SparseMatrix Hessian(Point point, double[] weights);

    /// <summary>
    /// Measures the models' noise near the point last differentiated, which costs a few evaluations, once. Returns
    /// whether it is much more than was assumed, in which case differentiating again gives better slopes.
    /// </summary>
    public virtual bool SurveyNoise() => false;

    /// <summary>
    /// For algebra that can run long between evaluations. It is cheap enough to call for every row of a matrix.
    /// </summary>
    /// <exception cref="RunStoppedException">The run has been cancelled.</exception>
    public virtual void ThrowIfCancelled()
    {
    }

    /// <summary>Whether the user set a row's tolerance, which is then not tightened to suit the row's scale.</summary>
    public virtual bool HasOwnTolerance(int row) => false;

    /// <summary>The best of the remembered points that meet the constraints to these tolerances; null if there is none.</summary>
    public virtual Point? BestWithin(double[] tolerances) => null;

    /// <summary>How small the objective must be to count as 0 near a point that has been differentiated.</summary>
    public virtual ZeroLevel ZeroLevelAt(Point point, double[] scales) => ZeroLevel.Unlimited;

    /// <summary>A design with one variable moved by a distance: upward, unless the bound is in the way.</summary>
    public double[] Beside(double[] design, int variable, double distance)
    {
        var moved = (double[])design.Clone();
        moved[variable] += design[variable] + distance <= Upper[variable] ? distance : -distance;
        return moved;
    }

    /// <summary>By how much a row is missed; 0 if it holds exactly.</summary>
    public double Excess(Point point, int row) => IsEquality[row] ? Math.Abs(point.Values[row]) : Math.Max(0, point.Values[row]);

    public double[] Clamp(ReadOnlySpan<double> design)
    {
        var inside = new double[Size];
        for (var j = 0; j < inside.Length; j++)
        {
            inside[j] = Math.Clamp(design[j], Lower[j], Upper[j]);
        }

        return inside;
    }
}
