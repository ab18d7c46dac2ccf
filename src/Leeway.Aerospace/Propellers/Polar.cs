using Leeway.Aerospace.Propellers.Elements;
using Leeway.Aerospace.Propellers.Tables;

namespace Leeway.Aerospace.Propellers;

/// <summary>The lift and drag of a blade's sections. Immutable.</summary>
public abstract class Polar
{
    private protected Polar()
    {
    }

    /// <summary>
    /// Estimates from each station's thickness, sweep, camber and Mach number, for thin sections in attached flow.
    /// </summary>
    public static Polar Estimated { get; } = new EstimatedPolar();

    /// <summary>
    /// Reads a table with the columns alpha, cl and cd, as CSV or with spaces between the columns. It serves every station
    /// at every Mach number.
    /// </summary>
    /// <exception cref="TableException">The text is not such a table.</exception>
    public static Polar Parse(string text) => new TabulatedPolar(PolarTable.Read(text));

    /// <summary>One station's coefficients against its angle of attack in radians.</summary>
    internal abstract Func<double, (double Lift, double Drag)> For(BladeStation station, double mach);

    /// <summary>By how many degrees an angle of attack, in radians, lies outside the data.</summary>
    internal virtual double Overrun(double attack) => 0;
}
