using Leeway.Evaluation;
using Leeway.Evaluation.Differences;
using Leeway.Numerics;
using Leeway.Optimality;
using static System.FormattableString;

namespace Leeway.Methods.InteriorPoint;

/// <summary>The iterations of one interior-point search.</summary>
internal sealed class InteriorPointSearch(BarrierState state, Gaps gaps)
{
    private const int MostIterations = 3000;

    /// <summary>Curvature that must be added this many times running may mean a saddle's ridge.</summary>
    private const int RidgeIterations = 10;

    /// <summary>So many steps running that the gaps cut below this share are a jam. One of the other share ends it.</summary>
    private const int JamSteps = 8;
    private const double ShortStep = 0.05, FreeStep = 0.9;

    private const string OnCorners = "this method cannot follow the corners of abs, min and max; "
        + "state each with a further variable and constraints on it";

    /// <summary>
    /// The weight falls, by this factor or to this power, once the error is within this many times it (eq. 7).
    /// </summary>
    private const double Fading = 0.2, FadingPower = 1.5, Centred = 10;

    /// <summary>The search aims this far below the verdict's threshold, and the constraints' tolerances.</summary>
    private const double Thoroughness = 1e-2;

    /// <summary>A variable this many scales from a bound that pushes on it is put there at the end.</summary>
    private const double SnapDistance = 1e-9;

    private readonly NumericProblem problem = state.Local.Problem;
    private readonly NewtonSystem newton = new(gaps, state.Local.Problem.IsEquality[1..]);
    private readonly Filter filter = new(state.Position.Violation);
    private int iterations;
    private int shortSteps;
    private bool isJammed;

    public SearchOutcome Run()
    {
        var search = new LineSearch(problem, gaps, newton, filter);
        var unboundedness = new Unboundedness(problem, state.Position.Point, state.Local.Derivatives, state.Local.Units.Variables);
        state.Estimate(newton);
        for (var (idle, shifted) = (0, 0); iterations < MostIterations; iterations++)
        {
            if (unboundedness.HasDiverged(state.Position.Point))
            {
                return Outcome(StopReason.Stalled) with { Cause = "a variable grows without limit" };
            }

            var negligible = Negligible();
            Fade(negligible, isIdle: idle > 0);
            var direction = newton.Solve(
                state.Local, state.Hessian, state.Position, state.GapMultipliers, state.Mu, state.Multipliers);
            var gain = Math.Abs(direction?.Slope ?? double.NaN);
            var isLevel = IsFeasible()
                && (!problem.HasObjective || gain + Vectors.Dot(state.GapMultipliers, state.Position.Values) <= negligible);
            var mayBeSaddle = problem is { HasObjective: true, HasExactDerivatives: true }
                && direction is not null && newton.Shift * Thoroughness * Thoroughness > negligible;
            shifted = mayBeSaddle ? shifted + 1 : 0;
            if (mayBeSaddle && (isLevel || shifted % RidgeIterations == 0) && Descend(search, negligible))
            {
                continue;
            }

            if (isLevel)
            {
                return Settled(StopReason.Converged);
            }

            var moved = direction is not null
                && search.Follow(state, direction) is var (position, taken, length)
                && Take(position, taken, length);
            idle = IsFeasible() && (!moved || gain <= Math.Max(state.Noise, state.Mu * Fading * Fading)) ? idle + 1 : 0;
            if (idle > (moved ? 20 : 5) || (!moved && idle == 0 && !Recover(search)))
            {
                return Settled(StopReason.Stalled) with { Cause = problem.HasKinks ? OnCorners : null };
            }

            state.Effort = moved ? state.Effort : Effort.Careful;
        }

        return Outcome(StopReason.Budget) with
        {
            Cause = problem.HasKinks ? OnCorners : Invariant($"the search took its limit of {MostIterations} iterations"),
        };
    }

    public SearchOutcome Outcome(StopReason stop)
    {
        var (units, x) = (state.Local.Units, state.Position.Point.X);
        var onBounds = new double[problem.Size];
        foreach (var (k, (j, sign)) in gaps.Bounds.Index())
        {
            onBounds[j] += sign * state.GapMultipliers[k] * units.Rows[0] / units.Variables[j];
        }

        double[] scales = [.. units.Variables.Select((scale, j) =>
            Math.Min(Math.Max(scale, Math.Abs(x[j])), problem.Upper[j] - problem.Lower[j]))];
        return new(state.Position.Point, stop, iterations, scales)
        {
            Evidence = new(Multipliers: (state.Local.RowMultipliers(state.Multipliers), onBounds)),
        };
    }

    /// <summary>The gain in the scaled objective that is not worth having.</summary>
    private double Negligible() => (4 * state.Noise) + (Thoroughness * Accuracy.Demanded(problem).Gain(
        state.Position.Point.Objective / state.Local.Units.Rows[0],
        Math.Max(state.Local.Variation(state.Hessian), Vectors.Epsilon * Vectors.Epsilon)));

    private void Fade(double negligible, bool isIdle)
    {
        var least = Fading * negligible / Math.Max(1, gaps.Count);
        for (; state.Mu > least && (isIdle || (!isJammed && state.Error() <= Centred * state.Mu)); isIdle = false)
        {
            state.Mu = Math.Max(least, Math.Min(Fading * state.Mu, Math.Pow(state.Mu, FadingPower)));
            filter.Clear();
        }
    }

    /// <summary>
    /// Takes a step. A weight that faded before the constraints were met leaves the search to creep from one limit to the
    /// next, so it is raised again.
    /// </summary>
    private bool Take(Position position, Direction direction, double length)
    {
        var isCut = LineSearch.Room(state.Position.Values, direction.Gaps, state.Mu) < ShortStep && !IsFeasible();
        (shortSteps, isJammed) = (isCut ? shortSteps + 1 : 0, isJammed && length < FreeStep);
        var hasMoved = state.Advance(position, direction, length);
        if (hasMoved && shortSteps >= JamSteps && state.Mu < InteriorPointMethod.ColdMu)
        {
            state.Mu = Math.Min(InteriorPointMethod.ColdMu, 100 * state.Mu);
            (shortSteps, isJammed) = (0, true);
            filter.Clear();
        }

        return hasMoved;
    }

    private bool IsFeasible() =>
        Tolerances.AreMet(problem, state.Position.Point, state.Local.Derivatives, state.Local.Units.Variables, Thoroughness);

    /// <summary>Steps down from a saddle. Returns whether there was a gain to be had that way.</summary>
    private bool Descend(LineSearch search, double negligible) => newton.Downward(state) is { } downward
        && search.Follow(state, downward, isNewtons: false) is var (position, taken, length)
        && position.Cost(state.Mu) < state.Position.Cost(state.Mu) - negligible
        && state.Advance(position, taken, length);

    private bool Recover(LineSearch search)
    {
        if (!search.Restore(state))
        {
            return false;
        }

        state.Centre();
        state.Estimate(newton);
        return true;
    }

    /// <summary>
    /// The outcome, with variables that the barrier holds a hair from their bounds put on them if that does no harm.
    /// </summary>
    private SearchOutcome Settled(StopReason stop)
    {
        var (outcome, x) = (Outcome(stop), (double[])state.Position.Point.X.Clone());
        var held = Enumerable.Range(0, gaps.Bounds.Length)
            .Where(k => state.Position.Values[k] < Math.Min(SnapDistance, state.GapMultipliers[k]));
        foreach (var k in held)
        {
            x[gaps.Bounds[k].Variable] = gaps.Limit(k);
        }

        return problem.IsCheap && problem.Evaluate(x) is { Failed: false } touching
            && Tolerances.AreMet(problem, touching, state.Local.Derivatives, outcome.Scales, Thoroughness)
            ? outcome with { Point = touching }
            : outcome;
    }
}
