using Leeway.Evaluation;

namespace Leeway.Methods;

/// <summary>Recognises an objective that falls without limit, by comparison with the start of the search.</summary>
internal sealed class Runaway(NumericProblem problem, Point start, Slopes slopes, double[] scales)
{
    /// <summary>No design lies this many scales from its start, or gains this many times its first variation.</summary>
    private const double Far = 1e20, Deep = 1e9;

    /// <summary>At this many scales, a double no longer holds a change of one scale to any accuracy.</summary>
    private const double Blurred = 1e14;

    /// <summary>A fall this deep is a pole, wherever it is.</summary>
    private const double Bottomless = 1e60;

    private readonly double size = Math.Max(Math.Abs(start.Objective), slopes.Variation(0, scales));

    public bool IsAt(Point point)
    {
        var fall = (start.Objective - point.Objective) / size;
        return double.IsFinite(fall) ? fall > Bottomless || (fall > Deep && IsFar(point)) : fall > 0 && IsFar(point);
    }

    /// <summary>Whether a search that has stalled had fallen so far that rounding alone stopped it.</summary>
    public bool HasOutrunRounding(Point point) => (start.Objective - point.Objective) / size > Deep && IsFar(point, Blurred);

    /// <summary>Whether some variable has gone so far that following it further is pointless.</summary>
    public bool IsFar(Point point, double far = Far)
    {
        for (var j = 0; j < scales.Length; j++)
        {
            var step = point.X[j] - start.X[j];
            if (Math.Abs(step) > far * scales[j] && double.IsInfinity(step > 0 ? problem.Upper[j] : problem.Lower[j]))
            {
                return true;
            }
        }

        return false;
    }
}
