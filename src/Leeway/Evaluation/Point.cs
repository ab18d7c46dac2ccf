namespace Leeway.Evaluation;

/// <summary>A design and its values, in the user's units. The arrays are shared, so nobody changes them.</summary>
/// <param name="X">The variables.</param>
/// <param name="Values">The rows of a <see cref="NumericProblem"/>; all finite unless the point failed.</param>
/// <param name="Allowed">For each constraint row, by how much the user lets it be missed here.</param>
internal sealed record Point(double[] X, double[] Values, double[] Allowed)
{
    /// <summary>Why the design has no values, or null if it has.</summary>
    public string? Failure { get; init; }

    /// <summary>For a problem made from another, the point of that other problem from which this one was made.</summary>
    public Point? Source { get; init; }

    public bool Failed => Failure is not null;

    public double Objective => Values[0];

    public static Point FailedAt(double[] x, string reason) => new(x, [], []) { Failure = reason };
}
