using Leeway.Evaluation;
using Leeway.Numerics;

namespace Leeway.Methods.InteriorPoint;

/// <summary>Finds how much of a Newton direction to take, by backtracking until the filter accepts a trial.</summary>
internal sealed class LineSearch(
    NumericProblem problem, Slacks slacks, NewtonSystem newton, Filter filter, BarrierScaling scaling)
{
    /// <summary>A step may use this share of any slack, or more as μ falls.</summary>
    private const double Nearness = 0.99;

    private const int MostTrials = 16, MostCorrections = 4;

    /// <summary>
    /// A rejected step is cut to between these shares of itself, and to no less than the last share of the first.
    /// </summary>
    private const double MostCut = 0.25, LeastCut = 0.5, LeastShare = 3e-5;

    /// <summary>No variable moves by more than this many times its scale, or the distance that it has come, at once.</summary>
    private const double MostGrowth = 10;

    /// <summary>The most of some changes that keeps positive values positive, up to 1 (eq. 15).</summary>
    public static double FractionToBoundary(double[] values, double[] changes, double mu)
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
        for (var (first, trials) = (length, 0); trials < MostTrials && length >= first * LeastShare; trials++)
        {
            var trial = Try(state.Local.Units, from, direction, length);
            if (trial is not null && filter.Accepts(state, trial, direction.Slope, length))
            {
                return (trial, direction, length);
            }

            if (trials == 0 && isNewtons && trial?.Violation >= from.Violation
                && Vectors.Largest(trial.Residuals) < 1
                && Correct(state, direction.Slope, trial, length) is { } corrected)
            {
                return corrected;
            }

            length *= trial is null ? LeastCut : Cut(state, trial, direction.Slope, length);
        }

        return null;
    }

    /// <summary>
    /// The share of a rejected step to try next. The paper halves it. This fits a parabola to the barrier objective and one to
    /// the violation, and takes the longer of the steps that would lower either, within the filter's cap on the violation.
    /// </summary>
    private double Cut(BarrierState state, Position trial, double slope, double length)
    {
        var from = state.Position;
        var objectiveBend = trial.BarrierObjective(state.Mu) - from.BarrierObjective(state.Mu) - (slope * length);
        var violationBend = Math.Max(trial.Violation - ((1 - length) * from.Violation), double.Epsilon);
        var forObjective = slope >= 0 ? 0 : objectiveBend > 0 ? -slope * length / (2 * objectiveBend) : LeastCut;
        var forCap = Math.Sqrt(Math.Max(0, filter.MostViolation - from.Violation) / (2 * violationBend));
        var share = Math.Max(Math.Min(forObjective, forCap), length * from.Violation / (2 * violationBend));
        return share > MostCut ? Math.Min(share, LeastCut) : MostCut;
    }

    private double Longest(BarrierState state, Direction direction)
    {
        var length = FractionToBoundary(state.Position.Slacks, direction.Slacks, state.Mu);
        var (x, scales) = (state.Position.Point.X, state.Local.Units.Variables);
        for (var j = 0; j < problem.Size; j++)
        {
            var longest = MostGrowth * Math.Max(1, scaling.Travel(x, j) / scales[j]);
            length = Math.Min(length, longest / Math.Abs(direction.Unknowns[j]));
        }

        return length;
    }

    /// <summary>Second-order corrections (section 2.4), for a step that the constraints' curvature has spoiled.</summary>
    private (Position, Direction, double)? Correct(BarrierState state, double slope, Position trial, double firstLength)
    {
        var (from, residuals, length) = (state.Position, state.Position.Residuals, firstLength);
        for (var count = 0; count < MostCorrections; count++)
        {
            residuals = Vectors.Step(trial.Residuals, length, residuals);
            if (newton.Again(state, residuals) is not { } corrected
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

        // Slacks are carried along rather than taken from the design, in which the smallest would be lost to rounding.
        return problem.Evaluate(x) is { Failed: false } point
            ? new(point, Vectors.Step(from.Slacks, length, direction.Slacks), slacks, units)
            : null;
    }
}
