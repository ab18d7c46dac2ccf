using Leeway.Evaluation;

namespace Leeway.Optimality;

/// <summary>What the dense or the sparse check found at a feasible point.</summary>
/// <param name="Gap">Null if it could not be measured.</param>
/// <param name="Better">A better feasible point that the check came upon.</param>
/// <param name="Optimum">Null unless the point passed.</param>
internal readonly record struct Assessment(OptimalityGap? Gap, Point? Better = null, Optimum? Optimum = null);

/// <summary>How far a feasible point may be from optimal, in the objective's units.</summary>
/// <param name="Gain">How much better the objective could still be made.</param>
/// <param name="Threshold">The most that an optimum may leave.</param>
/// <param name="ErrorBound">The gain that noise and the errors of differences could hide.</param>
internal sealed record OptimalityGap(double Gain, double Threshold, double ErrorBound)
{
    /// <summary>Whether the gain is small only because the objective has levelled out.</summary>
    public bool IsPlateau { get; init; }

    /// <summary>Whether the point lies on a kink, across which these figures say nothing.</summary>
    public bool IsKinked { get; init; }

    public bool IsNegligible => Gain <= Threshold && ErrorBound <= Threshold && !IsKinked;
}
