using Leeway.Numerics;

namespace Leeway.Evaluation;

/// <summary>
/// The designs within the bounds at which a problem may be evaluated. This class admits them all, and a subclass admits
/// fewer. Like the bounds, a domain is never left: designs are moved into it, and differences stay inside it.
/// </summary>
internal class Domain
{
    /// <summary>A design this near to a rule or a bound is on it, to rounding.</summary>
    public const double OnPlane = 1e-13;

    public static Domain Whole { get; } = new();

    public bool IsRestricted => this != Whole;

    /// <summary>The rows of the problem that the domain keeps, so that no search or analysis can break them.</summary>
    public virtual int[] Rows => [];

    /// <summary>Those rows, as planes.</summary>
    public virtual IReadOnlyList<Rule> Rules => [];

    /// <summary>The variables that it restricts, ascending.</summary>
    public virtual IReadOnlyList<int> Members => [];

    /// <summary>Moves a design that is within its bounds to the nearest one in the domain.</summary>
    public virtual void Admit(double[] design)
    {
    }

    /// <summary>How many times a change that keeps the equalities can be added to a design.</summary>
    public virtual double Room(double[] design, double[] change) => double.PositiveInfinity;

    /// <summary>Directions, in scales, along which to take differences at a design.</summary>
    public virtual Matrix Directions(double[] design, double[] scales) => Matrix.Identity(design.Length);
}

/// <summary>
/// A linear row that a domain keeps: <c>Normal · design ≤ Limit</c>, or equal to it. The normal is one unit long, or 0.
/// </summary>
internal sealed record Rule(int Row, double[] Normal, double Limit, bool IsEquality, bool IsSum)
{
    /// <summary>How far a design is beyond the limit; negative while there is room.</summary>
    public double Excess(double[] design) => Vectors.Dot(Normal, design) - Limit;
}
