using Leeway.Evaluation;
using Leeway.Optimality;

namespace Leeway.Methods;

/// <summary>A local method. It returns a point, and neither judges that point nor calls on another method.</summary>
internal interface IMethod
{
    /// <summary>As in study files, and in a result's stages.</summary>
    string Name { get; }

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
/// <param name="Scales">The scales last used, with which the verdict can reuse the last derivatives.</param>
internal sealed record SearchOutcome(Point Point, StopReason Stop, int Iterations, double[] Scales)
{
    /// <summary>What ended the search, in words, if that tells the user more than <see cref="Stop"/>.</summary>
    public string? Cause { get; init; }

    public Evidence Evidence { get; init; }

    /// <summary>The same, with the iterations of the search that it continues added.</summary>
    public SearchOutcome After(SearchOutcome earlier) => this with { Iterations = earlier.Iterations + Iterations };
}
