using Leeway.Evaluation;
using Leeway.Evaluation.Differences;
using Leeway.Numerics;

namespace Leeway.Methods.InteriorPoint;

/// <summary>
/// Where an interior-point search stands: the position, its tangents, the multipliers and the barrier parameter.
/// </summary>
internal sealed class BarrierState
{
    /// <summary>A slack times its multiplier stays within this factor of μ (eq. 16).</summary>
    private const double Spread = 1e10;

    /// <summary>A scaled residual below this is well within tolerance, and does not hold μ up whatever its price.</summary>
    private const double SlightResidual = 1e-8;

    private readonly NumericProblem problem;
    private SparseMatrix? hessian;
    private double? noise;

    public BarrierState(SparseLinearisation local, Slacks slacks, double mu, double[]? values = null)
    {
        (problem, Slacks, Local, Mu) = (local.Problem, slacks, local, mu);
        values ??=
        [
            .. Enumerable.Range(0, slacks.Bounds.Length)
                .Select(k => Math.Max(slacks.Distance(k, local.Point.X, local.Units.Variables), Vectors.Epsilon)),
            .. slacks.Inequalities.Select(_ => Slacks.Push),
        ];
        (Position, SlackMultipliers, Multipliers) =
            (new(local.Point, values, slacks, local.Units), new double[slacks.Count], new double[problem.Rows - 1]);
        ResetMultipliers();
    }

    public Slacks Slacks { get; }

    public SparseLinearisation Local { get; private set; }

    public Position Position { get; private set; }

    /// <summary>The multiplier of each slack.</summary>
    public double[] SlackMultipliers { get; }

    /// <summary>The multiplier of each constraint. An inequality's is that of its slack.</summary>
    public double[] Multipliers { get; }

    /// <summary>μ.</summary>
    public double Mu { get; set; }

    public Effort Effort { get; set; }

    public SparseMatrix Hessian => hessian ??= Local.Hessian(Local.RowMultipliers(Multipliers));

    /// <summary>The noise in the scaled Lagrangian.</summary>
    public double Noise =>
        noise ??= (Local.Derivatives.NoiseOf(Local.RowMultipliers(Multipliers)) / Local.Units.Rows[0])
            + (4 * Vectors.Epsilon * Math.Abs(Position.BarrierObjective(Mu)));

    /// <summary>The sum of each slack times its multiplier.</summary>
    public double Complementarity => Vectors.Dot(SlackMultipliers, Position.Slacks);

    /// <summary>
    /// How far the position is from solving the barrier problem (eq. 5). As a departure, a residual counts at its price if that
    /// is more. Otherwise μ falls while small but costly residuals remain, and the search creeps from one limit to the next.
    /// </summary>
    public double Error()
    {
        var slopes = Local.Jacobian.TransposedTimes(Multipliers);
        Vectors.AddScaled(slopes, 1, Local.Gradient);
        var (centring, total) = (0.0, Multipliers.Sum(Math.Abs));
        for (var k = 0; k < SlackMultipliers.Length; k++)
        {
            centring = Math.Max(centring, Math.Abs((SlackMultipliers[k] * Position.Slacks[k]) - Mu));
            total += SlackMultipliers[k];
            if (k < Slacks.Bounds.Length)
            {
                slopes[Slacks.Bounds[k].Variable] -= Slacks.Bounds[k].Sign * SlackMultipliers[k];
            }
        }

        var infeasibility = 0.0;
        for (var k = 0; k < Multipliers.Length; k++)
        {
            var size = Math.Abs(Position.Residuals[k]);
            infeasibility = Math.Max(infeasibility, size * (size > SlightResidual ? Math.Max(1, Math.Abs(Multipliers[k])) : 1));
        }

        var dualSize = Math.Max(1, total / (100 * Math.Max(1, SlackMultipliers.Length + Multipliers.Length)));
        return Math.Max(infeasibility, Math.Max(Vectors.Largest(slopes), centring) / dualSize);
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

    /// <summary>Takes a step. The slacks' multipliers go as far along theirs as keeps them positive.</summary>
    public bool Advance(Position position, Direction direction, double length)
    {
        var changes = new double[SlackMultipliers.Length];
        for (var k = 0; k < changes.Length; k++)
        {
            changes[k] = ((Mu - (SlackMultipliers[k] * direction.Slacks[k])) / Position.Slacks[k]) - SlackMultipliers[k];
        }

        if (!MoveTo(position))
        {
            return false;
        }

        var room = LineSearch.FractionToBoundary(SlackMultipliers, changes, Mu);
        for (var k = 0; k < changes.Length; k++)
        {
            var central = Mu / position.Slacks[k];
            SlackMultipliers[k] = Math.Clamp(SlackMultipliers[k] + (room * changes[k]), central / Spread, central * Spread);
        }

        for (var k = 0; k < Multipliers.Length; k++)
        {
            Multipliers[k] += length * (direction.Unknowns[problem.Size + k] - Multipliers[k]);
        }

        ShareSlackMultipliers();
        return true;
    }

    /// <summary>States the same iterate in other units. The objective's must stay as it is.</summary>
    public void Rescale(Units units)
    {
        var (old, values) = (Local.Units, (double[])Position.Slacks.Clone());
        for (var k = 0; k < values.Length; k++)
        {
            var growth = Slacks.Unit(k, units) / Slacks.Unit(k, old);
            (values[k], SlackMultipliers[k]) = (values[k] / growth, SlackMultipliers[k] * growth);
        }

        for (var k = 0; k < Multipliers.Length; k++)
        {
            Multipliers[k] *= units.Rows[k + 1] / old.Rows[k + 1];
        }

        Position = new(Position.Point, values, Slacks, units);
        Local = new(problem, Local.Point, Local.Derivatives, units, Local);
        (hessian, noise) = (null, null);
    }

    /// <summary>Starts the multipliers afresh.</summary>
    /// <param name="product">Each slack times its multiplier, as a multiple of μ.</param>
    /// <param name="ceiling">The most that a multiplier may be.</param>
    public void ResetMultipliers(double product = 10, double ceiling = 1)
    {
        for (var k = 0; k < SlackMultipliers.Length; k++)
        {
            SlackMultipliers[k] = Math.Min(ceiling, product * Mu / Position.Slacks[k]);
        }

        Array.Clear(Multipliers);
        ShareSlackMultipliers();
    }

    /// <summary>Takes the equalities' multipliers from least squares (eq. 36), unless one would be above a ceiling.</summary>
    public void EstimateMultipliers(NewtonSystem newton, double? ceiling = null)
    {
        var level = new SparseMatrix(problem.Size, Hessian.RowStarts, Hessian.Columns, new double[Hessian.Entries.Length]);
        if (Slacks.Inequalities.Length < Multipliers.Length
            && newton.Factor(this, level, shift: 1, dualShift: 1e-12)
            && newton.Again(this, new double[Multipliers.Length]) is { } direction
            && Vectors.Largest(direction.Unknowns.AsSpan(problem.Size)) < (ceiling ?? 1e3 * problem.Size))
        {
            direction.Unknowns.AsSpan(problem.Size).CopyTo(Multipliers);
            ShareSlackMultipliers();
        }
    }

    private void ShareSlackMultipliers()
    {
        for (var k = 0; k < Slacks.Inequalities.Length; k++)
        {
            Multipliers[Slacks.Inequalities[k]] = SlackMultipliers[Slacks.Bounds.Length + k];
        }

        (hessian, noise) = (null, null);
    }
}
