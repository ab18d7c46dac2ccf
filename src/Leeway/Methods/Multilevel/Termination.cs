namespace Leeway.Methods.Multilevel;

internal enum TerminationState
{
    Progressing,
    Converged,

    /// <summary>Neither the objective nor the violations change any more, and some constraint is not met.</summary>
    Stuck,
}

/// <summary>The report's operator TER, with its three tests.</summary>
internal sealed class Termination(MultilevelOptions options, bool isExact)
{
    /// <summary>The n of test 3. One still cycle may be a turning point.</summary>
    private const int StillCycles = 2;

    /// <summary>For an objective whose best value is 0, a change is measured against this share of its variation.</summary>
    private const double LeastSize = 1e-4;

    /// <summary>Violations are on their way down while each cycle leaves less than this share of the last.</summary>
    private const double Falling = 0.9;

    private readonly double tolerance = options.Tolerance ?? (isExact ? 1e-9 : 1e-7);
    private double lastViolation = double.PositiveInfinity;
    private int still, level;

    /// <summary>
    /// TOL1: well inside the millionth that the verdict allows, and above what a subsystem's own search leaves.
    /// </summary>
    public double MostViolation => Math.Max(options.Tolerance ?? 0, isExact ? 1e-8 : 5e-7);

    public double Negligible(double objective, double variation) =>
        tolerance * Math.Clamp(Math.Abs(objective), LeastSize * variation, variation);

    public void Forget() => (still, level) = (0, 0);

    /// <param name="violation">The largest in any node, free of units.</param>
    /// <param name="areAllMet">Whether each constraint as stated is within its own tolerance.</param>
    /// <param name="isStill">Whether the top's step changed the objective by a negligible amount.</param>
    public TerminationState After(double violation, bool areAllMet, bool isStill)
    {
        (still, level) = (isStill ? still + 1 : 0, violation < Falling * lastViolation ? 0 : level + 1);
        lastViolation = violation;
        var (isCumulativeMet, isSettled, isLevel) = (violation <= MostViolation, still >= StillCycles, level >= StillCycles);
        return !isSettled ? TerminationState.Progressing
            : areAllMet && (isCumulativeMet || isLevel) ? TerminationState.Converged
            : isLevel ? TerminationState.Stuck
            : TerminationState.Progressing;
    }
}
