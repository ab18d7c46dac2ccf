using Leeway.Aerospace.Rocket;
using Leeway.Aerospace.Rocket.Chemistry;
using Leeway.Aerospace.Rocket.Nozzle;
using Leeway.Aerospace.Rocket.Thermo;

namespace Leeway.Aerospace.Nuclear;

/// <summary>Liquid hydrogen, heated to a temperature and expanded in equilibrium. It serves one thread at a time.</summary>
internal sealed class Hydrogen
{
    /// <summary>In ln T. The loose one is accepted at a joint of two fits.</summary>
    private const double Tolerance = 1e-10, LooseTolerance = 1e-6;

    /// <summary>Newton's method needs fewer than ten. Only the mismatch at a joint of two fits keeps it going.</summary>
    private const int MostSteps = 30;

    private readonly Ingredient liquid = ThermoData.Nasa.Ingredient("H2(L)");
    private readonly Motor motor = new(new ElementInventory(ThermoData.Nasa, ["H"]), Expansion.Equilibrium, NozzleEnd.AreaRatio);

    public Hydrogen() => motor.Chamber.Inventory.Amounts[0] = 2 / liquid.MolarMass;

    /// <summary>In J/(kg K), with no dissociation.</summary>
    public double GasConstant => Fit.GasConstant / liquid.MolarMass;

    /// <summary>In J/kg, from the liquid at its boiling point.</summary>
    public double Heat => motor.Chamber.Enthalpy * Fit.GasConstant - 1000 * liquid.Enthalpy / liquid.MolarMass;

    /// <summary>In m/s: the ideal thrust in a vacuum over the mass flow.</summary>
    public double ExhaustSpeed => motor.VacuumIsp * Motor.StandardGravity;

    /// <summary>In m/s.</summary>
    public double CharacteristicVelocity => motor.CharacteristicVelocity;

    /// <summary>Returns the reason for a failure, or null. It starts cold, so the same inputs give the same digits.</summary>
    public string? Expand(double temperature, double pressure, double areaRatio)
    {
        var chamber = motor.Chamber;
        motor.Forget();
        chamber.Inventory.Measure();

        // H/R, first as a diatomic gas would have it. Dissociation takes more, so this starts on the cool side.
        var enthalpy = 3.5 * (temperature - ThermoReader.RoomTemperature) / liquid.MolarMass;
        Span<double> perUnit = stackalloc double[chamber.Unknowns];
        for (var steps = 0; steps < MostSteps
            && chamber.Solve(Math.Log(pressure / Motor.Bar), new(enthalpy, IsEntropy: false)); steps++)
        {
            var shortfall = 1 - chamber.Temperature / temperature;
            if (Math.Abs(shortfall) < Tolerance)
            {
                break;
            }

            // The heat capacity peaks as the gas dissociates, so long steps would leap to and fro across the peak.
            chamber.Respond([], 1, 0, perUnit);
            var most = (enthalpy + 3.5 * ThermoReader.RoomTemperature / liquid.MolarMass) / 2;
            enthalpy += Math.Clamp(shortfall / perUnit[1], -most / 2, most);
        }

        return Math.Abs(chamber.Temperature / temperature - 1) < LooseTolerance
            ? motor.Fire(enthalpy * Fit.GasConstant, pressure, areaRatio)
            : "the heating of the hydrogen did not converge";
    }
}
