using Leeway.Aerospace.Rocket.Chemistry;
using Leeway.Aerospace.Rocket.Nozzle;
using Leeway.Aerospace.Rocket.Thermo;

namespace Leeway.Aerospace.Rocket.Transport;

/// <summary>The transport properties of a gas mixture, by the mixing rules of CEA.</summary>
internal static class GasTransport
{
    /// <summary>Rarer species are left out. The work grows as the cube of the count of the others.</summary>
    private const double Rarest = 1e-11;

    /// <summary>A*, the ratio of the collision integrals for viscosity and for diffusion. CEA takes it for every pair.</summary>
    private const double CollisionRatio = 1.1;

    public static TransportProperties Of(Equilibrium state) => Of(state, state.Temperature, isFrozen: false);

    public static TransportProperties Of(NozzleFlow flow) => Of(flow.Composition, flow.Temperature, flow is FrozenFlow);

    private static TransportProperties Of(Equilibrium state, double temperature, bool isFrozen)
    {
        var gases = Components(state, temperature);
        var collisions = new Collisions(gases, temperature);
        var (viscosity, conductivity) = Mix(gases, collisions);
        var perKilogram = Fit.GasConstant / gases.Sum(gas => gas.Fraction * gas.MolarMass);
        var heatCapacity = perKilogram * gases.Sum(gas => gas.Fraction * gas.HeatCapacity);
        var reactions = isFrozen ? null : new Reactions(gases);
        return new()
        {
            Viscosity = viscosity,
            FrozenHeatCapacity = heatCapacity,
            FrozenConductivity = conductivity,
            HeatCapacity = heatCapacity + perKilogram * (reactions?.Heat((_, _) => 1) ?? 0),
            Conductivity = conductivity + Fit.GasConstant * (reactions?.Heat(Resistance) ?? 0),
        };

        // RT / (P D), for the pair's coefficient of diffusion D.
        double Resistance(int i, int j) => 5 * gases[i].MolarMass * gases[j].MolarMass
            / (3 * CollisionRatio * collisions.Viscosity[i, j] * (gases[i].MolarMass + gases[j].MolarMass));
    }

    private static Component[] Components(Equilibrium state, double temperature)
    {
        var gases = new List<Component>();
        foreach (var (j, gas) in state.Inventory.Gases.Products.Index())
        {
            if (state.Phases.Gas.Fractions.Numbers()[j] is > Rarest and var fraction)
            {
                var fit = gas.FitAt(temperature);
                gases.Add(new(
                    gas.NameAt(temperature), gas.MolarMass, gas.Charge, gas.Atoms, fraction,
                    fit.HeatCapacity(temperature), fit.Enthalpy(temperature)));
            }
        }

        return [.. gases];
    }

    /// <summary>Sutherland's form of sum for the viscosity, and for the frozen conductivity with Brokaw's weights.</summary>
    private static (double Viscosity, double Conductivity) Mix(Component[] gases, Collisions collisions)
    {
        var (viscosity, conductivity) = (0.0, 0.0);
        foreach (var (i, gas) in gases.Index())
        {
            var (momentum, heat) = (0.0, 0.0);
            for (var j = 0; j < gases.Length; j++)
            {
                var (own, other) = (gas.MolarMass, gases[j].MolarMass);
                var ratio = collisions.Viscosity[i, i] / collisions.Viscosity[i, j];
                var weight = gases[j].Fraction * ratio * 2 * other / (own + other);
                momentum += weight;
                heat += weight * (1 + 2.41 * (own - other) * (own - 0.142 * other) / ((own + other) * (own + other)));
            }

            viscosity += gas.Fraction * collisions.Viscosity[i, i] / momentum;
            conductivity += gas.Fraction * collisions.Conductivity[i] / heat;
        }

        return (viscosity, conductivity);
    }
}
