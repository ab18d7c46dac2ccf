namespace Leeway.Problems;

/// <summary>
/// The signed root of a robust loss, with its first two derivatives, for a residual that is counted in thresholds. It equals
/// the residual near 0, so a robust fit is still a sum of squares.
/// </summary>
internal readonly record struct RobustResidual(double Value, double Slope, double Curvature)
{
    /// <summary>Below this, Cauchy's closed forms cancel, and three terms of the series are exact to rounding.</summary>
    private const double SeriesLimit = 1e-3;

    /// <summary>The median size of a normal error, in standard deviations.</summary>
    private const double NormalMedian = 0.6744897501960817;

    /// <summary>Data that are exact but for outliers have no spread, so it stops at this share of the largest residual.</summary>
    private const double LeastShare = 1e-6;

    /// <summary>Half the first derivative of the loss: Huber's ψ.</summary>
    public double Influence => Value * Slope;

    public double InfluenceSlope => (Slope * Slope) + (Value * Curvature);

    /// <summary>
    /// In standard deviations. Each keeps 95 % of the efficiency of least squares on normal errors (Holland and Welsch,
    /// Communications in Statistics A6, 1977).
    /// </summary>
    public static double Threshold(RobustLoss loss) => loss == RobustLoss.Huber ? 1.345 : 2.385;

    /// <summary>The standard deviation of some residuals, from their median size, so that outliers do not inflate it.</summary>
    public static double SpreadOf(double[] residuals)
    {
        double[] sizes = [.. residuals.Select(Math.Abs).Order()];
        var median = (sizes[(sizes.Length - 1) / 2] + sizes[sizes.Length / 2]) / 2;
        return sizes[^1] > 0 ? Math.Max(median / NormalMedian, LeastShare * sizes[^1]) : 1;
    }

    public static RobustResidual Of(RobustLoss loss, double residual) => loss switch
    {
        RobustLoss.Huber when Math.Abs(residual) > 1 => OfLoss(residual, (2 * Math.Abs(residual)) - 1, Math.Sign(residual), 0),
        RobustLoss.Cauchy => Cauchy(residual, residual * residual),
        _ => new(residual, 1, 0),
    };

    private static RobustResidual Cauchy(double residual, double square) => Math.Abs(residual) < SeriesLimit
        ? new(
            residual * (1 - (square / 4) + (13 * square * square / 96)), 1 - (3 * square / 4) + (65 * square * square / 96),
            residual * ((65 * square / 24) - 1.5))
        : OfLoss(residual, LogOfOnePlus(square), residual / (1 + square), (1 - square) / (1 + square) / (1 + square));

    /// <summary>The quotient undoes the rounding of the sum.</summary>
    private static double LogOfOnePlus(double value) => Math.Log(1 + value) * (value / (1 + value - 1));

    private static RobustResidual OfLoss(double residual, double loss, double influence, double influenceSlope)
    {
        var root = Math.CopySign(Math.Sqrt(loss), residual);
        var slope = influence / root;
        return new(root, slope, (influenceSlope - (slope * slope)) / root);
    }
}
