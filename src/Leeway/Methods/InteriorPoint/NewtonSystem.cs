using Leeway.Numerics;
using Leeway.Numerics.Sparse;

namespace Leeway.Methods.InteriorPoint;

/// <summary>A Newton direction.</summary>
/// <param name="Unknowns">The change of each variable, in scales, and then each constraint's new multiplier.</param>
/// <param name="Slacks">The change of each slack.</param>
/// <param name="Slope">The derivative of the barrier cost along it.</param>
internal sealed record Direction(double[] Unknowns, double[] Slacks, double Slope);

/// <summary>
/// Newton's equations for the barrier problem, with the slacks' multipliers eliminated (Wächter and Biegler, eq. 13), and their
/// inertia correction (algorithm IC): curvature is added until the step leads downhill.
/// </summary>
internal sealed class NewtonSystem(Slacks slacks, bool[] isEquality)
{
    /// <summary>The first, least and most curvature added, and the factors by which it rises and falls.</summary>
    private const double FirstShift = 1e-4, LeastShift = 1e-30, MostShift = 1e30, FirstRise = 100, Rise = 8, Fall = 3;

    /// <summary>
    /// The constraints' diagonal is lowered by this times μ, which bounds the multipliers where the constraints leave no
    /// interior. If the Jacobian is rank deficient it is lowered by this times the fourth root of μ, as in the paper.
    /// </summary>
    private const double DualShift = 1e-8;

    /// <summary>
    /// Large multipliers may be real, as on a fine mesh. So that first shift is cut until the residual that it leaves is worth at
    /// most this many times μ, and then only slows their growth.
    /// </summary>
    private const double MostWorth = 3;

    /// <summary>
    /// That shift swamps the small singular values of a long chain of equalities, so it waits until some slack's multiplier is
    /// above this, which is the sign of a missing interior.
    /// </summary>
    private const double Crushing = 1e2;

    /// <summary>A residual above this share of the right side counts as a singular matrix.</summary>
    private const double MostResidual = 1e-5;

    /// <summary>A downward direction is sought with this many solutions, and is this many scales long.</summary>
    private const int MostInversions = 30;
    private const double DownwardLength = 0.1;

    private readonly double[] dualShifts = new double[isEquality.Length];
    private SaddleSystem? system;
    private double[] diagonal = [];
    private double lastShift;

    /// <summary>The curvature that the last <see cref="Solve"/> had to add.</summary>
    public double Shift { get; private set; }

    /// <summary>Factors, and gives the direction; null if no amount of added curvature helps.</summary>
    public Direction? Solve(BarrierState state)
    {
        for (var (shift, isDeficient) = (0.0, false); shift <= MostShift;)
        {
            var isConvex = Factor(state, state.Hessian, shift, isDeficient ? DualShift * Math.Pow(state.Mu, 0.25) : 0);
            if (isConvex && Again(state, state.Position.Residuals) is { } direction)
            {
                (Shift, lastShift) = (shift, shift > 0 ? shift : lastShift);
                return direction;
            }

            var seemsDeficient = isEquality.Length > 0 && (isConvex || system is { IsRankDeficient: true });
            (shift, isDeficient) = seemsDeficient && !isDeficient ? (shift, true) : (Next(shift), isDeficient);
        }

        return null;
    }

    /// <summary>The curvature that was needed before a restoration phase says nothing of what is needed after it.</summary>
    public void ForgetShift() => lastShift = 0;

    /// <summary>Factors with this much added to the variables' diagonal, and taken from the constraints'.</summary>
    public bool Factor(BarrierState state, SparseMatrix hessian, double shift, double dualShift)
    {
        var (local, position, slackMultipliers) = (state.Local, state.Position, state.SlackMultipliers);
        system ??= new SaddleSystem(hessian, local.Jacobian, isEquality, local.Problem.ThrowIfCancelled);
        var size = system.Size;
        diagonal = diagonal.Length > 0 ? diagonal : new double[size + isEquality.Length];
        diagonal.AsSpan(0, size).Fill(shift);
        var mu = Vectors.Largest(slackMultipliers) > Crushing ? state.Mu : 0;
        for (var k = 0; k < dualShifts.Length; k++)
        {
            var multiplier = state.Multipliers[k];
            dualShifts[k] = dualShift + (mu / ((1 / DualShift) + (multiplier * multiplier / MostWorth)));
            diagonal[size + k] = -dualShifts[k];
        }

        for (var k = 0; k < slacks.Bounds.Length; k++)
        {
            diagonal[slacks.Bounds[k].Variable] += slackMultipliers[k] / position.Slacks[k];
        }

        for (var (k, slack) = (0, slacks.Bounds.Length); k < slacks.Inequalities.Length; k++, slack++)
        {
            diagonal[size + slacks.Inequalities[k]] -= position.Slacks[slack] / slackMultipliers[slack];
        }

        return system.Factor(hessian.Entries, local.Jacobian.Entries, diagonal);
    }

    /// <summary>A direction from the last factors, to remove these residuals; null if it is inaccurate.</summary>
    public Direction? Again(BarrierState state, double[] residuals)
    {
        var (local, slackMultipliers, mu) = (state.Local, state.SlackMultipliers, state.Mu);
        var (size, values) = (local.Gradient.Length, state.Position.Slacks);
        var (unknowns, changes) = (new double[diagonal.Length], new double[slacks.Count]);
        double Repulsion(int slack) => mu * ((1 / values[slack]) - Position.Damping);
        Vectors.AddScaled(unknowns.AsSpan(0, size), -1, local.Gradient);
        for (var k = 0; k < residuals.Length; k++)
        {
            unknowns[size + k] = -residuals[k] - (dualShifts[k] * state.Multipliers[k]);
        }

        for (var k = 0; k < slacks.Bounds.Length; k++)
        {
            unknowns[slacks.Bounds[k].Variable] += slacks.Bounds[k].Sign * Repulsion(k);
        }

        for (var (k, slack) = (0, slacks.Bounds.Length); k < slacks.Inequalities.Length; k++, slack++)
        {
            unknowns[size + slacks.Inequalities[k]] -= values[slack] / slackMultipliers[slack] * Repulsion(slack);
        }

        if (!(system?.Solve(unknowns) <= MostResidual))
        {
            return null;
        }

        var slope = Vectors.Dot(local.Gradient, unknowns.AsSpan(0, size));
        for (var slack = 0; slack < changes.Length; slack++)
        {
            changes[slack] = slack < slacks.Bounds.Length
                ? slacks.Bounds[slack].Sign * unknowns[slacks.Bounds[slack].Variable]
                : values[slack] / slackMultipliers[slack] * (Repulsion(slack) - unknowns[size + slacks.Constraint(slack)]);
            slope -= Repulsion(slack) * changes[slack];
        }

        return new(unknowns, changes, slope);
    }

    /// <summary>
    /// A direction along the constraints in which the barrier problem curves down, by inverse iteration on the last factors;
    /// null if none shows. On a saddle's ridge the slopes never point that way.
    /// </summary>
    public Direction? NegativeCurvature(BarrierState state)
    {
        var (size, values, random) = (state.Local.Gradient.Length, state.Position.Slacks, new SeededGenerator(0));
        double[] unknowns = [.. diagonal.Select(_ => random.Between(-1, 1))];
        var changes = new double[slacks.Count];
        for (var count = 0; count < MostInversions && system is not null; count++)
        {
            unknowns.AsSpan(size).Clear();
            system.Solve(unknowns);
            Vectors.Scale(unknowns, DownwardLength / Math.Max(Vectors.Largest(unknowns.AsSpan(0, size)), double.Epsilon));
            var slope = Vectors.Dot(state.Local.Gradient, unknowns.AsSpan(0, size));
            var curvature = state.Hessian.Quadratic(unknowns.AsSpan(0, size));
            for (var slack = 0; slack < changes.Length; slack++)
            {
                changes[slack] = slack < slacks.Bounds.Length
                    ? slacks.Bounds[slack].Sign * unknowns[slacks.Bounds[slack].Variable]
                    : -values[slack] / state.SlackMultipliers[slack] * unknowns[size + slacks.Constraint(slack)];
                slope -= state.Mu * changes[slack] / values[slack];
                curvature += state.SlackMultipliers[slack] / values[slack] * changes[slack] * changes[slack];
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
