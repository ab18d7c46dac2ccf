using Leeway.Aerospace.Rocket.Thermo;

namespace Leeway.Aerospace.Rocket.Transport;

/// <summary>One species of a gas mixture at a temperature.</summary>
/// <param name="Name">As in the database.</param>
/// <param name="MolarMass">In g/mol.</param>
/// <param name="Charge">In units of the proton's.</param>
/// <param name="Atoms">Its formula, electrons included.</param>
/// <param name="Fraction">Its mole fraction within the gas.</param>
/// <param name="HeatCapacity">Cp/R.</param>
/// <param name="Enthalpy">H/RT.</param>
internal sealed record Component(
    string Name, double MolarMass, double Charge, Atoms[] Atoms, double Fraction, double HeatCapacity, double Enthalpy)
{
    public bool IsElectron => Charge != 0 && MolarMass < 1;
}

/// <summary>
/// The viscosity and conductivity of each species, and the viscosity of interaction of each pair. They come from NASA's fits
/// where there are any, and otherwise from the estimates that CEA makes, with its constants.
/// </summary>
internal sealed class Collisions
{
    /// <summary>Chapman and Enskog's viscosity in Pa s is this times π √(M T), over the cross section in Å².</summary>
    private const double KineticFactor = 26.6958e-7;

    /// <summary>The least mole fraction of electrons that shields a charge. It keeps the Coulomb logarithm finite.</summary>
    private const double LeastElectrons = 1e-12;

    private readonly double temperature, electrons;

    public Collisions(Component[] gases, double temperature)
    {
        (this.temperature, electrons) = (temperature, Array.Find(gases, gas => gas.IsElectron)?.Fraction ?? 0);
        (Viscosity, Conductivity) = (new double[gases.Length, gases.Length], new double[gases.Length]);
        foreach (var (i, gas) in gases.Index())
        {
            Viscosity[i, i] = Known(gas, gas) ?? Estimated(gas);

            // The modified Eucken rule.
            Conductivity[i] = TransportTable.Nasa.Conductivity(gas.Name, temperature)
                ?? Viscosity[i, i] * Fit.GasConstant / gas.MolarMass * (3.75 + 1.32 * (gas.HeatCapacity - 2.5));
            for (var j = 0; j < i; j++)
            {
                Viscosity[i, j] = Viscosity[j, i] = Known(gas, gases[j])
                    ?? OfRigidSpheres(gas.MolarMass, Viscosity[i, i], gases[j].MolarMass, Viscosity[j, j]);
            }
        }
    }

    /// <summary>In Pa s. The diagonal has each species' own.</summary>
    public double[,] Viscosity { get; }

    /// <summary>In W/(m K).</summary>
    public double[] Conductivity { get; }

    /// <summary>Spheres whose diameters give these viscosities collide at the mean of those diameters.</summary>
    private static double OfRigidSpheres(double mass, double viscosity, double otherMass, double otherViscosity)
    {
        var diameter = (Math.Sqrt(Math.Sqrt(mass) / viscosity) + Math.Sqrt(Math.Sqrt(otherMass) / otherViscosity)) / 2;
        return Math.Sqrt(2 * mass * otherMass / (mass + otherMass)) / (diameter * diameter);
    }

    private double Estimated(Component gas) => KineticFactor * Math.Sqrt(gas.MolarMass * temperature)
        / Math.Max(1, Math.Log(50) + 4.6 * Math.Log(gas.MolarMass) - 1.4 * Math.Log(temperature));

    /// <summary>From the table, or from the cross section of a collision with a charge.</summary>
    private double? Known(Component one, Component other)
    {
        var listed = TransportTable.Nasa.Viscosity(one.Name, other.Name, temperature);
        if (listed is not null || (one.Charge == 0 && other.Charge == 0))
        {
            return listed;
        }

        var section = one.Charge == 0 || other.Charge == 0
            ? Math.Exp(6.776) / Math.Pow(temperature, 0.4)
            : (one.IsElectron || other.IsElectron ? 1.29 : 1.36) * CoulombSection();
        var mass = 2 * one.MolarMass * other.MolarMass / (one.MolarMass + other.MolarMass);
        return KineticFactor * Math.Sqrt(mass * temperature) * Math.PI / section;
    }

    /// <summary>In Å²: the square of the distance of closest approach, times the Coulomb logarithm.</summary>
    private double CoulombSection()
    {
        // e²/kT in nm, and an electron's volume at one bar in Å³. The cut-off joins Debye's length and the ions' spacing.
        var (approach, volume) = (16_709.96 / temperature, 138.0658 * temperature / Math.Max(electrons, LeastElectrons));
        var debye = 22.5 / Math.PI * volume / Math.Pow(approach, 3);
        var spacing = Math.Pow(202.5 / Math.PI * volume, 2.0 / 3) / (approach * approach);
        return 100 * approach * approach * Math.Max(1, Math.Log(debye + spacing) / 2);
    }
}
