using Leeway.Aerospace.Rocket.Chemistry;
using Leeway.Aerospace.Rocket.Nozzle;
using Leeway.Aerospace.Rocket.Transport;

namespace Leeway.Aerospace.Rocket;

/// <summary>The performance of one mixture. After a failure the numbers are NaN and the stations are null.</summary>
public sealed class RocketResult
{
    internal RocketResult(string failure) => Failure = failure;

    internal RocketResult(Motor motor, ReadOnlySpan<double> fractions)
    {
        (Isp, VacuumIsp, CharacteristicVelocity, AreaRatio) =
            (motor.Isp, motor.VacuumIsp, motor.CharacteristicVelocity, motor.AreaRatio);
        var options = motor.Options;
        Station? At(NozzleFlow? flow) => flow is null ? null : new(flow.Composition, flow, options.Transport);
        (Chamber, Throat, Exit) = (new(motor.Injector, null, options.Transport), At(motor.Throat.Flow), At(motor.Exit.Flow));
        (CombustorEnd, Subsonic) = (At(motor.Combustor?.End), At(motor.Subsonic?.Flow));
        StagnationPressure = MotorOutputs.Pascals(motor.Chamber.LogPressure);
        AmbientIsp = options.AmbientPressure is { } ambient ? DerivedOutputs.AmbientIsp(motor, ambient) : double.NaN;
        BulkDensity = options.Densities.Count > 0 ? DerivedOutputs.BulkDensity(fractions, options.Densities) : double.NaN;
    }

    /// <summary>Why there is no answer, or null if there is one.</summary>
    public string? Failure { get; }

    /// <summary>In s: the exit speed over standard gravity.</summary>
    public double Isp { get; } = double.NaN;

    /// <summary>In s: with the exit pressure's thrust added.</summary>
    public double VacuumIsp { get; } = double.NaN;

    /// <summary>In s, against <see cref="RocketOptions.AmbientPressure"/>; NaN without one.</summary>
    public double AmbientIsp { get; } = double.NaN;

    /// <summary>In kg/m³, from <see cref="RocketOptions.Densities"/>; NaN without them.</summary>
    public double BulkDensity { get; } = double.NaN;

    /// <summary>In Pa, of the flow in the nozzle. It is the chamber pressure, less any loss in a finite combustor.</summary>
    public double StagnationPressure { get; } = double.NaN;

    /// <summary>In m/s: stagnation pressure times throat area, over mass flow.</summary>
    public double CharacteristicVelocity { get; } = double.NaN;

    /// <summary>The exit's area over the throat's.</summary>
    public double AreaRatio { get; } = double.NaN;

    /// <summary>The products at rest, at the chamber pressure.</summary>
    public Station? Chamber { get; }

    /// <summary>Where a combustor of finite area ends; null without one.</summary>
    public Station? CombustorEnd { get; }

    /// <summary>At <see cref="RocketOptions.SubsonicAreaRatio"/>; null without one.</summary>
    public Station? Subsonic { get; }

    /// <summary>Where the nozzle is narrowest.</summary>
    public Station? Throat { get; }

    /// <summary>Where it ends.</summary>
    public Station? Exit { get; }
}

/// <summary>The state of the products at one place in a rocket.</summary>
public sealed class Station
{
    internal Station(Equilibrium state, NozzleFlow? flow, bool hasTransport)
    {
        Mach = flow?.Mach ?? 0;
        Transport = !hasTransport ? null : flow is null ? GasTransport.Of(state) : GasTransport.Of(flow);
        Pressure = MotorOutputs.Pascals(flow?.LogPressure ?? state.LogPressure);
        (Temperature, Gamma, Speed) = (flow?.Temperature ?? state.Temperature, flow?.Gamma ?? state.Gamma, flow?.Speed ?? 0);
        (MolarMass, MoleFractions) = (1 / state.GasMoles, MotorOutputs.MoleFractions(state, Temperature).AsReadOnly());
    }

    /// <summary>In Pa.</summary>
    public double Pressure { get; }

    /// <summary>In K.</summary>
    public double Temperature { get; }

    /// <summary>In m/s.</summary>
    public double Speed { get; }

    /// <summary>The speed over that of sound.</summary>
    public double Mach { get; }

    /// <summary>Null unless <see cref="RocketOptions.Transport"/> is set.</summary>
    public TransportProperties? Transport { get; }

    /// <summary>In g/mol: the mass of all phases over the moles of gas.</summary>
    public double MolarMass { get; }

    /// <summary>d ln P / d ln density at constant entropy. In the chamber the composition is always taken to shift.</summary>
    public double Gamma { get; }

    /// <summary>By name, for every gas and each condensed species present. They add up to 1.</summary>
    public IReadOnlyDictionary<string, double> MoleFractions { get; }
}
