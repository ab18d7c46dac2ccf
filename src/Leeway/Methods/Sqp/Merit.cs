using Leeway.Evaluation;
using Leeway.Numerics;

namespace Leeway.Methods.Sqp;

/// <summary>Judges a step by the objective plus a penalty times the length of the violations.</summary>
internal sealed class Merit
{
    /// <summary>The penalty stays this much above the multipliers, below which the merit's minimum would be infeasible.</summary>
    private const double Margin = 1.2;

    /// <summary>At least this share of the fall in violation must show in the merit.</summary>
    private const double FeasibilityShare = 0.3;

    /// <summary>Constraints without a price still count, at this share of the objective's slope.</summary>
    private const double LeastPenalty = 0.1;

    private readonly Linearisation local;
    private readonly double violation;
    private readonly double expectedViolation;

    public Merit(Subproblem model, Step step, double lastPenalty)
    {
        local = model.Local;
        violation = local.Violation(local.Values);
        expectedViolation = local.Violation(local.Predict(step.Move));
        var (change, relief) = (model.Change(step.Move), violation - expectedViolation);
        var needed = Math.Max(LeastPenalty * local.Steepness, step.IsRelaxed ? 0 : Margin * Vectors.Norm(step.Multipliers));
        needed = relief > local.ViolationNoise ? Math.Max(needed, change / ((1 - FeasibilityShare) * relief)) : needed;
        Penalty = Math.Max(needed, (needed + lastPenalty) / 4);
        Penalty = Penalty > 0 ? Penalty : 1;
        Expected = (Penalty * relief) - change;
        Noise = local.Slopes.Noise[0] + (Penalty * local.ViolationNoise);
    }

    public double Penalty { get; private set; }

    /// <summary>The fall that the model expects.</summary>
    public double Expected { get; }

    /// <summary>A fall of less than this cannot be seen.</summary>
    public double Noise { get; }

    /// <summary>The share of the violation that the step should remove.</summary>
    public double Relief => violation > 0 ? 1 - (expectedViolation / violation) : 0;

    /// <summary>The real fall as a share of the one expected.</summary>
    public double Ratio(Point trial) => trial.Failed
        ? double.NegativeInfinity
        : (local.Point.Objective - trial.Objective + (Penalty * (violation - ViolationAt(trial))) + Noise) / (Expected + Noise);

    /// <summary>The ratio to hope for if the trial were brought back onto the constraints, at their prices.</summary>
    public double RatioIfCorrected(Point trial, Step step)
    {
        var drift = Vectors.Step(local.ValuesAt(trial), -1, local.Predict(step.Move));
        var objective = trial.Objective + (step.IsRelaxed ? 0 : Vectors.Dot(step.Multipliers, drift));
        return (local.Point.Objective - objective + (Penalty * (violation - expectedViolation)) + Noise) / (Expected + Noise);
    }

    /// <summary>
    /// Whether a step that was mainly meant to approach the constraints did so. Then only the penalty was too low, and it
    /// is raised until the step counts as a gain.
    /// </summary>
    public bool Forgives(Point trial)
    {
        var relief = trial.Failed ? 0 : violation - ViolationAt(trial);
        var isForgiven = relief > local.ViolationNoise && relief >= (violation - expectedViolation) / 2 && Penalty * relief >= Expected / 2;
        Penalty = isForgiven ? Math.Max(Penalty, Margin * (trial.Objective - local.Point.Objective) / relief) : Penalty;
        return isForgiven;
    }

    private double ViolationAt(Point trial) => local.Violation(local.ValuesAt(trial));
}
