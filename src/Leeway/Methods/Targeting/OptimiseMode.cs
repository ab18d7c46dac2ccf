using Leeway.Evaluation;

namespace Leeway.Methods.Targeting;

/// <summary>The iteration loop of section 5.4 in optimise mode: it improves the objective while keeping to the targets.</summary>
internal sealed class OptimiseMode(
    NumericProblem problem, Point start, Scales scales, Weights weights, TargetingOptions options, TargetingHistory history)
{
    /// <summary>The mode ends after this many iterations running gain nothing; more while a lock is opening.</summary>
    private const int Patience = 3, BarrierPatience = 8;

    /// <summary>
    /// A gain is nothing if it is this share of what the verdict would overlook. Where SQP follows with exact derivatives, it
    /// takes the last digits in a step or two, so the mode leaves them.
    /// </summary>
    private const double Trifle = 0.1, TrifleBeforeSqp = 100;

    /// <summary>The constraints are met to this share of their tolerances, so that the verdict is in no doubt.</summary>
    private const double ToleranceShare = 0.5;

    /// <summary>After each iteration λ is eased by as much as one failure would raise it.</summary>
    private const double Relaxation = 8;

    /// <summary>A step along a curved limit must come back close to it, so it is corrected more than in select mode.</summary>
    private const int MostCorrections = 6;

    /// <summary>If the objective drags the design where the targets cannot be regained, it goes back this many times.</summary>
    private const int MostRetreats = 2;

    private readonly Partials partials = new(problem, scales);
    private readonly Damping damping = new(problem, weights.Steps) { MostCorrections = MostCorrections };

    /// <summary>The last nominal design that met the requirements.</summary>
    private Point? lastMet;
    private int iterations;

    public Point Nominal { get; private set; } = start;

    public ModeOutcome Run(int limit)
    {
        for (var retreats = 0; ; retreats++)
        {
            var ending = Descend(Math.Pow(Restraints.Stiffening, retreats), limit);
            if (ending != ModeOutcome.Settled || lastMet is null || retreats == MostRetreats || IsMet(Nominal.Values, 1))
            {
                return ending;
            }

            Nominal = lastMet;
            damping.Reset();
        }
    }

    private ModeOutcome Descend(double firmness, int limit)
    {
        if (!partials.Measure(Nominal))
        {
            return ModeOutcome.NoPartials;
        }

        history.Record(Nominal);
        var residuals = new Residuals(weights.Targets(TargetingMode.Optimize), 0, weights.Objective(TargetingMode.Optimize))
        {
            Lead = double.IsNormal(partials.ObjectiveChange) ? partials.ObjectiveChange : 1,
        };
        var (restraints, barriers) = (new Restraints(residuals, firmness), residuals.Barriers);
        restraints.Weigh(partials.Measured, scales.Values);
        barriers.LockAndUnlock(residuals.Places(Nominal.Values));
        var pulls = residuals.HalfGradient(Intended(new(problem, Nominal, partials, residuals, weights.Variables)));
        for (var (first, idle) = (iterations, 0); idle < (barriers.IsLoosening ? BarrierPatience : Patience); iterations++)
        {
            lastMet = IsMet(Nominal.Values, 1) ? Nominal : lastMet;
            var trifle = residuals.Worth(NegligibleGain(residuals.Lead) + (partials.Measured.NoiseOf(pulls) / pulls[0]));
            bool IsOnLimits(double[] values) => IsMet(values, ToleranceShare) && restraints.PricedMiss(values) <= trifle;
            var step = new DampedStep(problem, Nominal, partials, residuals, weights.Variables)
            {
                CurvatureRows = partials.CurvatureRows(pulls),
                LeastGain = IsOnLimits(Nominal.Values) ? trifle : 0,
            };
            if (iterations > first && !barriers.IsLoosening && Damping.IsSpent(step))
            {
                return ModeOutcome.Met;
            }

            if (iterations == limit)
            {
                return ModeOutcome.OutOfIterations;
            }

            var (gain, intended) = (Advance(step, residuals), Intended(step));
            (pulls, idle) = (residuals.HalfGradient(intended), gain > trifle ? 0 : idle + 1);
            restraints.Review(Nominal.Values, intended, IsOnLimits(intended) ? null : gain);
            scales.Follow(Nominal.X);
            if (!partials.Measure(Nominal))
            {
                return ModeOutcome.NoPartials;
            }

            residuals.Lead = Math.Max(residuals.Lead, partials.ObjectiveChange);
            restraints.Weigh(partials.Measured, scales.Values);
            damping.Relax(Relaxation);
        }

        return ModeOutcome.Settled;
    }

    private double NegligibleGain(double variation) => Accuracy.Demanded(problem).Gain(Nominal.Objective, variation)
        * (options.Refine && problem.HasExactDerivatives ? TrifleBeforeSqp : Trifle);

    /// <summary>One iteration after its barrier check. Gives the fall of R_L.</summary>
    private double Advance(DampedStep step, Residuals residuals)
    {
        history.Announce(residuals);
        if (damping.FindImprovement(step, tryOnce: false) is { } better)
        {
            // The point is kept before sizing, so that a budget that ends there does not lose it.
            Nominal = better;
            Nominal = damping.TryLongerSteps(step, better);
        }

        history.Add(Nominal, residuals, damping.Lambda);
        return step.NominalLength - step.Length(Nominal);
    }

    /// <summary>The rows as a step means to leave them. Unlike the real ones, they show how hard each target is pulled.</summary>
    private double[] Intended(DampedStep step) =>
        partials.Predict(step.Nominal, step.Solve(damping.Lambda, step.Nominal) ?? Nominal.X);

    private bool IsMet(double[] values, double share) =>
        Tolerances.AreMet(problem, Nominal with { Values = values }, partials.Measured, scales.Values, share);
}
