using Leeway.Evaluation;

namespace Leeway.Methods.Targeting;

/// <summary>
/// How optimise mode holds results against the objective's pull. A weight alone leaves each one past its limit, so it is aimed
/// off by that much, and the weights rise if this closes the misses too slowly. This is Powell's method of multipliers.
/// </summary>
internal sealed class Restraints(Residuals residuals, double firmness)
{
    /// <summary>The factor by which the roots of the weights rise at a time.</summary>
    public const double Stiffening = 10;

    /// <summary>They rise by no more than this in all, or rounding would hide the pulls.</summary>
    private const double MostFirmness = 1e4;

    /// <summary>At first no result is held closer than this share of its size, or no step could follow a curved limit.</summary>
    private const double Closest = 1e-4;

    /// <summary>
    /// The weights are too light if, this many times running, a step means to leave misses worth this share of its gain.
    /// </summary>
    private const double Slack = 0.1;
    private const int MostSlackSteps = 2;

    private readonly Target[] stated = [.. residuals.Targets];
    private int slackSteps;

    /// <summary>Sets the weights for the results' present sizes. Each shift keeps its pull.</summary>
    public void Weigh(Derivatives slopes, double[] scales)
    {
        foreach (var (k, target) in stated.Index())
        {
            var stiffness = firmness * Math.Min(target.Stiffness, 1 / (Closest * slopes.Variation(target.High, scales)));
            residuals.Shifts[k] *= Math.Pow(residuals.Targets[k].Stiffness / stiffness, 2);
            residuals.Targets[k] = target with { Stiffness = stiffness };
        }
    }

    /// <summary>After a step, shifts the aims and applies the lock rules.</summary>
    /// <param name="values">The rows where it ended.</param>
    /// <param name="intended">The rows as it meant to leave them.</param>
    /// <param name="gain">Its fall of R_L; null if the misses that it meant to leave do not matter.</param>
    public void Review(double[] values, double[] intended, double? gain)
    {
        var (barriers, shifts, places) = (residuals.Barriers, residuals.Shifts, residuals.Places(values));
        slackSteps = residuals.Miss(intended) > Slack * gain ? slackSteps + 1 : 0;
        if (slackSteps >= MostSlackSteps)
        {
            (firmness, slackSteps) = (Math.Min(MostFirmness, Stiffening * firmness), 0);
        }

        foreach (var (k, target) in residuals.Targets.Index())
        {
            var aim = barriers[k] == Hold.Unlocking ? null : residuals.Aim(k, intended);
            shifts[k] = aim is null ? 0 : residuals.Of(k, intended, aim.Value);
            if (barriers[k] == Hold.Locked)
            {
                // The value would be here without its shift. One that is pulled inwards gets none, and is left to show it.
                places[k] = aim + (shifts[k] / (2 * target.HalfWidth));
                shifts[k] = barriers.IsAtHigh(k) ? Math.Max(0, shifts[k]) : Math.Min(0, shifts[k]);
            }
            else if (!target.IsEquality && shifts[k] != 0)
            {
                places[k] = shifts[k] > 0 ? 1 : 0;
            }
        }

        barriers.LockAndUnlock(places);
    }

    /// <summary>What the objective has gained or lost, in R_L, because held results are not quite on their limits.</summary>
    public double PricedMiss(double[] values) => residuals.Targets.Select((target, k) => residuals.Aim(k, values) is { } aim
        ? 2 * target.Stiffness * target.Stiffness * Math.Abs(residuals.Shifts[k] * target.Residual(values, aim))
        : 0).Sum();
}
