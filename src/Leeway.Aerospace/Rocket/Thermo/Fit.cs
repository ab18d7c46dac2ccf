namespace Leeway.Aerospace.Rocket.Thermo;

/// <summary>
/// NASA's nine coefficients over one range of temperature (TP-2002-211556, eq. 1 to 3). Properties are per mole and
/// without dimension: Cp/R, H/RT and S/R at one bar.
/// </summary>
internal readonly record struct Fit(
    double Low, double High, double A1, double A2, double A3, double A4, double A5, double A6, double A7, double B1, double B2)
{
    /// <summary>In J/(kmol K). The coefficients were fitted with this value, not with today's.</summary>
    public const double GasConstant = 8314.51;

    public double HeatCapacity(double t) => (A1 / t + A2) / t + A3 + t * (A4 + t * (A5 + t * (A6 + t * A7)));

    public double Enthalpy(double t) =>
        (-A1 / t + A2 * Math.Log(t) + B1) / t + A3 + t * (A4 / 2 + t * (A5 / 3 + t * (A6 / 4 + t * A7 / 5)));

    public double Entropy(double t) =>
        (-A1 / 2 / t - A2) / t + A3 * Math.Log(t) + t * (A4 + t * (A5 / 2 + t * (A6 / 3 + t * A7 / 4))) + B2;

    /// <summary>The fit that carries on from this one at a temperature, with a constant heat capacity.</summary>
    public Fit Continued(double t, double heatCapacity) => new(
        t, t, 0, 0, heatCapacity, 0, 0, 0, 0, (Enthalpy(t) - heatCapacity) * t, Entropy(t) - heatCapacity * Math.Log(t));

    /// <summary>
    /// The fit to use among adjoining ones. Beyond their ends, where a polynomial goes wild, the heat capacity is held.
    /// </summary>
    public static Fit At(ReadOnlySpan<Fit> fits, double t)
    {
        if (t < fits[0].Low)
        {
            return fits[0].Held(fits[0].Low);
        }

        foreach (ref readonly var fit in fits)
        {
            if (t <= fit.High)
            {
                return fit;
            }
        }

        return fits[^1].Held(fits[^1].High);
    }

    private Fit Held(double t) => Continued(t, Math.Max(HeatCapacity(t), 0));
}
