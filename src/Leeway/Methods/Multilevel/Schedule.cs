namespace Leeway.Methods.Multilevel;

/// <summary>
/// The report's schedule for the sum of squared violations (eq. 5 to 7): from its first value to 0 in equal steps.
/// </summary>
internal sealed class Schedule(int decrements)
{
    /// <summary>
    /// A square pulls less as it falls, so after the schedule its penalty grows by this factor in each cycle, up to a limit.
    /// </summary>
    private const double Growth = 1.5, MostFactor = 1e7;

    private double? first;
    private double last;

    /// <summary>P_t for the top's step in this cycle, counted from 1; null once it is 0.</summary>
    public double? Target(int cycle) => cycle < decrements ? first * (1 - ((double)cycle / decrements)) : null;

    /// <summary>The factor on the top's penalty in this cycle.</summary>
    public double PenaltyFactor(int cycle) => Math.Min(MostFactor, Math.Pow(Growth, Math.Max(0, cycle - decrements)));

    /// <summary>
    /// Takes the sum after the step of a cycle, or before the first. Returns whether it is on schedule, or at least not rising.
    /// </summary>
    public bool Record(double cumulative, int cycle)
    {
        var isOnCourse = first is null || cumulative <= Math.Max(last, Target(cycle) ?? 0);
        (first, last) = (first ?? cumulative, cumulative);
        return isOnCourse;
    }
}
