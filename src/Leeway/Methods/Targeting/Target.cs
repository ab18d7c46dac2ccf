namespace Leeway.Methods.Targeting;

/// <summary>
/// A result with a requirement on it: an equality (Moore's class 1) or a window (class 2). Places in a window are shares
/// of its width, from 0 at the low limit to 1 at the high one. A one-sided window has its only limit at 1.
/// </summary>
/// <param name="High">The row of the equality, of the high limit, or of the only limit.</param>
/// <param name="Low">The row of the low limit, if there are two.</param>
/// <param name="IsEquality">Whether it is of class 1.</param>
/// <param name="HalfWidth">An equality's tolerance, or half a window's width. A one-sided window is lent one.</param>
internal sealed record Target(int High, int? Low, bool IsEquality, double HalfWidth)
{
    /// <summary>The root of its weight.</summary>
    public double Stiffness { get; init; } = 1 / HalfWidth;

    /// <summary>By how much it is missed; 0 inside a window.</summary>
    public double Excess(double[] values) =>
        IsEquality ? Math.Abs(values[High]) : Math.Max(0, Math.Max(values[High], Low is { } low ? values[low] : 0));

    /// <summary>Where the value lies. A limit that was only lent is never near, so such a window gives at least a half.</summary>
    public double Place(double[] values) => Low is { } low && values[low] + values[High] < 0
        ? values[low] / (values[low] + values[High])
        : Low is { } crossed && values[crossed] > values[High] ? -values[crossed] / (2 * HalfWidth)
        : Math.Max(0.5, 1 + (values[High] / (2 * HalfWidth)));

    /// <summary>The value less the one at a place in the window.</summary>
    public double Residual(double[] values, double aim) => Change(values[High], Low is { } low ? values[low] : 0, aim)
        + (Low is null && !IsEquality ? 2 * HalfWidth * (1 - aim) : 0);

    /// <summary>The change of that residual, given the changes of its rows. Limits may be formulas too.</summary>
    public double Change(double high, double low, double aim) => Low is null ? high : (aim * high) - ((1 - aim) * low);
}
