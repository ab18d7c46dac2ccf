namespace Leeway.Methods.Multilevel;

/// <summary>
/// The report's schedule for the sum of squared violations (eq. 5 to 7): from its first value to 0 in equal steps.
/// </summary>
internal sealed class Schedule(int decrements)
{
    private double? first;

    /// <summary>P_t for the top's step in this cycle, counted from 1; null once it is 0.</summary>
    public double? Target(int cycle) => cycle < decrements && first > 0 ? first * (1 - ((double)cycle / decrements)) : null;

    /// <summary>Takes the sum after a sweep. The first is P_B.</summary>
    public void Begin(double cumulative) => first ??= cumulative;
}
