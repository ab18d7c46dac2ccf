using Leeway.Aerospace.Rocket.Chemistry;
using static System.FormattableString;

namespace Leeway.Aerospace.Rocket.Nozzle;

/// <summary>The station, at the throat or beyond it, where a flow in equilibrium freezes, and the frozen flow after it.</summary>
internal sealed class Freezing
{
    private readonly Exit station;

    public Freezing(Equilibrium chamber)
    {
        station = new(new ShiftingFlow(chamber));
        Exit = new(new FrozenFlow(chamber, station.Flow.Composition));
    }

    public NozzleFlow Station => station.Flow;

    public Exit Exit { get; }

    /// <summary>Whether the nozzle is known to end by the station, before anything is solved.</summary>
    public static bool IsTooLate(RocketOptions options, double exit) =>
        options.End == NozzleEnd.Pressure ? exit >= options.FreezePressure : exit <= AreaRatio(options);

    /// <summary>Returns why the station cannot be reached, or null.</summary>
    public string? Reach(Throat throat, RocketOptions options)
    {
        if (options.FreezePressure is not { } pressure)
        {
            return AreaRatio(options) is > 1 and var ratio
                ? station.ReachArea(throat.Flow, ratio)
                : station.ReachPressure(throat.RefinedLogPressure);
        }

        var most = MotorOutputs.Pascals(throat.Flow.LogPressure);
        return pressure > most
            ? Invariant($"freeze_pressure must be at most the throat's {most:G6} Pa, but is {pressure:G6}")
            : station.ReachPressure(Math.Log(pressure / Motor.Bar));
    }

    public void Forget()
    {
        station.Forget();
        Exit.Forget();
    }

    private static double? AreaRatio(RocketOptions options) =>
        options.Expansion == Expansion.FrozenAtThroat ? 1 : options.FreezeAreaRatio;
}
