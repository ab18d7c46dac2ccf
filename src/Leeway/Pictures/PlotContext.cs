using Leeway.Evaluation;

namespace Leeway.Pictures;

/// <summary>What the pictures of one design are made from.</summary>
/// <param name="Space">The problem.</param>
/// <param name="Centre">The design.</param>
/// <param name="Log">The designs already evaluated.</param>
/// <param name="Windows">How much of each variable to show.</param>
/// <param name="Fit">Null without an optimum to predict from.</param>
/// <param name="Sampler">Null if nothing more may be evaluated.</param>
internal sealed record PlotContext(
    DesignSpace Space, Point Centre, EvaluationLog Log, PlotWindows Windows, QuadraticFit? Fit, Sampler? Sampler)
{
    /// <summary>Row 0, or a change of it, as the user stated it.</summary>
    public double Stated(double value) => Space.Stated(value) ?? double.NaN;

    public static double[] Evenly(double low, double high, int count) =>
        [.. Enumerable.Range(0, count).Select(k => double.Lerp(low, high, (double)k / (count - 1)))];
}
