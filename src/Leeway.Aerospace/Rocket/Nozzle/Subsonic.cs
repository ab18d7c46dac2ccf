using Leeway.Aerospace.Rocket.Thermo;

namespace Leeway.Aerospace.Rocket.Nozzle;

/// <summary>Expands a flow to an area ratio before the throat.</summary>
internal sealed class Subsonic(NozzleFlow flow)
{
    /// <summary>At this area ratio the pressure has fallen by 2e-7 of itself. A smaller fall is lost in rounding.</summary>
    public const double Widest = 1000;

    /// <summary>In the logarithm of the area.</summary>
    private const double Tolerance = 1e-11;

    /// <summary>What is accepted once rounding stops the progress, as it does where the pressure has hardly fallen.</summary>
    private const double LooseTolerance = 1e-6;

    private const int MostSteps = 80;

    public NozzleFlow Flow => flow;

    /// <summary>
    /// Newton's method on the logarithm of the fall in ln P, in which the flux of a slow flow is a straight line. Returns why
    /// that area ratio cannot be reached, or null.
    /// </summary>
    public string? ReachArea(NozzleFlow throat, double areaRatio)
    {
        var (chamber, wanted) = (flow.Chamber, throat.LogFlux - Math.Log(areaRatio));
        var (low, high) = (double.NegativeInfinity, Math.Log(chamber.LogPressure - throat.LogPressure));

        // Bernoulli's fall, for a fluid of the chamber's density, is always too small.
        var work = Fit.GasConstant * chamber.GasMoles * chamber.Temperature;
        var bernoulli = 2 * (wanted - chamber.LogPressure) + Math.Log(work / 2);
        var (at, last) = (areaRatio > 1 ? Math.Min(bernoulli, high) : high, double.PositiveInfinity);
        string? obstacle = null;
        for (var steps = 0; steps < MostSteps && flow.MoveTo(chamber.LogPressure - Math.Exp(at)); steps++)
        {
            var shortfall = wanted - flow.LogFlux;
            if (Math.Abs(shortfall) < (Math.Abs(shortfall) > last / 2 || areaRatio == 1 ? LooseTolerance : Tolerance))
            {
                return flow.Fault();
            }

            obstacle = flow.Fault() ?? obstacle;
            (low, high, last) = shortfall > 0 ? (at, high, shortfall) : (low, at, -shortfall);
            var next = at - shortfall / (flow.Slope.Flux * Math.Exp(at));
            at = next >= low && next <= high ? next : Math.Max((low + high) / 2, high - 1);
        }

        return flow.Fault() ?? obstacle ?? "the search for the area ratio did not converge";
    }
}
