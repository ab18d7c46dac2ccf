using Leeway.Evaluation;

namespace Leeway.Methods;

/// <summary>A way of finding a good point. It does not judge the point: the verdict does.</summary>
internal interface IMethod
{
    /// <summary>As in study files.</summary>
    string Name { get; }

    /// <summary>Whether its answer is only judged, and no other method may search the whole problem to mend it.</summary>
    bool WorksAlone => false;

    /// <summary>
    /// The design to evaluate first, and to <see cref="Search"/> from. A method that works on unconverged solutions does that
    /// work here, so that no analysis is spent on the start.
    /// </summary>
    double[] Approach(NumericProblem problem, double[] start) => start;

    /// <summary>A spent budget or a cancellation is an outcome, not an exception.</summary>
    /// <param name="problem">What to search.</param>
    /// <param name="start">A point that did not fail.</param>
    /// <param name="scales">The scales of an earlier search that came this way; null to take them from the start.</param>
    SearchOutcome Search(NumericProblem problem, Point start, double[]? scales);
}

/// <summary>Where a search ended and why.</summary>
/// <param name="Point">The last point accepted.</param>
/// <param name="Stop">Why it ended.</param>
/// <param name="Iterations">How many steps it took.</param>
/// <param name="Scales">The scales last used, with which the verdict can reuse the last slopes.</param>
internal sealed record SearchOutcome(Point Point, StopReason Stop, int Iterations, double[] Scales)
{
    /// <summary>What ended the search, in words, if that tells the user more than <see cref="Stop"/>.</summary>
    public string? Cause { get; init; }

    /// <summary>Whether the search was ended because the objective kept falling past all reason.</summary>
    public bool RanAway { get; init; }

    /// <summary>
    /// The method's own multipliers: each row's weight, and the Lagrangian's slope in each variable that the bounds balance.
    /// The verdict checks them in place of finding its own only when the problem is large.
    /// </summary>
    public (double[] Rows, double[] Bounds)? Multipliers { get; init; }

    /// <summary>Whether the verdict may spend no evaluation, and so can say only whether the point is feasible.</summary>
    public bool SparesCheck { get; init; }

    /// <summary>
    /// Whether the point is the method's least-squares answer to constraints that it could not meet, by the user's weights.
    /// </summary>
    public bool IsLeastSquares { get; init; }

    /// <summary>Points close by, on other sides of a crease, whose slopes together may show that this one is optimal.</summary>
    public IReadOnlyList<Point> Witnesses { get; init; } = [];
}
