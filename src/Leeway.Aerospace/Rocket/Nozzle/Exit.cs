using Leeway.Aerospace.Rocket.Chemistry;

namespace Leeway.Aerospace.Rocket.Nozzle;

/// <summary>Expands a flow to a pressure, or to an area ratio beyond the throat.</summary>
internal sealed class Exit(NozzleFlow flow) : IPressureSearch
{
    /// <summary>In the logarithm of the area. It leaves under 1e-7 s in the impulse.</summary>
    private const double Tolerance = 1e-10;

    /// <summary>What is accepted when the noise of a fit lets the bracket close first.</summary>
    private const double LooseTolerance = 1e-6;

    /// <summary>In ln P. It keeps the next state within easy reach of the last.</summary>
    private const double LongestStep = 4;

    /// <summary>d ln flux / d ln P. With less, a step by that slope might cross the throat.</summary>
    private const double Supersonic = 0.3;

    private const int MostSteps = 80;

    /// <summary>The logarithm of the last solution's pressure over the throat's; NaN if there is none.</summary>
    private double lastFall = double.NaN;

    /// <summary>The logarithm of the flux that is sought.</summary>
    private double wantedFlux;

    public NozzleFlow Flow => flow;

    /// <summary>Whether the area ratio was met within a jump: see <see cref="Straddle"/>.</summary>
    public bool IsAtJump { get; private set; }

    /// <summary>Returns why that pressure cannot be reached, or null.</summary>
    public string? ReachPressure(double logPressure)
    {
        flow.MoveTo(logPressure);
        return flow.Fault() ?? (flow.Speed > 0 ? null : "the pressure is too close to the chamber's to give any speed");
    }

    /// <summary>Returns why that area ratio cannot be reached, or null.</summary>
    /// <param name="throat">The throat, or a later station from which the flow goes on.</param>
    /// <param name="areaRatio">Over the area there.</param>
    public string? ReachArea(NozzleFlow throat, double areaRatio)
    {
        var (logArea, low, high) = (Math.Log(areaRatio), double.NegativeInfinity, throat.LogPressure);

        // The area grows as the square of the fall in ln P near the throat, and nearly in proportion far from it.
        var at = high + (lastFall < 0 && logArea > 0 ? lastFall : -Math.Sqrt(2 * logArea) - logArea);
        string? obstacle = null;
        IsAtJump = false;
        wantedFlux = throat.LogFlux - logArea;
        for (var steps = 0; steps < MostSteps; steps++)
        {
            var excess = flow.MoveTo(at, steps == 0 ? this : null) ? wantedFlux - flow.LogFlux : double.NaN;
            at = flow.LogPressure;
            var isClosed = high - low < Tolerance || Math.Abs(excess / flow.Slope.Flux) < Tolerance / 100;
            if (Math.Abs(excess) < (isClosed ? LooseTolerance : Tolerance))
            {
                lastFall = at - throat.LogPressure;
                return flow.Fault();
            }

            obstacle = flow.Fault() ?? obstacle;
            if (isClosed && Straddle(at))
            {
                return null;
            }

            if (isClosed || (excess < 0 && flow.Temperature < Equilibrium.Coldest))
            {
                break;
            }

            (low, high) = excess < 0 ? (low, at) : (at, high);
            var next = at + Math.Max(excess / flow.Slope.Flux, -LongestStep);
            at = next > low && next < high ? next : Math.Max((low + high) / 2, high - LongestStep);
        }

        return obstacle ?? "the search for the area ratio did not converge";
    }

    public double Shift(in PredictedState predicted)
    {
        var slope = 1 / predicted.Gamma - 1 / flow.MomentumAt(predicted);
        return slope > Supersonic ? Math.Clamp((wantedFlux - flow.LogFluxAt(predicted)) / slope, -1, slope / 2) : double.NaN;
    }

    public void Forget()
    {
        flow.Forget();
        lastFall = double.NaN;
    }

    /// <summary>
    /// At a triple point, or its like with more elements, one set of phases turns into another at a single pressure and
    /// temperature. The area jumps there, and any area within the jump belongs to a blend of the two sides.
    /// </summary>
    private bool Straddle(double at)
    {
        if (!flow.MoveTo(at + NozzleFlow.Aside) || flow.Fault() is not null)
        {
            return false;
        }

        var (temperature, amounts) = (flow.Temperature, flow.Composition.Phases.Amounts.ToArray());
        if (!flow.MoveTo(at - NozzleFlow.Aside) || flow.Fault() is not null
            || Math.Abs(flow.Temperature / temperature - 1) > LooseTolerance)
        {
            return false;
        }

        var gasMoles = flow.Composition.GasMoles;
        var share = gasMoles * (Math.Exp(flow.LogFlux - wantedFlux) - 1) / (amounts[0] - gasMoles);
        if (IsAtJump = share is >= 0 and <= 1)
        {
            flow.Composition.Phases.MoveTowards(amounts, share);
        }

        return IsAtJump;
    }
}
