namespace Leeway.Aerospace.Rocket;

/// <summary>
/// How the gas at a station carries momentum and heat. Solids and liquids are left out. Where the composition is frozen, the
/// plain figures are the frozen ones.
/// </summary>
public sealed class TransportProperties
{
    internal TransportProperties()
    {
    }

    /// <summary>In Pa s.</summary>
    public double Viscosity { get; internal init; }

    /// <summary>In J/(kg K), at constant pressure, with the heat that the reactions take up.</summary>
    public double HeatCapacity { get; internal init; }

    /// <summary>In W/(m K), with the heat that diffusing species carry and give up by reacting.</summary>
    public double Conductivity { get; internal init; }

    /// <summary>Viscosity times heat capacity, over conductivity.</summary>
    public double Prandtl => Viscosity * HeatCapacity / Conductivity;

    /// <summary>In J/(kg K), at constant pressure and composition.</summary>
    public double FrozenHeatCapacity { get; internal init; }

    /// <summary>In W/(m K), with no reactions.</summary>
    public double FrozenConductivity { get; internal init; }

    /// <summary>The Prandtl number with no reactions.</summary>
    public double FrozenPrandtl => Viscosity * FrozenHeatCapacity / FrozenConductivity;
}
