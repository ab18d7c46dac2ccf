namespace Leeway.Aerospace.Propellers.Elements;

/// <summary>
/// Handbook estimates for a thin swept section: thin-aerofoil lift with Prandtl and Glauert's factor, friction with a form
/// factor, a parabolic drag bucket, and wave drag by Korn's equation and Lock's fourth-power law. Every corner is rounded,
/// so that the outputs can be differentiated.
/// </summary>
internal sealed class EstimatedPolar : Polar
{
    /// <summary>Turbulent friction on both sides at a Reynolds number of a few million.</summary>
    private const double Friction = 0.007;

    /// <summary>The drag for each unit of squared lift away from the design lift.</summary>
    private const double Bucket = 0.02;

    /// <summary>The lift levels off towards this, in place of a stall.</summary>
    private const double MostLift = 1.4;

    /// <summary>The least value of Prandtl and Glauert's root, which would otherwise vanish at Mach 1.</summary>
    private const double LeastRoot = 0.6;

    /// <summary>Korn's technology factor, at its usual value for sections designed for transonic flow.</summary>
    private const double Korn = 0.95;

    /// <summary>Lock's law, 20 (M - Mcrit)^4, reaches the slope 0.1 that defines drag divergence this far above Mcrit.</summary>
    private const double Lock = 20, DivergenceMargin = 0.1077;

    /// <summary>Rounds the corner of |lift| at 0.</summary>
    private const double LiftRounding = 0.1;

    internal override Func<double, (double Lift, double Drag)> For(BladeStation station, double mach)
    {
        var (cos, thickness) = (double.CosPi(station.Sweep / 180), station.Thickness);
        var glauert = 1 - mach * mach * cos * cos;
        var leastSquare = LeastRoot * LeastRoot;
        var gain = 1 / Math.Sqrt(Math.Sqrt(glauert * glauert * (1 - leastSquare * leastSquare) + leastSquare * leastSquare));
        var profile = Friction * (1 + 2 * thickness + 60 * Math.Pow(thickness, 4));
        var criticalUnloaded = Korn / cos - thickness / (cos * cos) - DivergenceMargin;
        return attack =>
        {
            var attached = gain * (station.DesignLift + 2 * Math.PI * cos * attack);
            var lift = MostLift * Math.Tanh(attached / MostLift);
            var critical = criticalUnloaded - Math.Sqrt(lift * lift + LiftRounding * LiftRounding) / (10 * cos * cos * cos);
            var (excess, offDesign) = (Math.Max(0, mach - critical), attached - gain * station.DesignLift);
            return (lift, profile + Bucket * offDesign * offDesign + Lock * excess * excess * excess * excess);
        };
    }
}
