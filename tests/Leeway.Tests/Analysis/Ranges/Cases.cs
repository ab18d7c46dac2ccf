namespace Leeway.Tests.Analysis.Ranges;

internal static class Cases
{
    public static HyperDual[] Rosenbrock(HyperDual[] x) => [(100 * (x[1] - x[0].Squared).Squared) + (1 - x[0]).Squared];

    /// <summary>The least x + y with x y at least 1: at (1, 1), with a multiplier of 1.</summary>
    public static HyperDual[] Corner(HyperDual[] x) => [x[0] + x[1], 1 - (x[0] * x[1])];

    public static void Near(double expected, double? actual, double tolerance) =>
        Assert.Equal(expected, actual ?? double.NaN, tolerance);

    public static void Ends(double expected, Limit limit, RangeEnd? end, double tolerance)
    {
        Assert.Equal(limit, end?.Limit);
        Near(expected, end?.Value, tolerance);
    }
}
