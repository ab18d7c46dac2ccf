namespace Leeway.Evaluation.Differences;

/// <summary>A direction in which a model may be differenced. One unit of it is about one scale.</summary>
/// <param name="Column">The column that leads the move, by which it is remembered; null if several do.</param>
/// <param name="Direction">The change of every column for each unit of the move.</param>
/// <param name="Back">How far it may go backward without leaving the bounds.</param>
/// <param name="Ahead">How far it may go forward.</param>
internal sealed record Move(int? Column, double[] Direction, double Back, double Ahead)
{
    /// <summary>Rounding must not carry a step that uses all the room past the bound.</summary>
    private const double Inside = 0.999;

    /// <summary>The length at which the first variable that has a step of its own changes by it; null if none has.</summary>
    public double? Step { get; init; }

    /// <summary>The step itself if it fits, else its opposite, else the longest that does.</summary>
    public double Fit(double step)
    {
        var (near, far) = step > 0 ? (Ahead, Back) : (Back, Ahead);
        return Math.Abs(step) <= Inside * near ? step
            : Math.Abs(step) <= Inside * far ? -step
            : Inside * (near >= far ? Math.CopySign(near, step) : -Math.CopySign(far, step));
    }

    public bool Fits(double step) => Fit(step) == step;
}
