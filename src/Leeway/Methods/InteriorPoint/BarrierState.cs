using Leeway.Evaluation;
using Leeway.Evaluation.Differences;
using Leeway.Numerics;

namespace Leeway.Methods.InteriorPoint;

/// <summary>
/// Where an interior-point search stands: the position, its tangents, the multipliers and the barrier's weight.
/// </summary>
internal sealed class BarrierState
{
    /// <summary>A gap times its multiplier stays within this factor of the weight (eq. 16).</summary>
    private const double Spread = 1e10;

    private readonly NumericProblem problem;
    private readonly Gaps gaps;
    private SparseMatrix? hessian;
    private double? noise;

    public BarrierState(SparseLinearisation local, Gaps gaps, double mu)
    {
        (problem, this.gaps, Local, Mu) = (local.Problem, gaps, local, mu);
        double[] values =
        [
            .. Enumerable.Range(0, gaps.Bounds.Length).Select(k => Math.Max(gaps.Distance(k, local.Point.X), Vectors.Epsilon)),
            .. gaps.Inequalities.Select(_ => Gaps.Push),
        ];
        (Position, GapMultipliers, Multipliers) =
            (new(local.Point, values, gaps, local.Units), new double[gaps.Count], new double[problem.Rows - 1]);
        Centre();
    }

    public SparseLinearisation Local { get; private set; }

    public Position Position { get; private set; }

    /// <summary>The multiplier of each gap.</summary>
    public double[] GapMultipliers { get; }

    /// <summary>The multiplier of each constraint. An inequality's is its slack's.</summary>
    public double[] Multipliers { get; }

    /// <summary>μ.</summary>
    public double Mu { get; set; }

    public Effort Effort { get; set; }

    public SparseMatrix Hessian => hessian ??= Local.Hessian(Local.RowMultipliers(Multipliers));

    /// <summary>The noise in the scaled Lagrangian.</summary>
    public double Noise =>
        noise ??= (Local.Derivatives.NoiseOf(Local.RowMultipliers(Multipliers)) / Local.Units.Rows[0])
            + (4 * Vectors.Epsilon * Math.Abs(Position.Cost(Mu)));

    /// <summary>How far the position is from solving the barrier problem (eq. 5).</summary>
    public double Error()
    {
        var slopes = Local.Jacobian.TransposedTimes(Multipliers);
        Vectors.AddScaled(slopes, 1, Local.Gradient);
        var (centring, total) = (0.0, Multipliers.Sum(Math.Abs));
        for (var k = 0; k < GapMultipliers.Length; k++)
        {
            (centring, total) = (Math.Max(centring, Math.Abs((GapMultipliers[k] * Position.Values[k]) - Mu)), total + GapMultipliers[k]);
            if (k < gaps.Bounds.Length)
            {
                slopes[gaps.Bounds[k].Variable] -= gaps.Bounds[k].Sign * GapMultipliers[k];
            }
        }

        var size = Math.Max(1, total / (100 * Math.Max(1, GapMultipliers.Length + Multipliers.Length)));
        return Math.Max(Vectors.Largest(Position.Misses), Math.Max(Vectors.Largest(slopes), centring) / size);
    }

    /// <summary>Moves without changing the multipliers. False, with nothing changed, if there are no slopes there.</summary>
    public bool MoveTo(Position position)
    {
        if (problem.Differentiate(position.Point, Local.Units.Variables, Effort) is not { } slopes)
        {
            return false;
        }

        (Position, Local, hessian, noise) = (position, new(problem, position.Point, slopes, Local.Units, Local), null, null);
        return true;
    }

    /// <summary>Takes a step. The gaps' multipliers go as far along theirs as keeps them positive.</summary>
    public bool Advance(Position position, Direction direction, double length)
    {
        var changes = new double[GapMultipliers.Length];
        for (var k = 0; k < changes.Length; k++)
        {
            changes[k] = ((Mu - (GapMultipliers[k] * direction.Gaps[k])) / Position.Values[k]) - GapMultipliers[k];
        }

        if (!MoveTo(position))
        {
            return false;
        }

        var room = LineSearch.Room(GapMultipliers, changes, Mu);
        for (var k = 0; k < changes.Length; k++)
        {
            var central = Mu / position.Values[k];
            GapMultipliers[k] = Math.Clamp(GapMultipliers[k] + (room * changes[k]), central / Spread, central * Spread);
        }

        for (var k = 0; k < Multipliers.Length; k++)
        {
            Multipliers[k] += length * (direction.Unknowns[problem.Size + k] - Multipliers[k]);
        }

        ShareSlackMultipliers();
        return true;
    }

    /// <summary>Starts the multipliers afresh.</summary>
    public void Centre()
    {
        for (var k = 0; k < GapMultipliers.Length; k++)
        {
            GapMultipliers[k] = Math.Min(1, 10 * Mu / Position.Values[k]);
        }

        Array.Clear(Multipliers);
        ShareSlackMultipliers();
    }

    /// <summary>Takes the equalities' multipliers from a step that knows no curvature, unless they are wild.</summary>
    public void Estimate(NewtonSystem newton)
    {
        var level = new SparseMatrix(problem.Size, Hessian.RowStarts, Hessian.Columns, new double[Hessian.Entries.Length]);
        if (gaps.Inequalities.Length < Multipliers.Length
            && newton.Factor(Local, level, Position, GapMultipliers, shift: 1, softening: 1e-12)
            && newton.Again(Local, Position, GapMultipliers, Mu, Multipliers, new double[Multipliers.Length]) is { } direction
            && Vectors.Largest(direction.Unknowns.AsSpan(problem.Size)) < 1e3 * problem.Size)
        {
            direction.Unknowns.AsSpan(problem.Size).CopyTo(Multipliers);
            ShareSlackMultipliers();
        }
    }

    private void ShareSlackMultipliers()
    {
        for (var k = 0; k < gaps.Inequalities.Length; k++)
        {
            Multipliers[gaps.Inequalities[k]] = GapMultipliers[gaps.Bounds.Length + k];
        }

        (hessian, noise) = (null, null);
    }
}
