using static System.FormattableString;

namespace Leeway.Aerospace.Nuclear;

/// <summary>The four constants that are fitted, to Logan's Table V and nothing else.</summary>
/// <param name="FixedMass">In kg: controls, valves, gimbal and thrust frame.</param>
/// <param name="SideMass">In kg for each m² of the core's side: reflector and pressure vessel.</param>
/// <param name="EndMass">In kg for each m² of its two ends: support plate, plenums and closures.</param>
/// <param name="Friction">Darcy's factor for the channels. It stands for the orifices and turns as well.</param>
internal sealed record FittedConstants(double FixedMass, double SideMass, double EndMass, double Friction)
{
    public static FittedConstants Logan { get; } = new(3994, 592.8, 2423, 0.04581);

    /// <summary>The same four, fitted to the same four conditions with the drop from wall to gas counted.</summary>
    public static FittedConstants WithFilmDrop { get; } = new(865.1, 1223.8, 800.5, 0.030586);
}

/// <summary>The mass and performance of a solid-core engine. The constants here are assumed round figures, not fitted.</summary>
internal static class Sizing
{
    /// <summary>In m: the bore of a cooling channel.</summary>
    private const double Bore = 2.5e-3;

    /// <summary>The share of the core's volume that is channel.</summary>
    private const double Void = 0.3;

    /// <summary>Of hot graphite that carries fuel, in W/(m K) and kg/m³.</summary>
    private const double Conductivity = 30, FuelDensity = 2300;

    /// <summary>In kg/m³.</summary>
    private const double LiquidDensity = 70.8;

    private const double PumpEfficiency = 0.7;

    /// <summary>In J for each kg of hot gas that is bled through the turbine.</summary>
    private const double TurbineWork = 2.5e6;

    /// <summary>In kg for each W that the pump absorbs.</summary>
    private const double TurbopumpMass = 1e-4;

    /// <summary>In kg for each m² of exit: a cone with four times that area of wall, at 15 kg/m².</summary>
    private const double NozzleMass = 60;

    /// <summary>The share of the ideal thrust that friction and divergence leave.</summary>
    private const double NozzleEfficiency = 0.98;

    /// <summary>Static over stagnation pressure where hot hydrogen reaches the speed of sound.</summary>
    private const double SonicRatio = 0.55;

    /// <summary>In K. Hydrogen much colder would leave a nozzle below the range of its data.</summary>
    private const double ColdestGas = 300;

    /// <summary>A usual core's gas temperature settles in ten rounds. With laminar flow it may take hundreds.</summary>
    private const int MostRounds = 1000;

    /// <summary>As a share of that temperature: as close as <see cref="Hydrogen"/> meets it.</summary>
    private const double Tolerance = 1e-10;

    /// <summary>
    /// In K for each W/m³: from a channel's wall to the hottest fuel, by conduction through a tube that makes heat evenly.
    /// </summary>
    private static double WebResistance =>
        Bore * Bore / 4 * (-Math.Log(Void) - (1 - Void)) / (4 * Conductivity * Void * (1 - Void));

    public static EngineResult Of(EngineDesign design, Hydrogen hydrogen, FittedConstants fitted, bool hasFilmDrop)
    {
        var (power, density, shape, limit, pressure, areaRatio) = design;
        var diameter = Math.Cbrt(4 * power / (Math.PI * density * shape));
        var (length, face) = (shape * diameter, Math.PI / 4 * diameter * diameter);
        var wall = limit - WebResistance * density;
        var temperature = wall;

        // The drop from wall to gas depends on the flow, and the flow on how hot the gas gets. From the wall's temperature
        // the rounds fall steadily to the hottest solution, so one that does not fall has reached rounding.
        for (var round = 1; ; round++)
        {
            if (temperature < ColdestGas)
            {
                return Failed(
                    Invariant($"the core cannot pass on its heat: at this power_density its fuel is {limit - temperature:G4} K ")
                    + Invariant($"hotter than the gas, and temperature_limit is {limit:G6} K"));
            }

            if (hydrogen.Expand(temperature, pressure, areaRatio) is { } failure)
            {
                return Failed(failure);
            }

            var next = hasFilmDrop
                ? wall / (1 + 1 / Film.TransferUnits(power / (hydrogen.Heat * Void * face), temperature, Bore, length))
                : wall;
            if (temperature - next <= Tolerance * temperature)
            {
                break;
            }

            if (round == MostRounds)
            {
                return Failed("the temperature of the gas did not converge");
            }

            temperature = next;
        }

        var flow = power / hydrogen.Heat;

        // Friction in a gas whose temperature rises evenly along the channels, from almost nothing. Channels that
        // choke end at a pressure above the chamber's.
        var flux = flow / (Void * face);
        var outlet = Math.Max(pressure, SonicRatio * flux * hydrogen.CharacteristicVelocity);
        var friction = fitted.Friction * length / Bore * flux * flux * hydrogen.GasConstant * temperature / 2;
        var inlet = Math.Sqrt(outlet * outlet + friction);

        var pumpWork = inlet / (LiquidDensity * PumpEfficiency);
        var nozzleFlow = flow * (1 - pumpWork / TurbineWork);
        if (!(nozzleFlow > 0))
        {
            return Failed(Invariant($"the turbine would take the whole flow to feed the core at {inlet:G4} Pa"));
        }

        var thrust = NozzleEfficiency * nozzleFlow * hydrogen.ExhaustSpeed;
        var core = FuelDensity * (1 - Void) * face * length;
        var surroundings = fitted.SideMass * Math.PI * diameter * length + fitted.EndMass * 2 * face;
        var nozzle = NozzleMass * areaRatio * nozzleFlow * hydrogen.CharacteristicVelocity / pressure;
        return new()
        {
            Thrust = thrust,
            MassFlow = flow,
            Mass = fitted.FixedMass + core + surroundings + nozzle + TurbopumpMass * pumpWork * flow,
            Isp = thrust / (flow * Rocket.Nozzle.Motor.StandardGravity),
            GasTemperature = temperature,
            PressureLoss = inlet - pressure,
            CoreDiameter = diameter,
            CoreLength = length,
        };
    }

    private static EngineResult Failed(string reason) => new() { Failure = reason };
}
