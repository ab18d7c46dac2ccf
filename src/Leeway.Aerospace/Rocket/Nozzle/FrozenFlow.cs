using System.Numerics;
using Leeway.Aerospace.Rocket.Chemistry;
using Leeway.Aerospace.Rocket.Thermo;
using static System.FormattableString;

namespace Leeway.Aerospace.Rocket.Nozzle;

/// <summary>A flow that keeps its composition, phases included.</summary>
/// <param name="chamber">Where it was at rest.</param>
/// <param name="origin">Where it froze. <see cref="Respond"/> holds only if that is the chamber.</param>
internal sealed class FrozenFlow(Equilibrium chamber, Equilibrium origin) : NozzleFlow(chamber)
{
    /// <summary>In K: how far a solid or liquid may cool below its range. It is CEA's rule.</summary>
    private const double MostUndercooling = 50;

    /// <summary>In ln T.</summary>
    private const double Tolerance = 1e-12;

    /// <summary>Newton's method needs five or so. Only the mismatch at a joint of two fits keeps it going.</summary>
    private const int MostSteps = 30;

    private readonly Vector<double>[] heatCapacities = origin.Inventory.Gases.NewColumn(), growth =
        origin.Inventory.Gases.NewColumn();
    private readonly Vector<double>[] enthalpies = origin.Inventory.Gases.NewColumn();
    private readonly Vector<double>[] entropies = origin.Inventory.Gases.NewColumn();
    private double heatCapacity;

    public override Equilibrium Composition => origin;

    private Phases Phases => origin.Phases;

    public override bool MoveTo(double logPressure, IPressureSearch? pressureSearch = null)
    {
        LogPressure = logPressure;
        var logRatio = (logPressure - origin.LogPressure) / Phases.Gas.HeatCapacity;
        for (var (steps, step) = (0, 1.0); steps < MostSteps && Math.Abs(step) > Tolerance; steps++)
        {
            Temperature = origin.Temperature * Math.Exp(logRatio);
            origin.Inventory.Gases.Evaluate(Temperature, heatCapacities, enthalpies, entropies);
            (Drop, heatCapacity) = (Chamber.Enthalpy - origin.Enthalpy, 0);
            var entropy = 0.0;
            foreach (var phase in Phases.Present)
            {
                var (amount, mole) = (Phases.Amounts[phase], Mole(phase));
                (Drop, entropy, heatCapacity) =
                    (Drop + amount * mole.Drop, entropy + amount * mole.Entropy, heatCapacity + amount * mole.Heat);
            }

            logRatio -= step = entropy / heatCapacity;
        }

        Cooling = origin.GasMoles / heatCapacity;
        Gamma = 1 / (1 - Cooling);
        return double.IsFinite(Drop);
    }

    public override string? Fault()
    {
        foreach (var phase in Phases.Present)
        {
            if (phase > 0 && Phases.Product(phase) is var product && Temperature < product.Low - MostUndercooling
                && (product.Colder is not null || product.Low > Equilibrium.RoomTemperature))
            {
                return Invariant($"frozen flow cools {product.NameAt(0)} more than {MostUndercooling} K below {product.Low} K, ")
                    + "where the range of that phase ends, and has no clear answer; use equilibrium flow or a shorter nozzle";
            }
        }

        return Equilibrium.OutOfRange(Temperature);
    }

    public override StationResponse Respond(Disturbance disturbance)
    {
        var (gas, chamber) = (Phases.Gas, disturbance.InChamber);
        gas.Growth(disturbance.Unknowns, growth);
        for (var k = 0; k < growth.Length; k++)
        {
            growth[k] *= gas.Fractions[k] * origin.GasMoles;
        }

        // The changes in the fall of enthalpy and the gain of entropy, at first with this station's temperature held.
        var drop =
            origin.Temperature * PaddedColumns.Dot(growth, gas.Enthalpy) - Temperature * PaddedColumns.Dot(growth, enthalpies);
        var entropy =
            PaddedColumns.Dot(growth, entropies) - PaddedColumns.Dot(growth, gas.Entropy) + origin.GasMoles * chamber.Pressure;
        foreach (var phase in Phases.Present)
        {
            var (change, mole) = (origin.ChangeOf(phase, disturbance.Unknowns), Mole(phase));
            var warming = Phases.Amounts[phase] * Phases.HeatCapacity(phase) * chamber.Temperature;
            drop += change * mole.Drop + warming * origin.Temperature;
            entropy += change * mole.Entropy - warming;
        }

        return new(0, -entropy / heatCapacity, chamber.GasMoles, (drop + Temperature * entropy) / (2 * Drop));
    }

    public override void Forget()
    {
    }

    /// <summary>For a mole of a phase: the fall of H/R and the gain of S/R since it froze, and Cp/R.</summary>
    private (double Drop, double Entropy, double Heat) Mole(int phase)
    {
        var (gas, before, now) = (Phases.Gas, origin.Temperature, Temperature);
        if (phase == 0)
        {
            return (
                before * gas.Means[^1] - now * PaddedColumns.Dot(gas.Fractions, enthalpies),
                PaddedColumns.Dot(gas.Fractions, entropies) - PaddedColumns.Dot(gas.Fractions, gas.Entropy) - LogPressure
                    + origin.LogPressure,
                PaddedColumns.Dot(gas.Fractions, heatCapacities));
        }

        Fit hot = Fit.At(Phases.Product(phase).Fits, before), cool = Fit.At(Phases.Product(phase).Fits, now);
        return (before * hot.Enthalpy(before) - now * cool.Enthalpy(now), cool.Entropy(now) - hot.Entropy(before),
            cool.HeatCapacity(now));
    }
}
