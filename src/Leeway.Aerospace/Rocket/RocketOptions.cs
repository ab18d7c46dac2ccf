namespace Leeway.Aerospace.Rocket;

/// <summary>What the products do in the nozzle.</summary>
public enum Expansion
{
    /// <summary>They stay in equilibrium, which gives the most impulse.</summary>
    Equilibrium,

    /// <summary>They keep the chamber's composition.</summary>
    Frozen,
}

/// <summary>How the end of the nozzle is stated.</summary>
public enum NozzleEnd
{
    /// <summary>By the exit's area over the throat's, on the supersonic side.</summary>
    AreaRatio,

    /// <summary>By the pressure there.</summary>
    Pressure,
}

/// <summary>The choices that a <see cref="RocketPerformance"/> is made with.</summary>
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
    /// <c>exit_AL2O3_L</c>.
    /// </summary>
    public IReadOnlyList<string> Species { get; init; } = [];
}
