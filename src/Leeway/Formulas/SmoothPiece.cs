using Leeway.Problems;

namespace Leeway.Formulas;

/// <summary>One end of the interval within which a jump's or a corner's argument keeps its present branch.</summary>
/// <param name="Node">The jump or corner, on the tape of its <see cref="Piecewise"/>.</param>
/// <param name="Argument">The node of its argument.</param>
/// <param name="Side">1 for the upper end, and -1 for the lower.</param>
/// <param name="Limit">The argument's value at that end.</param>
/// <param name="IsClosed">Whether the end itself still has the branch, as 500 has in batch &gt;= 500.</param>
internal readonly record struct Boundary(int Node, int Argument, int Side, double Limit, bool IsClosed)
{
    /// <summary>How far beyond it a design lies, from the values of the nodes there; negative inside.</summary>
    public double Excess(double[] values) => Side * (values[Argument] - Limit);

    public bool Holds(double[] values) => IsClosed ? Excess(values) <= 0 : Excess(values) < 0;
}

/// <summary>A region of designs in which every jump, or every corner, keeps one branch.</summary>
/// <param name="boundaries">Those of the jumps or corners that the branches taken make use of.</param>
/// <param name="compile">Makes <see cref="Problem"/>.</param>
internal sealed class SmoothPiece(Boundary[] boundaries, Func<CompiledProblem> compile)
{
    public Boundary[] Boundaries => boundaries;

    /// <summary>Equal for equal pieces.</summary>
    public double[] Key => field ??= [.. boundaries.SelectMany(end => new[] { end.Side * (end.Node + 1.0), end.Limit })];

    /// <summary>
    /// The problem with those branches taken everywhere, which is smooth, and a further constraint for each boundary.
    /// </summary>
    public CompiledProblem Problem => field ??= compile();

    public bool Contains(double[] values) => Array.TrueForAll(boundaries, boundary => boundary.Holds(values));
}
