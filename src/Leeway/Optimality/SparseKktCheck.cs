using Leeway.Evaluation;
using Leeway.Numerics;
using Leeway.Numerics.Sparse;

namespace Leeway.Optimality;

/// <summary>
/// The test of optimality for a problem too large for dense algebra. Finding multipliers is as hard as the search, but
/// checking them is not, so it takes the method's and trusts nothing about them. With their signs made right, the gain left
/// is what the slack of each limit is worth, plus Newton's estimate for the slope that they leave unbalanced.
/// </summary>
internal sealed class SparseKktCheck
{
    /// <summary>
    /// Curvature this small a share of the objective's unit is added, so that a level direction is not singular.
    /// </summary>
    private const double Level = 1e-9;

    /// <summary>A limit that is touched is taken to be this many scales away, which keeps its stiffness finite.</summary>
    private const double LeastSlack = 1e-16;

    /// <summary>The flattest direction is tried on the real model at this many scales.</summary>
    private const double Distance = 0.1;

    /// <summary>A plateau is sought this many scales out, where a change of this many thresholds is a clear one.</summary>
    private const double Far = 0.99, Clear = 100;

    /// <summary>The share of the Hessian's largest entry by which rounding may bend a level direction.</summary>
    private const double Rounding = 100 * Vectors.Epsilon;

    /// <summary>An entry this small beside a direction's largest is error, and so no limit stops it.</summary>
    private const double Still = 1e-6;

    /// <summary>
    /// Tried in turn on the constraints' diagonal while some depend on others. A shift frees the constraints a little, so it can
    /// only make the test harder.
    /// </summary>
    private static readonly double[] DualShifts = [0, 1e-12, 1e-8];

    private readonly SparseLinearisation local;
    private readonly NumericProblem problem;
    private readonly double[] multipliers;
    private readonly double[] onBounds;
    private readonly double[] slacks;

    private SparseKktCheck(
        NumericProblem problem, Point point, Derivatives slopes, double[] scales, (double[] Rows, double[] Bounds) offered)
    {
        (this.problem, local) = (problem, new(problem, point, slopes, Units.At(point, slopes, scales)));
        var rows = local.Units.Rows;
        multipliers = [.. offered.Rows.Skip(1).Select((weight, k) =>
            (problem.IsEquality[k + 1] ? weight : Math.Max(0, weight)) * rows[k + 1] / rows[0])];
        slacks = [.. offered.Bounds.Select((push, j) =>
            Math.Abs(point.X[j] - (push > 0 ? problem.Lower : problem.Upper)[j]) / scales[j])];
        onBounds = [.. offered.Bounds.Select((push, j) => double.IsFinite(slacks[j]) ? push * scales[j] / rows[0] : 0)];
        var hessian = local.Hessian(local.RowMultipliers(multipliers));
        var noise = 4 * slopes.NoiseOf(local.RowMultipliers(multipliers));
        var demanded = Accuracy.Demanded(problem).Gain(point.Objective, local.Variation(hessian) * rows[0]);
        var threshold = Accuracy.Capped(demanded + noise, problem, point, scales, noise);
        var system = new SaddleSystem(hessian, local.Jacobian, problem.IsEquality[1..], problem.ThrowIfCancelled);
        var (diagonal, gap) = Stiffness(Math.Max(Level, Rounding * Vectors.Largest(hessian.Entries)));
        if (Factor(system, hessian, diagonal, threshold / rows[0]) is not { } added)
        {
            return;
        }

        var level = LevelDirection(system, added, threshold / rows[0]);
        if (level is null || !Changes(level, Distance).Any(change => change < -threshold))
        {
            var slope = Vectors.Step(local.Gradient, 1, local.Jacobian.TransposedTimes(multipliers));
            var residual = Vectors.Step(slope, -1, onBounds);
            double[] step = [.. residual, .. new double[multipliers.Length]];
            system.Solve(step);
            var newton = Math.Abs(Vectors.Dot(residual, step.AsSpan(0, problem.Size)));
            var hidden = added * Distance * Distance / 2;
            Gap = new((gap + newton + hidden) * rows[0], threshold, noise)
            {
                IsPlateau = level is not null && IsOneSided(level, threshold),
            };
        }
    }

    /// <summary>Null if the objective curves down along the limits.</summary>
    private OptimalityGap? Gap { get; }

    /// <summary>
    /// Null if the point is for the dense check: the problem is small, no multipliers are offered, or they do not show an optimum
    /// and the problem is not too large for that check to find its own.
    /// </summary>
    public static Assessment? Assess(
        NumericProblem problem, Point point, Derivatives slopes, double[] scales, Evidence evidence, double[] tolerances)
    {
        if (evidence.Multipliers is not { } offered || !(problem.IsLarge || problem.SuitsSparseAlgebra))
        {
            return null;
        }

        var check = problem.HasObjective ? new SparseKktCheck(problem, point, slopes, scales, offered) : null;
        if (check?.Gap is { IsNegligible: true, IsPlateau: false } gap)
        {
            return new(gap, null, check.Describe(tolerances, gap.Threshold));
        }

        return problem.IsLarge ? new(check?.Gap) : null;
    }

    /// <summary>A limit binds if its multiplier is larger than its slack, both in scales. The others' prices are 0.</summary>
    private Optimum Describe(double[] tolerances, double accuracy)
    {
        var (point, units) = (local.Point, local.Units);
        bool[] isActive = [false, .. multipliers.Select((push, k) =>
            point.Values[k + 1] >= -Math.Max(tolerances[k + 1], push * units.Rows[k + 1]))];
        int[] atBound = [.. onBounds.Select((push, j) => Math.Abs(push) > slacks[j] ? -Math.Sign(push) : 0)];
        return new()
        {
            Problem = problem,
            Point = point,
            Derivatives = local.Derivatives,
            Scales = units.Variables,
            Tolerances = tolerances,
            Multipliers = [.. local.RowMultipliers(multipliers).Select((weight, row) => row == 0 || isActive[row] ? weight : 0)],
            BoundMultipliers = [.. onBounds.Select((push, j) => atBound[j] == 0 ? 0 : push * units.Rows[0] / units.Variables[j])],
            IsActive = isActive,
            AtBound = atBound,
            Accuracy = accuracy,
        };
    }

    /// <summary>
    /// The diagonal that makes each limit as stiff as its multiplier over its slack, and the sum of their products.
    /// </summary>
    private (double[] Diagonal, double Gap) Stiffness(double least)
    {
        var (diagonal, gap) = (new double[problem.Size + multipliers.Length], 0.0);
        for (var j = 0; j < problem.Size; j++)
        {
            diagonal[j] = least + (Math.Abs(onBounds[j]) / Math.Max(slacks[j], LeastSlack));
            gap += onBounds[j] == 0 ? 0 : Math.Abs(onBounds[j]) * slacks[j];
        }

        for (var k = 0; k < multipliers.Length; k++)
        {
            var slack = Math.Abs(local.Point.Values[k + 1]) / local.Units.Rows[k + 1];
            diagonal[problem.Size + k] = problem.IsEquality[k + 1]
                ? -LeastSlack
                : -Math.Max(slack, LeastSlack) / Math.Max(multipliers[k], LeastSlack);
            gap += Math.Abs(multipliers[k]) * slack;
        }

        return (diagonal, gap);
    }

    /// <summary>
    /// Where many designs are equally good, the multipliers' own small errors bend the level directions either way. So a downward
    /// curve is let pass if it gains less than <paramref name="negligible"/> within <see cref="Distance"/>.
    /// </summary>
    /// <returns>The curvature that had to be added; null if that much was not enough.</returns>
    private double? Factor(SaddleSystem system, SparseMatrix hessian, double[] diagonal, double negligible)
    {
        var most = negligible / (Distance * Distance);
        foreach (var added in (double[])[0, most / 100, most / 10, most])
        {
            foreach (var dualShift in DualShifts)
            {
                double[] raised = [.. diagonal.Select((entry, k) => k < problem.Size ? entry + added : entry - dualShift)];
                if (system.Factor(hessian.Entries, local.Jacobian.Entries, raised))
                {
                    return added;
                }

                if (!system.IsRankDeficient)
                {
                    break;
                }
            }
        }

        return null;
    }

    /// <summary>The flattest free direction, by inverse iteration; null if even that curves up.</summary>
    private double[]? LevelDirection(SaddleSystem system, double added, double negligible)
    {
        var (random, size) = (new SeededGenerator(0), problem.Size);
        double[] direction = [.. Enumerable.Range(0, size + multipliers.Length).Select(_ => random.Between(-1, 1))];
        for (var count = 0; count < 3; count++)
        {
            direction.AsSpan(size).Clear();
            system.Solve(direction);
            Vectors.Scale(direction, 1 / Math.Max(Vectors.Largest(direction.AsSpan(0, size)), double.Epsilon));
        }

        // Only a direction with next to no curvature can hide a fall; along any other, far points say nothing of this one.
        double[] pulled = [.. direction.AsSpan(0, size), .. new double[multipliers.Length]];
        system.Solve(pulled);
        var curvature = 1 / Vectors.Largest(pulled.AsSpan(0, size));
        var isLevel = added > 0 || curvature <= 1e3 * Level || curvature * Distance * Distance / 2 <= negligible;
        return isLevel ? direction[..size] : null;
    }

    /// <summary>
    /// The Lagrangian's change ahead along a direction and behind, within the limits. NaN where the model fails.
    /// </summary>
    private double[] Changes(double[] direction, double distance)
    {
        var (point, weights) = (local.Point, local.RowMultipliers(multipliers));
        double[] Moved(double length) =>
            [.. point.X.Select((value, j) => value + (length * direction[j] * local.Units.Variables[j]))];
        return Array.ConvertAll(
            problem.Evaluate([Moved(Reach(direction, 1, distance)), Moved(-Reach(direction, -1, distance))]),
            probe => probe.Failed ? double.NaN : Vectors.Dot(weights, Vectors.Step(probe.Values, -1, point.Values)));
    }

    /// <summary>
    /// Whether the objective has only levelled out, as in <see cref="Plateau"/>: it is level far along a way that no limit
    /// blocks, and clearly not on the other side.
    /// </summary>
    private bool IsOneSided(double[] direction, double threshold)
    {
        bool[] isOpen = [Reach(direction, 1, Far) >= Far, Reach(direction, -1, Far) >= Far];
        return isOpen.Contains(true) && !problem.HasKinks && local.Point.Objective != 0
            && Array.ConvertAll(Changes(direction, Far), Math.Abs) is [var ahead, var behind]
            && ((isOpen[0] && ahead <= threshold && behind > Clear * threshold)
                || (isOpen[1] && behind <= threshold && ahead > Clear * threshold));
    }

    /// <summary>How far a probe can go along a direction, or against it, before it meets a bound or an inequality.</summary>
    private double Reach(double[] direction, int sign, double most)
    {
        var (reach, point, units) = (most, local.Point, local.Units);
        void Limit(double slack, double rate) => reach = rate > Still ? Math.Min(reach, Math.Max(0, slack) / rate) : reach;
        for (var j = 0; j < problem.Size; j++)
        {
            Limit((problem.Upper[j] - point.X[j]) / units.Variables[j], sign * direction[j]);
            Limit((point.X[j] - problem.Lower[j]) / units.Variables[j], -sign * direction[j]);
        }

        foreach (var k in Vectors.Where(multipliers.Length, k => !problem.IsEquality[k + 1]))
        {
            Limit(-point.Values[k + 1] / units.Rows[k + 1], sign * local.Jacobian.RowTimes(k, direction));
        }

        return reach;
    }
}
