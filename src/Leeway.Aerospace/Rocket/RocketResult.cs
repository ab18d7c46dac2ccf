using Leeway.Aerospace.Rocket.Chemistry;
using Leeway.Aerospace.Rocket.Nozzle;

namespace Leeway.Aerospace.Rocket;

/// <summary>The performance of one mixture. After a failure the numbers are NaN and the stations are null.</summary>
public sealed class RocketResult
{
    internal RocketResult(string failure) => Failure = failure;

    internal RocketResult(Motor motor)
    {
        (Isp, VacuumIsp, CharacteristicVelocity, AreaRatio) =
            (motor.Isp, motor.VacuumIsp, motor.CharacteristicVelocity, motor.AreaRatio);
        (Chamber, Throat, Exit) = (new(motor.Chamber, null), new(motor.Throat.Flow), new(motor.Exit.Flow));
    }

    /// <summary>Why there is no answer, or null if there is one.</summary>
    public string? Failure { get; }

    /// <summary>In s: the exit speed over standard gravity.</summary>
    public double Isp { get; } = double.NaN;

    /// <summary>In s: with the exit pressure's thrust added.</summary>
    public double VacuumIsp { get; } = double.NaN;

    /// <summary>In m/s: chamber pressure times throat area, over mass flow.</summary>
    public double CharacteristicVelocity { get; } = double.NaN;

    /// <summary>The exit's area over the throat's.</summary>
    public double AreaRatio { get; } = double.NaN;

    /// <summary>The products at rest.</summary>
    public Station? Chamber { get; }

    /// <summary>Where the nozzle is narrowest.</summary>
    public Station? Throat { get; }

    /// <summary>Where it ends.</summary>
    public Station? Exit { get; }
}

/// <summary>The state of the products at one place in a rocket.</summary>
public sealed class Station
{
    internal Station(NozzleFlow flow)
        : this(flow.Composition, flow)
    {
    }

    internal Station(Equilibrium state, NozzleFlow? flow)
    {
        Pressure = MotorOutputs.Pascals(flow?.LogPressure ?? state.LogPressure);
        (Temperature, Gamma, Speed) = (flow?.Temperature ?? state.Temperature, flow?.Gamma ?? state.Gamma, flow?.Speed ?? 0);
        (MolarMass, MoleFractions) = (1 / state.GasMoles, MotorOutputs.MoleFractions(state).AsReadOnly());
    }

    /// <summary>In Pa.</summary>
    public double Pressure { get; }

    /// <summary>In K.</summary>
    public double Temperature { get; }

    /// <summary>In m/s.</summary>
    public double Speed { get; }

    /// <summary>In g/mol: the mass of all phases over the moles of gas.</summary>
    public double MolarMass { get; }

    /// <summary>d ln P / d ln density at constant entropy. In the chamber the composition is always taken to shift.</summary>
    public double Gamma { get; }

    /// <summary>By name, for every gas and each condensed species present. They add up to 1.</summary>
    public IReadOnlyDictionary<string, double> MoleFractions { get; }
}
