using Leeway.Evaluation;
using Leeway.Numerics;
using Leeway.Numerics.Sparse;

namespace Leeway.Methods.InteriorPoint;

/// <summary>A Newton direction.</summary>
/// <param name="Unknowns">The change of each variable, in scales, and then each constraint's new multiplier.</param>
/// <param name="Gaps">The change of each gap.</param>
/// <param name="Slope">The derivative of the barrier cost along it.</param>
internal sealed record Direction(double[] Unknowns, double[] Gaps, double Slope);

/// <summary>
/// Newton's equations for the barrier problem, with the gaps' multipliers eliminated (Wächter and Biegler, eq. 13), and their
/// inertia correction (algorithm IC): curvature is added until the step leads downhill.
/// </summary>
internal sealed class NewtonSystem(Gaps gaps, bool[] isEquality)
{
    /// <summary>The first, least and most curvature added, and the factors by which it rises and falls.</summary>
    private const double FirstShift = 1e-4, LeastShift = 1e-30, MostShift = 1e30, FirstRise = 100, Rise = 8, Fall = 3;

    /// <summary>Equalities are softened this much, and more once the matrix has failed, in case some depend on others.</summary>
    private const double LeastSoftening = 1e-20, Softening = 1e-10;

    /// <summary>The pivots are fixed in advance, so a residual above this share counts as a singular matrix.</summary>
    private const double MostResidual = 1e-5;

    /// <summary>A downward direction is sought with this many solutions, and is this many scales long.</summary>
    private const int MostInversions = 30;
    private const double DownwardLength = 0.1;

    private SaddleSystem? system;
    private double[] diagonal = [];
    private double lastShift;
    private double softeningUsed;

    /// <summary>The curvature that the last <see cref="Solve"/> had to add.</summary>
    public double Shift { get; private set; }

    /// <summary>Factors, and gives the direction; null if no amount of added curvature helps.</summary>
    /// <param name="local">The tangents.</param>
    /// <param name="hessian">The Lagrangian's, scaled.</param>
    /// <param name="position">The gaps and misses.</param>
    /// <param name="gapMultipliers">The gaps' multipliers.</param>
    /// <param name="mu">The barrier's.</param>
    /// <param name="multipliers">The constraints', towards which softening pulls.</param>
    public Direction? Solve(
        SparseLinearisation local, SparseMatrix hessian, Position position, double[] gapMultipliers, double mu, double[] multipliers)
    {
        for (var shift = 0.0; shift <= MostShift; shift = Next(shift))
        {
            if (Factor(local, hessian, position, gapMultipliers, shift, shift > 0 ? Softening : LeastSoftening)
                && Again(local, position, gapMultipliers, mu, multipliers, position.Misses) is { } direction)
            {
                (Shift, lastShift) = (shift, shift > 0 ? shift : lastShift);
                return direction;
            }
        }

        return null;
    }

    /// <summary>Factors with this much added to the variables' diagonal, and taken from the constraints'.</summary>
    public bool Factor(
        SparseLinearisation local, SparseMatrix hessian, Position position, double[] gapMultipliers, double shift, double softening)
    {
        system ??= new SaddleSystem(hessian, local.Jacobian, isEquality);
        var size = system.Size;
        diagonal = diagonal.Length > 0 ? diagonal : new double[size + isEquality.Length];
        diagonal.AsSpan(0, size).Fill(shift);
        diagonal.AsSpan(size).Fill(-softening);
        for (var k = 0; k < gaps.Bounds.Length; k++)
        {
            diagonal[gaps.Bounds[k].Variable] += gapMultipliers[k] / position.Values[k];
        }

        for (var (k, gap) = (0, gaps.Bounds.Length); k < gaps.Inequalities.Length; k++, gap++)
        {
            diagonal[size + gaps.Inequalities[k]] -= position.Values[gap] / gapMultipliers[gap];
        }

        softeningUsed = softening;
        return system.Factor(hessian.Entries, local.Jacobian.Entries, diagonal);
    }

    /// <summary>A direction from the last factors, to remove these misses; null if it is inaccurate.</summary>
    /// <remarks>Without multipliers the objective is left out, and the step only approaches the constraints.</remarks>
    public Direction? Again(
        SparseLinearisation local, Position position, double[] gapMultipliers, double mu, double[]? multipliers, double[] misses)
    {
        var (size, values) = (local.Gradient.Length, position.Values);
        var (unknowns, changes) = (new double[diagonal.Length], new double[gaps.Count]);
        double Repulsion(int gap) => mu * ((1 / values[gap]) - Position.Damping);
        Vectors.AddScaled(unknowns.AsSpan(0, size), multipliers is null ? 0 : -1, local.Gradient);
        for (var k = 0; k < misses.Length; k++)
        {
            unknowns[size + k] = -misses[k] - (softeningUsed * multipliers?[k] ?? 0);
        }

        for (var k = 0; k < gaps.Bounds.Length; k++)
        {
            unknowns[gaps.Bounds[k].Variable] += gaps.Bounds[k].Sign * Repulsion(k);
        }

        for (var (k, gap) = (0, gaps.Bounds.Length); k < gaps.Inequalities.Length; k++, gap++)
        {
            unknowns[size + gaps.Inequalities[k]] -= values[gap] / gapMultipliers[gap] * Repulsion(gap);
        }

        if (!(system?.Solve(unknowns) <= MostResidual))
        {
            return null;
        }

        var slope = Vectors.Dot(local.Gradient, unknowns.AsSpan(0, size));
        for (var gap = 0; gap < changes.Length; gap++)
        {
            changes[gap] = gap < gaps.Bounds.Length
                ? gaps.Bounds[gap].Sign * unknowns[gaps.Bounds[gap].Variable]
                : values[gap] / gapMultipliers[gap] * (Repulsion(gap) - unknowns[size + gaps.Inequalities[gap - gaps.Bounds.Length]]);
            slope -= Repulsion(gap) * changes[gap];
        }

        return new(unknowns, changes, slope);
    }

    /// <summary>
    /// A direction along the constraints in which the barrier problem curves down, by inverse iteration on the last factors;
    /// null if none shows. On a saddle's ridge the slopes never point that way.
    /// </summary>
    public Direction? Downward(BarrierState state)
    {
        var (size, values, random) = (state.Local.Gradient.Length, state.Position.Values, new SeededGenerator(0));
        double[] unknowns = [.. diagonal.Select(_ => random.Between(-1, 1))];
        var changes = new double[gaps.Count];
        for (var count = 0; count < MostInversions && system is not null; count++)
        {
            unknowns.AsSpan(size).Clear();
            system.Solve(unknowns);
            Vectors.Scale(unknowns, DownwardLength / Math.Max(Vectors.Largest(unknowns.AsSpan(0, size)), double.Epsilon));
            var slope = Vectors.Dot(state.Local.Gradient, unknowns.AsSpan(0, size));
            var curvature = state.Hessian.Quadratic(unknowns.AsSpan(0, size));
            for (var gap = 0; gap < changes.Length; gap++)
            {
                changes[gap] = gap < gaps.Bounds.Length
                    ? gaps.Bounds[gap].Sign * unknowns[gaps.Bounds[gap].Variable]
                    : -values[gap] / state.GapMultipliers[gap] * unknowns[size + gaps.Inequalities[gap - gaps.Bounds.Length]];
                slope -= state.Mu * changes[gap] / values[gap];
                curvature += state.GapMultipliers[gap] / values[gap] * changes[gap] * changes[gap];
            }

            if (curvature < 0)
            {
                Vectors.Scale(unknowns, slope > 0 ? -1 : 1);
                Vectors.Scale(changes, slope > 0 ? -1 : 1);
                state.Multipliers.CopyTo(unknowns, size);
                return new(unknowns, changes, -Math.Abs(slope));
            }
        }

        return null;
    }

    private double Next(double shift) =>
        shift > 0 ? shift * (lastShift > 0 ? Rise : FirstRise)
        : lastShift > 0 ? Math.Max(LeastShift, lastShift / Fall)
        : FirstShift;
}
