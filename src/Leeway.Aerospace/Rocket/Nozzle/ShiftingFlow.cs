using Leeway.Aerospace.Rocket.Chemistry;

namespace Leeway.Aerospace.Rocket.Nozzle;

/// <summary>A flow that stays in equilibrium as it expands.</summary>
internal sealed class ShiftingFlow(Equilibrium chamber) : NozzleFlow(chamber)
{
    /// <summary>In ln P. Over a shorter fall, the integral of v dP is more exact than the difference of two enthalpies.</summary>
    private const double ShortFall = 1e-3;

    private readonly Equilibrium state = new(chamber.Inventory);

    public override Equilibrium Composition => state;

    public override bool MoveTo(double logPressure, IPressureSearch? pressureSearch = null)
    {
        var isSolved = state.Solve(logPressure, new(Chamber.Entropy, IsEntropy: true, pressureSearch), Chamber);
        (LogPressure, Temperature, Gamma, Cooling) = (state.LogPressure, state.Temperature, state.Gamma, state.Cooling);
        Drop = Chamber.LogPressure - LogPressure is < ShortFall and var fall
            ? fall * (Chamber.GasMoles * Chamber.Temperature + state.GasMoles * Temperature) / 2
            : Chamber.Enthalpy - state.Enthalpy;
        return isSolved;
    }

    public override string? Fault() => state.Fault();

    public override StationResponse Respond(Disturbance disturbance)
    {
        var enthalpy = Temperature * (disturbance.Entropy + state.Worth(disturbance.Elements));
        Span<double> unknowns = stackalloc double[state.Unknowns];
        state.Respond(disturbance.Elements, enthalpy, 0, unknowns);
        return new(
            0, unknowns[disturbance.Elements.Length], state.ChangeOf(0, unknowns) / state.GasMoles,
            (disturbance.Enthalpy - enthalpy) / (2 * Drop));
    }

    public override void Forget() => state.Forget();
}
