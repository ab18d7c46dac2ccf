using Leeway.Aerospace.Rocket.Chemistry;
using Leeway.Aerospace.Rocket.Thermo;
using static System.FormattableString;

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
    private readonly Exit plainExit;
    private readonly Freezing? freezing;
    private bool isWarm;

    public Motor(ElementInventory inventory, Expansion expansion, NozzleEnd end)
        : this(inventory, new() { Expansion = expansion, End = end })
    {
    }

    public Motor(ElementInventory inventory, RocketOptions options)
    {
        (Chamber, end, Options) = (new(inventory), options.End, options);
        var isFrozen = options is { Expansion: Expansion.Frozen, FreezesLater: false };
        NozzleFlow NewFlow() => isFrozen ? new FrozenFlow(Chamber, Chamber) : new ShiftingFlow(Chamber);
        (Throat, Disturbance) = (new(NewFlow), new(Chamber));
        Exit = plainExit = new(NewFlow());
        freezing = options.FreezesLater ? new(Chamber) : null;
        Combustor = options.HasCombustor ? new(Chamber, Throat) : null;
        Subsonic = options.SubsonicAreaRatio is null ? null : new(NewFlow());
    }

    /// <summary>Their numbers may change from one firing to the next, but not which of them are given.</summary>
    public RocketOptions Options { get; set; }

    /// <summary>The products at rest, from which the nozzle is fed.</summary>
    public Equilibrium Chamber { get; }

    /// <summary>The products at the stated chamber pressure: the same, unless the combustor's area is finite.</summary>
    public Equilibrium Injector => Combustor?.Injector ?? Chamber;

    public Combustor? Combustor { get; }

    public Subsonic? Subsonic { get; }

    public Throat Throat { get; }

    public Exit Exit { get; private set; }

    /// <summary>Whether <see cref="Respond"/> holds for the last firing.</summary>
    public bool CanRespond => Combustor is null && Exit == plainExit;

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
        plainExit.Forget();
        freezing?.Forget();
        Combustor?.Forget();
        Subsonic?.Flow.Forget();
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
        var (logPressure, assigned) = (Math.Log(chamberPressure / Bar), new AssignedState(enthalpy / Fit.GasConstant, false));
        var failure = Combustor is null ? Burn(logPressure, assigned) : Combustor.Burn(logPressure, assigned, Options);
        return failure ?? ReachSubsonic() ?? Expand(exit);
    }

    private string? Burn(double logPressure, AssignedState enthalpy)
    {
        Chamber.Solve(logPressure, enthalpy);
        return Chamber.Fault() is { } inChamber ? $"in the chamber, {inChamber}"
            : Throat.Find() is { } atThroat ? $"at the throat, {atThroat}"
            : null;
    }

    private string? ReachSubsonic() => Options.SubsonicAreaRatio is not { } ratio ? null
        : ratio > Combustor?.ContractionRatio
            ? Invariant($"subsonic_area_ratio must be at most the combustor's {Combustor.ContractionRatio:G6}, but is {ratio:G6}")
        : Subsonic!.ReachArea(Throat.Flow, ratio) is { } fault ? $"at the subsonic station, {fault}"
        : null;

    private string? Expand(double exit)
    {
        var (toPressure, logPressure) = (end == NozzleEnd.Pressure, Math.Log(exit / Bar));
        if (toPressure && Combustor is { End.LogPressure: var most } && logPressure > most)
        {
            return Invariant($"exit_pressure must be at most the {MotorOutputs.Pascals(most):G6} Pa at the combustor's end");
        }

        (Exit, var from, var areaRatio) = (plainExit, Throat.Flow, exit);
        if (freezing is not null && !Freezing.IsTooLate(Options, exit))
        {
            if (freezing.Reach(Throat, Options) is { } fault)
            {
                return $"where the flow freezes, {fault}";
            }

            var rest = exit * Math.Exp(freezing.Station.LogFlux - Throat.Flow.LogFlux);
            if (toPressure ? logPressure < freezing.Station.LogPressure : rest > 1)
            {
                (Exit, from, areaRatio) = (freezing.Exit, freezing.Station, rest);
            }
        }

        var atExit = toPressure ? Exit.ReachPressure(logPressure) : Exit.ReachArea(from, areaRatio);
        return atExit is null ? null : $"at the exit, {atExit}";
    }
}
