namespace Leeway.Methods.OneShot;

/// <summary>The residuals of a solver at one design, and the time constant of their fall.</summary>
internal sealed class ConvergenceRate
{
    /// <summary>Fewer iterations show no rate.</summary>
    private const int Fewest = 8;

    /// <summary>
    /// A fall that is this much slower than it was is still losing its fast modes, and has yet to show the slow one.
    /// </summary>
    private const double Slowing = 1.3;

    private readonly List<(long Iterations, double Log)> marks = [];

    public long Iterations => marks.Count > 0 ? marks[^1].Iterations : 0;

    /// <summary>How many times the residual has fallen by a factor of e from its highest.</summary>
    public double Fall => marks.Count > 0 ? marks.Max(mark => mark.Log) - marks[^1].Log : 0;

    /// <summary>Over the later half of the iterations; null if the residual did not fall there.</summary>
    public double? TimeConstant => Over(0.5, 1);

    /// <summary>Whether the residual has fallen far and steadily enough for <see cref="TimeConstant"/> to be trusted.</summary>
    public bool IsKnown => Iterations >= Fewest
        && (marks[^1].Log <= 0 || (Fall >= 1 && TimeConstant <= 2 * Iterations && !(TimeConstant > Slowing * Over(0.25, 0.5))));

    /// <param name="iterations">Since the last.</param>
    /// <param name="scaledResidual">The residual in tolerances.</param>
    public void Add(int iterations, double scaledResidual) =>
        marks.Add((Iterations + iterations, Math.Log(Math.Clamp(scaledResidual, 1e-30, double.MaxValue))));

    /// <summary>By least squares, since residuals ripple as they fall.</summary>
    private double? Over(double from, double to)
    {
        var stretch = marks.FindAll(mark => mark.Iterations >= from * Iterations && mark.Iterations <= to * Iterations);
        if (stretch.Count < 2)
        {
            return null;
        }

        var middle = stretch.Average(mark => (double)mark.Iterations);
        var fall = -stretch.Sum(mark => (mark.Iterations - middle) * (mark.Log - stretch[0].Log));
        return fall > 0 ? stretch.Sum(mark => Math.Pow(mark.Iterations - middle, 2)) / fall : null;
    }
}
