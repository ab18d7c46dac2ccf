namespace Leeway.Aerospace.Propellers.Elements;

/// <summary>Turns loads into coefficients, in units where the tip radius and the density of the free stream are 1.</summary>
/// <param name="Spin">The angular speed.</param>
/// <param name="Speed">The speed of flight.</param>
internal readonly record struct Performance(double Spin, double Speed)
{
    private const double Diameter = 2;

    public static IEnumerable<string> Names => ["thrust_coefficient", "power_coefficient", "efficiency"];

    /// <summary>T / (rho n^2 D^4).</summary>
    public double ForceCoefficient(double force) => force / Math.Pow(Spin / Math.Tau * Diameter * Diameter, 2);

    /// <summary>
    /// The values for <see cref="Names"/>. A windmill gets no efficiency: its ratio exceeds 1, and would lure a search.
    /// </summary>
    public double[] Of(double thrust, double torque) =>
    [
        ForceCoefficient(thrust),
        ForceCoefficient(torque) * Math.Tau / Diameter,
        torque > 0 ? thrust * Speed / (torque * Spin) : 0,
    ];
}
