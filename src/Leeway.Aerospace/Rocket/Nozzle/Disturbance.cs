using Leeway.Aerospace.Rocket.Chemistry;

namespace Leeway.Aerospace.Rocket.Nozzle;

/// <summary>A small change of what is fed to the chamber, and what it does there.</summary>
internal sealed class Disturbance(Equilibrium chamber)
{
    /// <summary>The change of each element's amount. Set it before <see cref="Apply"/>.</summary>
    public double[] Elements { get; } = new double[chamber.Inventory.Elements.Length];

    /// <summary>The change of H/R.</summary>
    public double Enthalpy { get; private set; }

    /// <summary>The change of S/R.</summary>
    public double Entropy { get; private set; }

    /// <summary>The changes of the chamber's unknowns.</summary>
    public double[] Unknowns { get; } = new double[chamber.Unknowns];

    public StationResponse InChamber { get; private set; }

    public void Apply(double enthalpy, double logPressure)
    {
        Enthalpy = enthalpy;
        Entropy = enthalpy / chamber.Temperature - chamber.Worth(Elements) - chamber.GasMoles * logPressure;
        chamber.Respond(Elements, enthalpy, logPressure, Unknowns);
        InChamber = new(logPressure, Unknowns[Elements.Length], chamber.ChangeOf(0, Unknowns) / chamber.GasMoles, 0);
    }
}
