using Leeway.Aerospace.Rocket.Chemistry;

namespace Leeway.Aerospace.Rocket.Nozzle;

/// <summary>Reads the outputs of a motor that has been fired, and their derivatives.</summary>
internal static class MotorOutputs
{
    /// <summary>Those whose derivatives are known come first.</summary>
    public static string[] Names =>
    [
        "isp", "isp_vacuum", "c_star", "thrust_coefficient", "thrust_coefficient_vacuum", "area_ratio", "exit_pressure",
        "chamber_temperature", "exit_temperature", "chamber_molar_mass", "exit_molar_mass",
        "throat_temperature", "throat_pressure", "chamber_gamma", "exit_gamma", "exit_mach",
        "chamber_condensed", "exit_condensed",
    ];

    /// <summary>Returns how many it wrote.</summary>
    public static int Values(Motor motor, Span<double> values)
    {
        var (chamber, throat, exit) = (motor.Injector, motor.Throat.Flow, motor.Exit.Flow);
        var (isp, vacuum, cStar) = (motor.Isp, motor.VacuumIsp, motor.CharacteristicVelocity);
        ReadOnlySpan<double> all =
        [
            isp, vacuum, cStar, isp * Motor.StandardGravity / cStar, vacuum * Motor.StandardGravity / cStar, motor.AreaRatio,
            Pascals(exit.LogPressure), chamber.Temperature, exit.Temperature, 1 / chamber.GasMoles, 1 / exit.Composition.GasMoles,
            throat.Temperature, Pascals(throat.LogPressure), chamber.Gamma, exit.Gamma, exit.Mach,
            CondensedMass(chamber), CondensedMass(exit.Composition),
        ];
        all.CopyTo(values);
        return all.Length;
    }

    /// <summary>Writes the response of the outputs to the motor's disturbance down one column of a matrix.</summary>
    public static void Slopes(Motor motor, double logEnd, ReadOnlySpan<double> values, Span<double> column, int stride)
    {
        var (chamber, (flux, exit)) = (motor.Disturbance.InChamber, motor.Respond(logEnd));
        var cStar = chamber.Pressure - flux;
        var vacuum = exit.Speed + (exit.GasMoles + exit.Temperature - 2 * exit.Speed) / (1 + motor.Exit.Flow.Momentum);
        ReadOnlySpan<double> logarithmic =
        [
            exit.Speed, vacuum, cStar, exit.Speed - cStar, vacuum - cStar, flux - exit.Flux, exit.Pressure,
            chamber.Temperature, exit.Temperature, -chamber.GasMoles, -exit.GasMoles,
        ];
        for (var output = 0; output < logarithmic.Length; output++)
        {
            column[output * stride] = values[output] * logarithmic[output];
        }
    }

    /// <summary>Mole fractions of the species, counting the condensed ones, as CEA does.</summary>
    /// <param name="state">It has the composition.</param>
    /// <param name="temperature">The station's. A frozen solid may have another name there than where it formed.</param>
    public static Dictionary<string, double> MoleFractions(Equilibrium state, double temperature)
    {
        var (phases, gases) = (state.Phases, state.Inventory.Gases.Products);
        var (total, fractions) = (phases.Amounts.Sum(), new Dictionary<string, double>(gases.Length));
        void Add(Product product, double moles)
        {
            var name = product.NameAt(temperature);
            fractions[name] = fractions.GetValueOrDefault(name) + moles / total;
        }

        for (var j = 0; j < gases.Length; j++)
        {
            Add(gases[j], state.GasMoles * phases.Gas.Fractions.Numbers()[j]);
        }

        foreach (var phase in phases.Present.Where(phase => phase > 0))
        {
            Add(phases.Product(phase), phases.Amounts[phase]);
        }

        return fractions;
    }

    public static double Pascals(double logPressure) => Motor.Bar * Math.Exp(logPressure);

    private static double CondensedMass(Equilibrium state)
    {
        var mass = 0.0;
        foreach (var phase in state.Phases.Present)
        {
            mass += phase == 0 ? 0 : state.Phases.Amounts[phase] * state.Phases.Product(phase).MolarMass;
        }

        return mass;
    }
}
