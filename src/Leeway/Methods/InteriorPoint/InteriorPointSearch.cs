using Leeway.Evaluation;
using Leeway.Evaluation.Differences;
using Leeway.Numerics;
using Leeway.Optimality;
using static System.FormattableString;

namespace Leeway.Methods.InteriorPoint;

/// <summary>The iterations of one interior-point search (Wächter and Biegler, algorithm A).</summary>
/// <param name="state">The first iterate, which the search moves.</param>
/// <param name="mostIterations">Those of restoration phases count too.</param>
/// <param name="phase">The restoration phase whose problem this search solves; null for the main iteration.</param>
internal sealed class InteriorPointSearch(BarrierState state, int mostIterations, RestorationPhase? phase = null)
{
    /// <summary>Curvature that must be added this many times running may mean a saddle's ridge.</summary>
    private const int RidgeIterations = 10;

    /// <summary>A feasible search ends after this many steps that gain nothing, or this many attempts that do not move.</summary>
    private const int MostIdleSteps = 20, MostIdleAttempts = 5;

    private const string OnCorners = "this method cannot follow a corner or a jump of the formulas";

    /// <summary>μ falls, by this factor or to this power, once the error is within this many times it (eq. 7).</summary>
    private const double MuFactor = 0.2, MuPower = 1.5, Centred = 10;

    /// <summary>The search aims this far below the verdict's threshold, and the constraints' tolerances.</summary>
    private const double Thoroughness = 1e-2;

    /// <summary>A variable this many scales from a bound that pushes on it is put there at the end.</summary>
    private const double SnapDistance = 1e-9;

    private readonly NumericProblem problem = state.Local.Problem;
    private readonly Slacks slacks = state.Slacks;
    private readonly NewtonSystem newton = new(state.Slacks, state.Local.Problem.IsEquality[1..]);
    private readonly Filter filter = new(state.Position.Violation);
    private readonly BarrierScaling scaling = new(state.Position);
    private RestorationTrigger trigger = new();

    public int Iterations { get; private set; }

    public SearchOutcome Run()
    {
        var search = new LineSearch(problem, slacks, newton, filter, scaling);
        var unboundedness =
            new Unboundedness(problem, state.Position.Point, state.Local.Derivatives, state.Local.Units.Variables);
        if (phase is null)
        {
            state.EstimateMultipliers(newton);
        }

        for (var (idle, shifted) = (0, 0); Iterations < mostIterations; Iterations++)
        {
            if (phase?.IsFinished(state) == true)
            {
                return Outcome(StopReason.Converged);
            }

            if (unboundedness.HasDiverged(state.Position.Point))
            {
                return Outcome(StopReason.Stalled) with { Cause = "a variable grows without limit" };
            }

            ReviseUnits();
            var negligible = Negligible();
            LowerMu(negligible, isIdle: idle > 0);
            var direction = newton.Solve(state);
            var gain = Math.Abs(direction?.Slope ?? double.NaN);
            var isLevel = IsFeasible() && (!problem.HasObjective || gain + state.Complementarity <= negligible);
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

            var moved = direction is not null && !trigger.IsDue
                && search.Follow(state, direction) is var (position, taken, length)
                && Take(position, taken, length);
            var isSlight = gain <= Math.Max(negligible / Thoroughness, state.Mu * MuFactor * MuFactor);
            idle = IsFeasible() && (!moved || isSlight) ? idle + 1 : 0;
            if (idle > (moved ? MostIdleSteps : MostIdleAttempts) || (!moved && idle == 0 && !RestoreFeasibility()))
            {
                return Settled(StopReason.Stalled) with { Cause = problem.HasKinks ? OnCorners : null };
            }

            state.Effort = moved ? state.Effort : Effort.Careful;
        }

        return Outcome(StopReason.Budget) with
        {
            Cause = problem.HasKinks ? OnCorners : Invariant($"the search took its limit of {mostIterations} iterations"),
        };
    }

    public SearchOutcome Outcome(StopReason stop)
    {
        var (units, onBounds) = (state.Local.Units, new double[problem.Size]);
        foreach (var (k, (j, sign)) in slacks.Bounds.Index())
        {
            onBounds[j] += sign * state.SlackMultipliers[k] * units.Rows[0] / units.Variables[j];
        }

        return new(state.Position.Point, stop, Iterations, scaling.Reached(state.Local))
        {
            Evidence = new(Multipliers: (state.Local.RowMultipliers(state.Multipliers), onBounds)),
        };
    }

    private void ReviseUnits()
    {
        if (phase is null && scaling.Revise(state))
        {
            filter.Clear();
        }
    }

    /// <summary>The gain in the scaled objective that is not worth having.</summary>
    private double Negligible()
    {
        var (point, unit, noise) = (state.Position.Point, state.Local.Units.Rows[0], 4 * state.Noise);
        var variation = Math.Max(state.Local.Variation(state.Hessian), Vectors.Epsilon * Vectors.Epsilon);
        var demanded = Accuracy.Demanded(problem).Gain(point.Objective / unit, variation);

        // Finding what counts as 0 would cost a model evaluations, which are left to the verdict.
        return noise + (Thoroughness * (problem.HasExactDerivatives
            ? Accuracy.Capped(demanded * unit, problem, point, state.Local.Units.Variables, noise * unit) / unit
            : demanded));
    }

    private void LowerMu(double negligible, bool isIdle)
    {
        var least = MuFactor * negligible / Math.Max(1, slacks.Count);
        for (; state.Mu > least && (isIdle || state.Error() <= Centred * state.Mu); isIdle = false)
        {
            state.Mu = Math.Max(least, Math.Min(MuFactor * state.Mu, Math.Pow(state.Mu, MuPower)));
            filter.Clear();
        }
    }

    private bool Take(Position position, Direction direction, double length)
    {
        var longest = LineSearch.FractionToBoundary(state.Position.Slacks, direction.Slacks, state.Mu);
        if (!state.Advance(position, direction, length))
        {
            return false;
        }

        if (phase is null)
        {
            // Added curvature inflates the multipliers, which then call for more of it. Least squares breaks that circle.
            var isFeasible = IsFeasible();
            if (newton.Shift > 1 && !isFeasible)
            {
                state.EstimateMultipliers(newton, ceiling: Vectors.Largest(state.Multipliers) / 10);
            }

            trigger.Record(state, length / longest, isFeasible);
        }

        return true;
    }

    private bool IsFeasible() =>
        Tolerances.AreMet(problem, state.Position.Point, state.Local.Derivatives, state.Local.Units.Variables, Thoroughness);

    /// <summary>Steps down from a saddle. Returns whether there was a gain to be had that way.</summary>
    private bool Descend(LineSearch search, double negligible) => newton.NegativeCurvature(state) is { } downward
        && search.Follow(state, downward, isNewtons: false) is var (position, taken, length)
        && position.BarrierObjective(state.Mu) < state.Position.BarrierObjective(state.Mu) - negligible
        && state.Advance(position, taken, length);

    private bool RestoreFeasibility()
    {
        if (phase is not null)
        {
            filter.Clear();
            return phase.Recentre(state);
        }

        var (isRestored, taken) = RestorationPhase.Run(state, filter, mostIterations - Iterations - 1);
        (Iterations, trigger) = (Iterations + taken, new());
        if (isRestored)
        {
            newton.ForgetShift();
            state.ResetMultipliers();
            state.EstimateMultipliers(newton);
        }

        return isRestored;
    }

    /// <summary>
    /// The outcome, with variables that the barrier holds a hair from their bounds put on them if that does no harm.
    /// </summary>
    private SearchOutcome Settled(StopReason stop)
    {
        var (outcome, x) = (Outcome(stop), (double[])state.Position.Point.X.Clone());
        var held = Enumerable.Range(0, slacks.Bounds.Length)
            .Where(k => state.Position.Slacks[k] < Math.Min(SnapDistance, state.SlackMultipliers[k]));
        foreach (var k in held)
        {
            x[slacks.Bounds[k].Variable] = slacks.Limit(k);
        }

        return phase is null && problem.IsCheap && problem.Evaluate(x) is { Failed: false } touching
            && Tolerances.AreMet(problem, touching, state.Local.Derivatives, outcome.Scales, Thoroughness)
            && PricedChange(touching) <= Negligible() / Math.Sqrt(Thoroughness)
            ? outcome with { Point = touching }
            : outcome;
    }

    /// <summary>How much the objective and the priced constraints differ at another point, in the objective's unit.</summary>
    private double PricedChange(Point other) => Vectors.AbsoluteDot(
        state.Local.RowMultipliers(state.Multipliers),
        Vectors.Step(other.Values, -1, state.Position.Point.Values)) / state.Local.Units.Rows[0];
}
