using Leeway.Evaluation;
using Leeway.Numerics;

namespace Leeway.Methods.InteriorPoint;

/// <summary>
/// Finds how much of a Newton direction to take, and finds a way back towards the constraints when none will do.
/// </summary>
internal sealed class LineSearch(NumericProblem problem, Gaps gaps, NewtonSystem newton, Filter filter)
{
    /// <summary>A step may use this share of any gap, or more as the barrier fades.</summary>
    private const double Nearness = 0.99;

    private const int MostHalvings = 16, MostCorrections = 4;

    /// <summary>No variable moves by more than this many times its scale or its size at once.</summary>
    private const double MostGrowth = 10;

    /// <summary>Restoration ends once this share of the violation is left, or after this many steps.</summary>
    private const double Restored = 0.5;
    private const int MostRestorations = 60;

    /// <summary>The most of some changes that keeps positive values positive, up to 1.</summary>
    public static double Room(double[] values, double[] changes, double mu)
    {
        var (room, share) = (1.0, Math.Clamp(1 - mu, Nearness, 1 - 1e-8));
        for (var k = 0; k < values.Length; k++)
        {
            room = -room * changes[k] > share * values[k] ? -share * values[k] / changes[k] : room;
        }

        return room;
    }

    /// <summary>
    /// The position reached, with the direction and the share of it that led there; null if the filter takes none.
    /// </summary>
    public (Position Position, Direction Direction, double Length)? Follow(
        BarrierState state, Direction direction, bool isNewtons = true)
    {
        var (from, length) = (state.Position, Longest(state, direction));
        for (var halvings = 0; halvings < MostHalvings; halvings++, length /= 2)
        {
            var trial = Try(state.Local.Units, from, direction, length);
            if (trial is not null && filter.Accepts(state, trial, direction.Slope, length))
            {
                return (trial, direction, length);
            }

            if (halvings == 0 && isNewtons
                && trial?.Violation >= from.Violation
                && Correct(state, direction.Slope, trial, length) is { } corrected)
            {
                return corrected;
            }
        }

        return null;
    }

    /// <summary>
    /// Feasibility restoration: Levenberg-Marquardt steps on the misses, inside the bounds and on the same sparse pattern,
    /// until the filter takes the position. Returns whether it does.
    /// </summary>
    public bool Restore(BarrierState state)
    {
        var (start, damping) = (state.Position, 1e-2);
        filter.Add(start, state.Mu);
        for (var count = 0; count < MostRestorations && damping < 1e8; count++)
        {
            var (from, size) = (state.Position, Vectors.Norm(state.Position.Misses));
            var mu = Math.Min(state.Mu, 1e-2 * size * size / Math.Max(1, gaps.Count));
            var gapMultipliers = Array.ConvertAll(
                from.Values, gap => ((mu / gap) + Vectors.Largest(from.Misses) * damping) + double.Epsilon);
            var level = new SparseMatrix(
                problem.Size, state.Hessian.RowStarts, state.Hessian.Columns, new double[state.Hessian.Entries.Length]);
            var direction = newton.Factor(state.Local, level, from, gapMultipliers, damping * size, softening: 1)
                ? newton.Again(state.Local, from, gapMultipliers, mu, null, from.Misses)
                : null;
            var trial = direction is null ? null : Try(state.Local.Units, from, direction, Longest(state, direction));
            var isNearer = trial is not null && Vectors.Norm(trial.Misses) < (1 - 1e-6) * size && state.MoveTo(trial);
            damping = isNearer ? Math.Max(damping / 5, 1e-12) : damping * 8;
            if (isNearer && state.Position.Violation <= Restored * start.Violation && filter.Allows(state.Position, state.Mu))
            {
                return true;
            }
        }

        return false;
    }

    private double Longest(BarrierState state, Direction direction)
    {
        var length = Room(state.Position.Values, direction.Gaps, state.Mu);
        var (x, scales) = (state.Position.Point.X, state.Local.Units.Variables);
        for (var j = 0; j < problem.Size; j++)
        {
            length = Math.Min(length, MostGrowth * Math.Max(1, Math.Abs(x[j]) / scales[j]) / Math.Abs(direction.Unknowns[j]));
        }

        return length;
    }

    /// <summary>Second-order corrections (section 2.4), for a step that the constraints' curvature has spoiled.</summary>
    private (Position, Direction, double)? Correct(BarrierState state, double slope, Position trial, double firstLength)
    {
        var (from, misses, length) = (state.Position, state.Position.Misses, firstLength);
        for (var count = 0; count < MostCorrections; count++)
        {
            misses = Vectors.Step(trial.Misses, length, misses);
            if (newton.Again(state.Local, from, state.GapMultipliers, state.Mu, state.Multipliers, misses) is not { } corrected
                || Try(state.Local.Units, from, corrected, length = Longest(state, corrected)) is not { } next)
            {
                break;
            }

            if (filter.Accepts(state, next, slope, firstLength))
            {
                return (next, corrected, length);
            }

            (count, trial) = (next.Violation > Nearness * trial.Violation ? MostCorrections : count, next);
        }

        return null;
    }

    private Position? Try(Units units, Position from, Direction direction, double length)
    {
        var x = (double[])from.Point.X.Clone();
        for (var j = 0; j < x.Length; j++)
        {
            x[j] += length * direction.Unknowns[j] * units.Variables[j];
        }

        // Gaps are carried along rather than taken from the design, in which the smallest would be lost to rounding.
        return problem.Evaluate(x) is { Failed: false } point
            ? new(point, Vectors.Step(from.Values, length, direction.Gaps), gaps, units)
            : null;
    }
}
