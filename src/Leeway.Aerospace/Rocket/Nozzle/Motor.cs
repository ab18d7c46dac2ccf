using Leeway.Aerospace.Rocket.Chemistry;
using Leeway.Aerospace.Rocket.Thermo;

namespace Leeway.Aerospace.Rocket.Nozzle;

/// <summary>
/// Chamber, throat and exit for one set of elements. Each station keeps its last solution as the start of the next, so a
/// motor serves one thread at a time.
/// </summary>
internal sealed class Motor
{
    /// <summary>In m/s².</summary>
    public const double StandardGravity = 9.80665;

    /// <summary>In Pa: the pressure for which the entropies are given.</summary>
    public const double Bar = 1e5;

    private readonly NozzleEnd end;
    private bool isWarm;

    public Motor(ElementInventory inventory, Expansion expansion, NozzleEnd end)
    {
        (Chamber, this.end) = (new(inventory), end);
        NozzleFlow NewFlow() => expansion == Expansion.Frozen ? new FrozenFlow(Chamber) : new ShiftingFlow(Chamber);
        (Throat, Exit, Disturbance) = (new(NewFlow), new(NewFlow()), new(Chamber));
    }

    public Equilibrium Chamber { get; }

    public Throat Throat { get; }

    public Exit Exit { get; }

    public Disturbance Disturbance { get; }

    /// <summary>In s.</summary>
    public double Isp => Exit.Flow.Speed / StandardGravity;

    /// <summary>In s.</summary>
    public double VacuumIsp => Isp * (1 + 1 / Exit.Flow.Momentum);

    /// <summary>In m/s.</summary>
    public double CharacteristicVelocity => Math.Exp(Chamber.LogPressure - Throat.Flow.LogFlux);

    public double AreaRatio => Math.Exp(Throat.Flow.LogFlux - Exit.Flow.LogFlux);

    /// <summary>Burns the propellant and expands it. Returns the reason for a failure, or null.</summary>
    /// <param name="enthalpy">In J/kg.</param>
    /// <param name="chamberPressure">In Pa.</param>
    /// <param name="exit">The area ratio, or the exit pressure in Pa.</param>
    public string? Fire(double enthalpy, double chamberPressure, double exit)
    {
        Chamber.Inventory.Measure();
        var failure = Attempt(enthalpy, chamberPressure, exit);
        if (failure is not null && isWarm)
        {
            Forget();
            failure = Attempt(enthalpy, chamberPressure, exit);
        }

        isWarm = true;
        if (failure is not null)
        {
            Forget();
        }

        return failure;
    }

    /// <summary>Makes the next firing a cold start.</summary>
    public void Forget()
    {
        isWarm = false;
        Chamber.Forget();
        Throat.Forget();
        Exit.Forget();
    }

    /// <summary>The response of the throat's flux and of the exit to the <see cref="Disturbance"/>.</summary>
    /// <param name="logEnd">The change in the logarithm of the area ratio or exit pressure.</param>
    public (double ThroatFlux, StationResponse Exit) Respond(double logEnd)
    {
        var (flux, held, slope) = (Throat.RespondInFlux(Disturbance), Exit.Flow.Respond(Disturbance), Exit.Flow.Slope);
        return (flux, held.Plus(end == NozzleEnd.Pressure ? logEnd : (flux - logEnd - held.Flux) / slope.Flux, slope));
    }

    private string? Attempt(double enthalpy, double chamberPressure, double exit)
    {
        Chamber.Solve(Math.Log(chamberPressure / Bar), new(enthalpy / Fit.GasConstant, IsEntropy: false));
        if (Chamber.Fault() is { } inChamber)
        {
            return $"in the chamber, {inChamber}";
        }

        if (Throat.Find() is { } atThroat)
        {
            return $"at the throat, {atThroat}";
        }

        var atExit = end == NozzleEnd.Pressure ? Exit.ReachPressure(Math.Log(exit / Bar)) : Exit.ReachArea(Throat.Flow, exit);
        return atExit is null ? null : $"at the exit, {atExit}";
    }
}
