namespace Leeway.Aerospace.Rocket;

/// <summary>What the products do in the nozzle.</summary>
public enum Expansion
{
    /// <summary>They stay in equilibrium, which gives the most impulse.</summary>
    Equilibrium,

    /// <summary>They keep the chamber's composition, or that of the station which the options name.</summary>
    Frozen,

    /// <summary>They stay in equilibrium as far as the throat, and keep its composition from there.</summary>
    FrozenAtThroat,
}

/// <summary>How the end of the nozzle is stated.</summary>
public enum NozzleEnd
{
    /// <summary>By the exit's area over the throat's, on the supersonic side.</summary>
    AreaRatio,

    /// <summary>By the pressure there.</summary>
    Pressure,
}

/// <summary>
/// The choices that a <see cref="RocketPerformance"/> is made with. <see cref="RocketPerformance.Burn"/> uses the optional
/// numbers as they stand here. In a <see cref="Problem"/>, each one that is not null is a further input, such as
/// <c>contraction_ratio</c>, whose value the problem gives.
/// </summary>
public sealed record RocketOptions
{
    /// <summary>Equilibrium by default.</summary>
    public Expansion Expansion { get; init; }

    /// <summary>The area ratio by default.</summary>
    public NozzleEnd End { get; init; }

    /// <summary>Where the products come from; <see cref="ThermoData.Nasa"/> by default.</summary>
    public ThermoData Data { get; init; } = ThermoData.Nasa;

    /// <summary>
    /// Products whose mole fractions are wanted as outputs. <c>AL2O3(L)</c> gives <c>chamber_AL2O3_L</c> and
    /// <c>exit_AL2O3_L</c>, and <c>e-</c> gives <c>chamber_e_minus</c>.
    /// </summary>
    public IReadOnlyList<string> Species { get; init; } = [];

    /// <summary>Whether ions and electrons may form. False by default.</summary>
    public bool Ions { get; init; }

    /// <summary>Whether viscosity, conductivity and their like are found. False by default, since they are slow.</summary>
    public bool Transport { get; init; }

    /// <summary>In kg/m³, one for each ingredient. They give the bulk density. Empty by default.</summary>
    public IReadOnlyList<double> Densities { get; init; } = [];

    /// <summary>
    /// The combustor's area over the throat's. With this or <see cref="MassFlux"/>, the chamber pressure is the injector's.
    /// </summary>
    public double? ContractionRatio { get; init; }

    /// <summary>In kg/(m² s): the mass flow over the combustor's area.</summary>
    public double? MassFlux { get; init; }

    /// <summary>The area, over the throat's, of a further station before the throat.</summary>
    public double? SubsonicAreaRatio { get; init; }

    /// <summary>With <see cref="Expansion.Frozen"/>, the area ratio beyond the throat up to which equilibrium lasts.</summary>
    public double? FreezeAreaRatio { get; init; }

    /// <summary>In Pa: the same, stated by the pressure there, which is at most the throat's.</summary>
    public double? FreezePressure { get; init; }

    /// <summary>In Pa: the pressure outside the nozzle.</summary>
    public double? AmbientPressure { get; init; }

    internal bool HasCombustor => (ContractionRatio ?? MassFlux) is not null;

    internal bool FreezesLater => Expansion == Expansion.FrozenAtThroat || (FreezeAreaRatio ?? FreezePressure) is not null;

    /// <summary>Why these choices do not go together, or null.</summary>
    internal string? Conflict =>
        ContractionRatio is not null && MassFlux is not null ? "give 'contraction_ratio' or 'mass_flux', not both"
        : FreezeAreaRatio is not null && FreezePressure is not null ? "give 'freeze_area_ratio' or 'freeze_pressure', not both"
        : (FreezeAreaRatio ?? FreezePressure) is not null && Expansion != Expansion.Frozen
            ? "a station at which the flow freezes needs the expansion 'frozen'"
        : HasCombustor && Expansion == Expansion.Frozen && !FreezesLater
            ? "flow through a combustor of finite area is still burning, so it can freeze only at the throat or beyond; "
                + "use the expansion 'frozen-at-throat'"
        : null;
}
