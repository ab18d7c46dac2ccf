using Leeway.Aerospace.Rocket.Thermo;

namespace Leeway.Aerospace.Rocket;

/// <summary>Something fed to the chamber. <see cref="ThermoData"/> makes them.</summary>
public sealed class Ingredient
{
    internal Ingredient(string name, Atoms[] atoms, double molarMass, double enthalpy) =>
        (Name, Atoms, MolarMass, Enthalpy) = (name, atoms, molarMass, enthalpy);

    /// <summary>What messages call it.</summary>
    public string Name { get; }

    /// <summary>In g/mol.</summary>
    public double MolarMass { get; }

    /// <summary>In J/mol, as it is fed, counted from the elements at 298.15 K.</summary>
    public double Enthalpy { get; }

    internal Atoms[] Atoms { get; }

    /// <inheritdoc/>
    public override string ToString() => Name;
}
