using Leeway.Numerics;

namespace Leeway.Methods.InteriorPoint;

/// <summary>
/// Calls for the restoration phase before the line search fails, which is a departure from the paper. The filter accepts steps
/// that lower the objective alone, so a search can take hundreds that come no nearer to the constraints.
/// </summary>
internal sealed class RestorationTrigger
{
    /// <summary>Scaled multipliers above this, after two steps that leave this share of the violation, are diverging.</summary>
    private const double DivergingMultiplier = 1e7, Stagnant = 0.9;

    /// <summary>A search that takes this many steps to halve its violation, with some residual above this, is adrift.</summary>
    private const int MostDrift = 30;
    private const double FarResidual = 1e-2;

    /// <summary>
    /// So many steps running that backtracking cuts below this share mean that the Newton model has gone wrong.
    /// </summary>
    private const int MostBacktracked = 10;
    private const double ShortShare = 0.1;

    private double lastViolation = double.PositiveInfinity;
    private double halvedViolation = double.PositiveInfinity;
    private int stagnantSteps;
    private int driftingSteps;
    private int backtrackedSteps;

    /// <summary>Whether to restore feasibility in place of the next step.</summary>
    public bool IsDue { get; private set; }

    /// <summary>Takes note of the iterate after a step, which was this share of the longest that the limits allowed.</summary>
    public void Record(BarrierState state, double share, bool isFeasible)
    {
        var violation = state.Position.Violation;
        var isAdrift = violation > halvedViolation / 2 && Vectors.Largest(state.Position.Residuals) > FarResidual;
        (driftingSteps, halvedViolation) = isAdrift ? (driftingSteps + 1, halvedViolation) : (0, violation);
        (stagnantSteps, lastViolation) = (violation > Stagnant * lastViolation ? stagnantSteps + 1 : 0, violation);
        backtrackedSteps = share < ShortShare ? backtrackedSteps + 1 : 0;
        var isDiverging = stagnantSteps > 1 && Vectors.Largest(state.Multipliers) > DivergingMultiplier;
        IsDue = !isFeasible && (isDiverging || driftingSteps > MostDrift || backtrackedSteps > MostBacktracked);
    }
}
