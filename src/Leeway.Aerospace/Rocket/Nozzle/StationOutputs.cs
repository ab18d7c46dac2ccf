using Leeway.Aerospace.Rocket.Chemistry;
using Leeway.Aerospace.Rocket.Transport;

namespace Leeway.Aerospace.Rocket.Nozzle;

/// <summary>Outputs that only some options bring, and that have no exact derivatives.</summary>
/// <param name="Names">What they are called.</param>
/// <param name="Read">Their values in a motor that has been fired.</param>
internal sealed record StationOutputs(string[] Names, Func<Motor, double[]> Read)
{
    private static readonly string[] State = ["pressure", "temperature", "density", "speed", "mach"];

    private static readonly string[] Transport =
    [
        "viscosity", "heat_capacity", "conductivity", "prandtl", "heat_capacity_frozen", "conductivity_frozen", "prandtl_frozen",
    ];

    public static IEnumerable<StationOutputs> For(RocketOptions options, Species[] species)
    {
        if (species.Length > 0)
        {
            yield return OfSpecies(species);
        }

        if (options.HasCombustor)
        {
            yield return new(
                ["stagnation_pressure", "contraction_ratio"],
                motor => [MotorOutputs.Pascals(motor.Chamber.LogPressure), motor.Combustor!.ContractionRatio]);
            yield return OfState("combustor_end", motor => motor.Combustor!.End);
        }

        if (options.SubsonicAreaRatio is not null)
        {
            yield return OfState("subsonic", motor => motor.Subsonic!.Flow);
        }

        if (options.Transport)
        {
            yield return OfTransport("chamber", motor => GasTransport.Of(motor.Injector));
            yield return OfTransport("throat", motor => GasTransport.Of(motor.Throat.Flow));
            yield return OfTransport("exit", motor => GasTransport.Of(motor.Exit.Flow));
        }

        if (options is { Transport: true, SubsonicAreaRatio: not null })
        {
            yield return OfTransport("subsonic", motor => GasTransport.Of(motor.Subsonic!.Flow));
        }
    }

    private static StationOutputs OfSpecies(Species[] species)
    {
        double[] Read(Equilibrium first, NozzleFlow last)
        {
            var chamber = MotorOutputs.MoleFractions(first, first.Temperature);
            var exit = MotorOutputs.MoleFractions(last.Composition, last.Temperature);
            return [.. species.SelectMany(one => new[] { chamber, exit }.Select(station => station.GetValueOrDefault(one.Name)))];
        }

        return new(
            [.. species.Select(Plain).SelectMany(name => new[] { $"chamber_{name}", $"exit_{name}" })],
            motor => Read(motor.Injector, motor.Exit.Flow));
    }

    /// <summary>A species' name with only what a formula can use.</summary>
    private static string Plain(Species species)
    {
        var name = species.IsCharged ? species.Name.Replace("+", "_plus").Replace("-", "_minus") : species.Name;
        return string.Concat(name.Select(letter => char.IsAsciiLetterOrDigit(letter) ? letter : '_')).Trim('_');
    }

    private static StationOutputs OfState(string station, Func<Motor, NozzleFlow> flowOf) => new(
        Array.ConvertAll(State, name => $"{station}_{name}"),
        motor =>
        {
            var flow = flowOf(motor);
            var density = Motor.Bar * Math.Exp(flow.LogFlux) / flow.Speed;
            return [MotorOutputs.Pascals(flow.LogPressure), flow.Temperature, density, flow.Speed, flow.Mach];
        });

    private static StationOutputs OfTransport(string station, Func<Motor, TransportProperties> propertiesOf) => new(
        Array.ConvertAll(Transport, name => $"{station}_{name}"),
        motor =>
        {
            var gas = propertiesOf(motor);
            return
            [
                gas.Viscosity, gas.HeatCapacity, gas.Conductivity, gas.Prandtl,
                gas.FrozenHeatCapacity, gas.FrozenConductivity, gas.FrozenPrandtl,
            ];
        });
}
