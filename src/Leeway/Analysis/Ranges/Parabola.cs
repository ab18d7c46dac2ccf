namespace Leeway.Analysis.Ranges;

/// <summary><c>Value + Slope · t + Curvature · t² / 2</c>.</summary>
internal readonly record struct Parabola(double Value, double Slope, double Curvature)
{
    /// <summary>Where it first rises through 0, from a value of at most 0; infinity if it never does.</summary>
    public double Crossing
    {
        get
        {
            // Of the two forms of the root, each is used where it has no cancellation.
            var root = Slope > 0 ? -2 * Value / (Slope + CrossingSlope) : (CrossingSlope - Slope) / Curvature;
            return (Slope > 0 || Curvature > 0) && root >= 0 ? root : double.PositiveInfinity;
        }
    }

    public double CrossingSlope => Math.Sqrt((Slope * Slope) - (2 * Curvature * Value));

    /// <summary>The parabola with a given value at 0 that passes through two more points.</summary>
    public static Parabola Through(double value, (double T, double Value) first, (double T, double Value) second)
    {
        var chord = (first.Value - value) / first.T;
        var bend = (((second.Value - value) / second.T) - chord) / (second.T - first.T);
        return new(value, chord - (bend * first.T), 2 * bend);
    }
}
