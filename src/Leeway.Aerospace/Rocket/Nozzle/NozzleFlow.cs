using Leeway.Aerospace.Rocket.Chemistry;
using Leeway.Aerospace.Rocket.Thermo;

namespace Leeway.Aerospace.Rocket.Nozzle;

/// <summary>How a station responds to a <see cref="Disturbance"/>: the changes of logarithms.</summary>
internal readonly record struct StationResponse(double Pressure, double Temperature, double GasMoles, double Speed)
{
    /// <summary>Of the mass flow through unit area.</summary>
    public double Flux => Speed + Pressure - Temperature - GasMoles;

    public StationResponse Plus(double factor, StationResponse other) => new(
        Pressure + factor * other.Pressure, Temperature + factor * other.Temperature,
        GasMoles + factor * other.GasMoles, Speed + factor * other.Speed);
}

/// <summary>
/// The chamber's products, expanded at constant entropy to some pressure. Condensed phases take up no room, and keep the
/// gas's speed and temperature (RP-1311, section 6.1).
/// </summary>
internal abstract class NozzleFlow(Equilibrium chamber)
{
    /// <summary>In ln P: far enough from a change of phases to be clearly on one side of it.</summary>
    public const double Aside = 2e-8;

    public Equilibrium Chamber => chamber;

    /// <summary>The equilibrium that has this station's composition.</summary>
    public abstract Equilibrium Composition { get; }

    /// <summary>The logarithm of the pressure in bar.</summary>
    public double LogPressure { get; protected set; }

    public double Temperature { get; protected set; }

    /// <summary>d ln P / d ln density along the nozzle.</summary>
    public double Gamma { get; protected set; }

    /// <summary>d ln T / d ln P along the nozzle.</summary>
    public double Cooling { get; protected set; }

    /// <summary>In m/s.</summary>
    public double Speed => Math.Sqrt(2 * Fit.GasConstant * Drop);

    /// <summary>The squared speed over pressure times volume, which is gamma times the squared Mach number.</summary>
    public double Momentum => 2 * Drop / (Composition.GasMoles * Temperature);

    public double Mach => Math.Sqrt(Momentum / Gamma);

    /// <summary>The logarithm of the mass flow through unit area, in units of 1e5 kg/(m² s).</summary>
    public double LogFlux => LogPressure + Math.Log(Momentum / Speed);

    /// <summary>The response to a rise in ln P along the nozzle.</summary>
    public StationResponse Slope => new(1, Cooling, 1 - Cooling - 1 / Gamma, -1 / Momentum);

    /// <summary>The same as <see cref="Momentum"/>, for a state that is about to be reached.</summary>
    public double MomentumAt(in PredictedState predicted) =>
        2 * (chamber.Enthalpy - predicted.Enthalpy) / (predicted.GasMoles * predicted.Temperature);

    /// <summary>The same as <see cref="LogFlux"/>, for a state that is about to be reached.</summary>
    public double LogFluxAt(in PredictedState predicted) =>
        predicted.LogPressure + Math.Log(
            MomentumAt(predicted) / Math.Sqrt(2 * Fit.GasConstant * (chamber.Enthalpy - predicted.Enthalpy)));

    /// <summary>The fall in H/R from the chamber.</summary>
    protected double Drop { get; set; }

    /// <summary>False if there is no state there to carry on from.</summary>
    /// <param name="logPressure">Where to go.</param>
    /// <param name="pressureSearch">It may lead to another pressure instead.</param>
    public abstract bool MoveTo(double logPressure, IPressureSearch? pressureSearch = null);

    /// <summary>Why the state cannot be used, or null if it can.</summary>
    public abstract string? Fault();

    /// <summary>The response at a fixed pressure.</summary>
    public abstract StationResponse Respond(Disturbance disturbance);

    /// <summary>Drops the state, so that the next move starts from the chamber.</summary>
    public abstract void Forget();
}
