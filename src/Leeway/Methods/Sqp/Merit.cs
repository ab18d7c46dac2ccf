using Leeway.Evaluation;
using Leeway.Numerics;

namespace Leeway.Methods.Sqp;

/// <summary>
/// Judges a step by the objective plus a penalty times the length of the violations; or, for a relaxed step, by the
/// violations alone.
/// </summary>
internal sealed class Merit
{
    /// <summary>The penalty stays this much above the multipliers, below which the merit's minimum would be infeasible.</summary>
    private const double Margin = 1.2;

    /// <summary>At least this share of the fall in violation must show in the merit.</summary>
    private const double FeasibilityShare = 0.3;

    /// <summary>Constraints without a price still count, at this share of the objective's slope.</summary>
    private const double LeastPenalty = 0.1;

    /// <summary>The penalty falls by at most this factor in a step, so that it cannot swing to and fro.</summary>
    private const double PenaltyMemory = 0.25;

    /// <summary>The violation, in scales, that any step may cause.</summary>
    private const double Straying = 0.3;

    /// <summary>A fall of less than this many times the noise cannot be checked.</summary>
    private const double Visible = 3;

    /// <summary>How many points the filter looks back over, and the share by which a trial must beat each.</summary>
    private const int FilterLength = 8;
    private const double FilterMargin = 0.02;

    private readonly Linearisation local;
    private readonly double objectiveWeight;
    private readonly double violation;
    private readonly double expectedViolation;
    private readonly double allowance;

    public Merit(Subproblem model, Step step, double lastPenalty)
    {
        local = model.Local;
        violation = local.Violation(local.Values);
        expectedViolation = local.Violation(local.Predict(step.Move));
        objectiveWeight = step.IsRelaxed ? 0 : 1;
        var (change, relief) = (objectiveWeight * model.Change(step.Move), violation - expectedViolation);
        var needed = Math.Max(LeastPenalty * local.Steepness, Margin * Vectors.Norm(step.Multipliers));
        needed = relief > local.ViolationNoise ? Math.Max(needed, change / ((1 - FeasibilityShare) * relief)) : needed;
        Penalty = Math.Max(needed, PenaltyMemory * lastPenalty) is > 0 and var penalty ? penalty : 1;
        Expected = (Penalty * relief) - change;
        var noise = (objectiveWeight * local.Derivatives.Noise[0]) + (Penalty * local.ViolationNoise);
        IsBlind = Expected <= Visible * noise;
        allowance = IsBlind ? (Visible * noise) + double.Epsilon : 0;
    }

    public double Penalty { get; private set; }

    /// <summary>The fall that the model expects.</summary>
    public double Expected { get; }

    /// <summary>Whether that fall is lost in the noise. Such a step is accepted unless it is visibly worse.</summary>
    public bool IsBlind { get; }

    /// <summary>The share of the violation that the step should remove.</summary>
    public double Relief => violation > 0 ? 1 - (expectedViolation / violation) : 0;

    /// <summary>The real fall as a share of the one expected.</summary>
    public double Ratio(Point trial) => trial.Failed ? double.NegativeInfinity : Ratio(trial.Objective, ViolationAt(trial));

    /// <summary>
    /// However much the objective gains, a step may not stray far from the constraints unless it began further off.
    /// </summary>
    public bool IsNearEnough(Point trial) => ViolationAt(trial) <= Math.Max(violation, Straying);

    /// <summary>
    /// Whether a trial beats each recent point in the objective or in the violations (Fletcher and Leyffer's filter). The
    /// penalty may fall as well as rise, so the merit alone would allow a cycle.
    /// </summary>
    public bool Improves(Point trial, List<Point> path)
    {
        var reached = ViolationAt(trial);
        for (var k = Math.Max(0, path.Count - FilterLength); k < path.Count && !IsBlind && objectiveWeight != 0; k++)
        {
            if (!(trial.Objective < path[k].Objective - (FilterMargin * Expected)
                || reached < (1 - FilterMargin) * ViolationAt(path[k])))
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>The ratio to hope for if the trial were brought back onto the constraints, at their prices.</summary>
    public double RatioIfCorrected(Point trial, Step step) => Ratio(
        trial.Objective + Vectors.Dot(step.Multipliers, Vectors.Step(local.ValuesAt(trial), -1, local.Predict(step.Move))),
        expectedViolation);

    /// <summary>
    /// Whether a step that was mainly meant to approach the constraints did so. Then only the penalty was too low, and it
    /// is raised until the step counts as a gain.
    /// </summary>
    public bool Forgives(Point trial)
    {
        var relief = trial.Failed ? 0 : violation - ViolationAt(trial);
        var isForgiven = relief > local.ViolationNoise
            && relief >= (violation - expectedViolation) / 2
            && Penalty * relief >= Expected / 2;
        Penalty = isForgiven ? Math.Max(Penalty, Margin * (trial.Objective - local.Point.Objective) / relief) : Penalty;
        return isForgiven;
    }

    private double Ratio(double objective, double reached) =>
        ((objectiveWeight * (local.Point.Objective - objective)) + (Penalty * (violation - reached)) + allowance)
        / (Math.Max(0, Expected) + allowance);

    private double ViolationAt(Point trial) => local.Violation(local.ValuesAt(trial));
}
