namespace Leeway.Aerospace.Nuclear;

/// <summary>The passage of heat from a channel's wall to the hydrogen in it. The constants are handbook values.</summary>
internal static class Film
{
    /// <summary>Hydrogen's viscosity in Pa s at this many K, and the power of the temperature with which it rises.</summary>
    private const double Viscosity = 9e-6, ViscosityTemperature = 300, ViscosityExponent = 0.68;

    /// <summary>Of hydrogen that has not dissociated. It hardly changes with the temperature.</summary>
    private const double Prandtl = 0.68;

    /// <summary>The Nusselt number of laminar flow in an evenly heated tube.</summary>
    private const double Laminar = 48.0 / 11;

    /// <summary>
    /// The gas's rise in temperature along an evenly heated channel, over the drop from the wall to the gas: 4 St L/d, with
    /// Dittus and Boelter's Nu = 0.023 Re^0.8 Pr^0.4.
    /// </summary>
    /// <param name="flux">In kg/(m² s).</param>
    /// <param name="temperature">Of the gas at the hot end, in K.</param>
    /// <param name="bore">In m.</param>
    /// <param name="length">In m.</param>
    public static double TransferUnits(double flux, double temperature, double bore, double length)
    {
        var reynolds = flux * bore / (Viscosity * Math.Pow(temperature / ViscosityTemperature, ViscosityExponent));
        var nusselt = Math.Max(Laminar, 0.023 * Math.Pow(reynolds, 0.8) * Math.Pow(Prandtl, 0.4));
        return 4 * nusselt / (reynolds * Prandtl) * length / bore;
    }
}
