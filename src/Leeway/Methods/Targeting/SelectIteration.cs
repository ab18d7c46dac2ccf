using Leeway.Evaluation;

namespace Leeway.Methods.Targeting;

/// <summary>The iteration loop of section 5.4, in select mode, from one design.</summary>
internal sealed class SelectIteration(
    NumericProblem problem, Point start, Scales scales, Weights weights, TargetingOptions options, TargetingHistory history)
{
    /// <summary>
    /// It has settled after this many idle iterations running; more while a barrier rule needs time to act.
    /// </summary>
    private const int Patience = 3, BarrierPatience = 8;

    /// <summary>
    /// Partials are updated after a step that kept this share of its predicted reduction, and at most this many times running.
    /// </summary>
    private const double Faithful = 0.7;
    private const int MostUpdates = 6;

    private readonly Partials partials = new(problem, scales);
    private readonly Damping damping = new(problem, weights.Steps);
    private bool needsPartials;

    /// <summary>
    /// The rows as the last step meant to leave them. Unlike the real ones, they show what pulls on a valley's floor.
    /// </summary>
    private double[] intended = start.Values;

    public Point Nominal { get; private set; } = start;

    /// <summary>The nominal design that came nearest to the requirements.</summary>
    public Point Nearest { get; private set; } = start;

    /// <summary>The weighted sum of its squared misses.</summary>
    public double Miss { get; private set; } = double.PositiveInfinity;

    /// <summary>Seeks a design that meets every equality and window.</summary>
    /// <param name="depth">How far inside a missed window to aim. At 0 this is plain least squares, with no barriers.</param>
    /// <param name="cut">The share of the miss that a few iterations must remove to be worth their cost.</param>
    /// <param name="limit">Of iterations.</param>
    public ModeOutcome Select(double depth, double cut, int limit)
    {
        if (Begin(depth) is not { } residuals)
        {
            return ModeOutcome.NoPartials;
        }

        Miss = residuals.Miss(Nominal.Values);
        var (barriers, idle, mark, mayMove) = (residuals.Barriers, 0, Miss, depth > 0);
        for (var count = 0; !Tolerances.AreMet(problem, Nominal, partials.Measured, scales.Values, 1); count++)
        {
            if (count >= limit || idle >= (barriers.IsMoving ? BarrierPatience : Patience))
            {
                return count >= limit ? ModeOutcome.OutOfIterations : ModeOutcome.Settled;
            }

            if (mayMove)
            {
                barriers.Move(residuals.Places(Nominal.Values));
            }

            damping.Relax();
            var gain = Advance(residuals);
            if (gain is null || (gain == 0 && !barriers.IsMoving))
            {
                return gain is null ? ModeOutcome.NoPartials : ModeOutcome.Settled;
            }

            // A move that leads nowhere is dropped, and must not begin again from the same design.
            mayMove = depth > 0 && gain > 0;
            if (gain == 0)
            {
                barriers.DropMoves();
                damping.Reset();
            }

            (Nearest, Miss) = residuals.Miss(Nominal.Values) is var miss && miss < Miss ? (Nominal, miss) : (Nearest, Miss);
            (idle, mark) = Miss < (1 - cut) * mark ? (0, Miss) : (idle + (damping.WasGuarded ? 0 : 1), mark);
        }

        (Nearest, Miss) = (Nominal, 0);
        return ModeOutcome.Met;
    }

    private Residuals? Begin(double depth)
    {
        if (!partials.Measure(Nominal))
        {
            return null;
        }

        var pull = depth == 0 ? 0 : weights.Objective(TargetingMode.Select);
        var lead = partials.ObjectiveChange;
        history.Record(Nominal);
        return new(weights.Targets(TargetingMode.Select), depth, pull) { Lead = double.IsNormal(lead) ? lead : 1 };
    }

    /// <summary>
    /// One iteration after its barrier check. Gives the fall of R_L, or null if there are no partials to be had.
    /// </summary>
    private double? Advance(Residuals residuals)
    {
        history.Announce(residuals);
        while (!needsPartials || partials.Measure(Nominal))
        {
            var step = new DampedStep(problem, Nominal, partials, residuals, weights.Variables)
            {
                CurvatureRows = partials.CurvatureRows(residuals.HalfGradient(intended)),
            };
            var better = damping.FindImprovement(step, tryOnce: partials.Age > 0);
            needsPartials = better is null && partials.Age > 0;
            if (!needsPartials)
            {
                var gain = better is null ? 0 : Accept(step, better);
                history.Add(Nominal, residuals, damping.Lambda);
                return gain;
            }
        }

        return null;
    }

    private double Accept(DampedStep step, Point better)
    {
        // The point is kept before sizing, so that a budget that ends there does not lose it.
        Nominal = better;
        Nominal = damping.TryLongerSteps(step, better);
        intended = partials.Predict(step.Nominal, step.Solve(damping.Lambda, step.Nominal) ?? Nominal.X);
        var gain = step.NominalLength - step.Length(Nominal);
        var promise = step.NominalLength - step.Predict(step.Nominal, Nominal.X);
        var wasFaithful = promise > 0 && gain >= Faithful * promise;
        needsPartials = problem.HasExactDerivatives || !options.UpdatePartials || partials.Age >= MostUpdates || !wasFaithful;
        if (!needsPartials)
        {
            partials.Update(step.Nominal, Nominal);
        }

        scales.Follow(Nominal.X);
        return gain;
    }
}
