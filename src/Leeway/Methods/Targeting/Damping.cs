using Leeway.Evaluation;

namespace Leeway.Methods.Targeting;

/// <summary>
/// Chooses λ: raises it until a step is short enough and lowers R_L (section 5.4), then tries less (section 5.9).
/// </summary>
/// <param name="problem">What to run.</param>
/// <param name="steps">Each variable's own step. One without may move a span at a time.</param>
internal sealed class Damping(NumericProblem problem, double?[] steps)
{
    /// <summary>The report's first λ of 2^-28, and the 2^-49 below which it is not relaxed, both times 2^40.</summary>
    private const double First = 4096, Least = 1.0 / 512;

    /// <summary>The report's factors: up after a bad step, down at each iteration of select mode, and down when sizing.</summary>
    private const double Raise = 8, Relaxation = 64, Sizing = 2;
    private const int Sizings = 2;

    /// <summary>No change may be more than this many steps, and one of less than a step over this is nil.</summary>
    private const double Guard = 65536;

    /// <summary>
    /// A step is run only once it is this much shorter than one that failed, or this much longer than one that served.
    /// </summary>
    private const double Shorter = 0.6, Longer = 1.5;

    /// <summary>A trial that gains less than this share of its predicted reduction is corrected for curvature.</summary>
    private const double Disappointing = 0.25;

    /// <summary>Corrections that converge are at most this share of the step, and each at most that share of the last.</summary>
    private const double FirstCorrection = 0.5, NextCorrection = 0.75;

    /// <summary>How often one trial may be corrected.</summary>
    public int MostCorrections { get; init; } = 3;

    public double Lambda { get; private set; } = First;

    /// <summary>Whether the last step was as long as the guard allows.</summary>
    public bool WasGuarded { get; private set; }

    /// <summary>Whether even the least damping promises no gain that is worth a run.</summary>
    public static bool IsSpent(DampedStep step) =>
        step.LeastGain > 0 && step.Solve(Least / Relaxation, step.Nominal) is { } design && step.IsTrifling(design);

    public void Reset() => Lambda = First;

    public void Relax(double factor = Relaxation) => Lambda /= Lambda > Least ? factor : 1;

    /// <summary>A point with a smaller R_L; null if the step is choked to nothing first.</summary>
    /// <param name="step">The equations.</param>
    /// <param name="tryOnce">Whether to give up after one run with λ as it was, since the partials may be at fault.</param>
    public Point? FindImprovement(DampedStep step, bool tryOnce)
    {
        var (nominal, longest, before) = (step.Nominal, double.PositiveInfinity, Lambda);
        WasGuarded = false;
        for (; double.IsFinite(Lambda); Lambda *= Raise)
        {
            if (step.Solve(Lambda, nominal) is not { } design || Size(step, design) > 1)
            {
                WasGuarded = double.IsInfinity(longest);
                continue;
            }

            if (Size(step, design) * Guard * Guard <= 1 || step.IsTrifling(design))
            {
                break;
            }

            if (step.Distance(nominal.X, design) > longest || !(step.Predict(nominal, design) < step.NominalLength))
            {
                continue;
            }

            var trial = Run(step, design, step.NominalLength);
            if (step.Length(trial) < step.NominalLength)
            {
                return trial;
            }

            (longest, WasGuarded) = (Shorter * step.Distance(nominal.X, design), false);
            if (tryOnce)
            {
                break;
            }
        }

        Lambda = before;
        return null;
    }

    /// <summary>
    /// Halves λ, twice at most, while the longer step does better still. A halving stays even if its step does not.
    /// </summary>
    public Point TryLongerSteps(DampedStep step, Point good)
    {
        var (nominal, tried) = (step.Nominal, step.Solve(Lambda, step.Nominal) ?? good.X);
        for (var count = 0; count < Sizings && Lambda > Least / Relaxation; count++)
        {
            Lambda /= Sizing;
            if (step.Solve(Lambda, nominal) is not { } design || Size(step, design) > 1)
            {
                break;
            }

            if (step.Distance(nominal.X, design) >= Longer * step.Distance(nominal.X, tried))
            {
                var trial = Run(step, design, step.Length(good));
                if (!(step.Length(trial) < step.Length(good)))
                {
                    break;
                }

                (good, tried) = (trial, design);
            }
        }

        return good;
    }

    /// <summary>The largest change, as a share of what the guard allows.</summary>
    private double Size(DampedStep step, double[] design) =>
        design.Select((value, j) => Math.Abs(value - step.Nominal.X[j]) / ((Guard * steps[j]) ?? step.Spans[j])).Max();

    /// <summary>
    /// Runs a design. In a narrow, curved valley a good step misses the floor, so the equations are solved again from
    /// what the run showed: one run each time, where a shorter step would need new partials.
    /// </summary>
    private Point Run(DampedStep step, double[] design, double toBeat)
    {
        var (nominal, trial) = (step.Nominal, problem.Evaluate(design));
        var wanted = toBeat - (Disappointing * Math.Max(0, toBeat - step.Predict(nominal, design)));
        var reach = FirstCorrection * step.Distance(nominal.X, design);
        for (var count = 0; count < MostCorrections && !trial.Failed && step.Length(trial) > wanted; count++)
        {
            if (step.Solve(Lambda, trial) is not { } corrected || Size(step, corrected) > 1
                || step.Distance(trial.X, corrected) > reach
                || !(step.Predict(trial, corrected) < Math.Min(toBeat, step.Length(trial))))
            {
                break;
            }

            var second = problem.Evaluate(corrected);
            if (!(step.Length(second) < step.Length(trial)))
            {
                break;
            }

            (reach, trial) = (NextCorrection * step.Distance(trial.X, corrected), second);
        }

        return trial;
    }
}
