using Leeway.Aerospace.Rocket.Chemistry;

namespace Leeway.Aerospace.Rocket.Nozzle;

/// <summary>
/// Finds the pressure at which the mass flow through unit area is greatest. That is usually where the flow is sonic. But the
/// speed of sound jumps where a phase appears or runs out, so the peak may be a corner, and there may be two peaks.
/// Near any change of phases the search is made from both sides, so its start cannot change which peak is found.
/// </summary>
internal sealed class Throat(Func<NozzleFlow> newFlow) : IPressureSearch
{
    /// <summary>In ln P. The flux is flat at a sonic throat, so it is then exact to rounding.</summary>
    private const double SonicTolerance = 1e-7;

    /// <summary>In ln P, at a corner.</summary>
    private const double Tolerance = 2e-9;

    /// <summary>In ln P. If a phase runs out this soon after a peak, a higher peak may follow.</summary>
    private const double Nearby = 0.3;

    /// <summary>A greater loss in ln flux is neither noise nor the curve of a smooth peak.</summary>
    private const double Jump = 1e-6;

    /// <summary>
    /// Pressure ratios that flank the peaks. They are sonic for gamma of 0.1, as in a froth of melt, and of 5/3.
    /// </summary>
    private const double HighRatio = 0.92, LowRatio = 0.48;

    /// <summary>A smaller d ln T / d ln P is a plateau.</summary>
    private const double Level = 1e-6;

    /// <summary>In ln P. Stepping over a shorter one loses under 2e-5 of the flux.</summary>
    private const double ShortestPlateau = 1e-4;

    private const int MostSteps = 120;

    private NozzleFlow? before, after;
    private bool isCorner;

    /// <summary>In ln P: how far the last throat lay from that of a perfect gas.</summary>
    private double offset;

    public NozzleFlow Flow { get; } = newFlow();

    /// <summary>
    /// The throat's ln P after one more Newton step. The flux does not need it, but a composition that is frozen there does.
    /// </summary>
    public double RefinedLogPressure =>
        Flow.LogPressure + (isCorner ? 0 : (Flow.Momentum - Flow.Gamma) / (2 + Flow.Momentum * (1 - 1 / Flow.Gamma)));

    /// <summary>Returns why there is no throat, or null.</summary>
    public string? Find()
    {
        var chamber = Flow.Chamber;
        var gamma = Flow.Composition == chamber ? 1 / (1 - 1 / chamber.Phases.Gas.HeatCapacity) : chamber.Gamma;
        var sonic = Math.Abs(gamma - 1) < Level ? -0.5 : gamma / (1 - gamma) * Math.Log((gamma + 1) / 2);
        var isFound = Climb(chamber.LogPressure + sonic + offset, this);
        if (!isFound || isCorner || Flow.Cooling < Level || !IsSettled())
        {
            isFound = Climb(chamber.LogPressure + Math.Log(HighRatio), isWary: true);
            var (first, flux, wasCorner) = (Flow.LogPressure, isFound ? Flow.LogFlux : double.NegativeInfinity, isCorner);
            if (Climb(chamber.LogPressure + Math.Log(LowRatio)) && Flow.LogFlux >= flux)
            {
                isFound = true;
            }
            else if (isFound)
            {
                (isFound, isCorner) = (Flow.MoveTo(first), wasCorner);
            }
        }

        offset = Flow.LogPressure - chamber.LogPressure - sonic;
        if (isFound && isCorner)
        {
            (before, after) = (before ?? newFlow(), after ?? newFlow());
            isFound = before.MoveTo(Flow.LogPressure + NozzleFlow.Aside) && after.MoveTo(Flow.LogPressure - NozzleFlow.Aside);
            if (isFound && (before.Fault() ?? after.Fault()) is { } fault)
            {
                return fault;
            }
        }

        return Flow.Fault() ?? (isFound ? null : "the search for the greatest mass flux did not converge");
    }

    /// <summary>The change in the logarithm of the greatest flux; NaN on the brink of a jump.</summary>
    public double RespondInFlux(Disturbance disturbance)
    {
        if (!isCorner)
        {
            return Flow.Respond(disturbance).Flux;
        }

        // A corner moves so that its two sides still meet.
        var (falling, rising) = (before!.Slope.Flux, after!.Slope.Flux);
        return before.LogFlux - after.LogFlux > Jump
            ? double.NaN
            : (rising * before.Respond(disturbance).Flux - falling * after.Respond(disturbance).Flux) / (rising - falling);
    }

    public double Shift(in PredictedState predicted) =>
        Flow.MomentumAt(predicted) is > 0 and var momentum
            ? Math.Clamp((momentum - predicted.Gamma) / (2 + momentum * (1 - 1 / predicted.Gamma)), -Nearby / 2, Nearby / 2)
            : double.NaN;

    public void Forget()
    {
        offset = 0;
        Flow.Forget();
        before?.Forget();
        after?.Forget();
    }

    /// <summary>Whether the phases are the chamber's, and will last a while.</summary>
    private bool IsSettled() => Flow.Composition is var here
        && (here == Flow.Chamber || (here.Phases.Signature == Flow.Chamber.Phases.Signature && here.Endurance > Nearby));

    /// <summary>Newton's method on the Mach number, within a bracket.</summary>
    /// <param name="logPressure">Where to start.</param>
    /// <param name="pressureSearch">A short cut for the first move.</param>
    /// <param name="isWary">Whether to close in on each change of phases before passing it, lest a peak be stepped over.</param>
    private bool Climb(double logPressure, IPressureSearch? pressureSearch = null, bool isWary = false)
    {
        Probe low = new(double.NegativeInfinity, 0, 0, 0, 0), high = new(Flow.Chamber.LogPressure, double.NaN, 0, 0, 0), last =
            high;
        var fence = double.NegativeInfinity;
        for (var steps = 0; steps < MostSteps && Flow.MoveTo(logPressure, steps == 0 ? pressureSearch : null); steps++)
        {
            var here = new Probe(Flow.LogPressure, Flow.LogFlux, Flow.Slope.Flux, Flow.Gamma, Flow.Composition.Phases.Signature);
            if (isWary && !double.IsNaN(high.Flux) && here.Phases != high.Phases && high.At - here.At > ShortestPlateau)
            {
                (fence, logPressure) = (here.At, (here.At + high.At) / 2);
                continue;
            }

            // Subsonic flow that has lost flux is past a peak too: that of a plateau, or the jump at a triple point.
            var hasLost = here.Flux < high.Flux - Jump;
            (low, high) = here.Slope > 0 || hasLost ? (here, high) : (low, here);
            var (miss, rate) = (Flow.Momentum - here.Gamma, 2 + Flow.Momentum * (1 - 1 / here.Gamma));
            isCorner = hasLost || !(Math.Abs(miss / rate) < SonicTolerance);
            if (!isCorner || high.At - low.At < Tolerance)
            {
                return !hasLost || Flow.MoveTo(high.At + NozzleFlow.Aside / 2);
            }

            var next = here.At + Math.Clamp(miss / (rate + Drift(last, here, rate)), -Nearby, Nearby);
            next = next > low.At && next < high.At && !(hasLost && Math.Abs(miss / rate) < ShortestPlateau)
                ? next
                : Crossing(low, high);
            (last, logPressure) = (here, high.At - fence > ShortestPlateau ? Math.Max(next, (fence + high.At) / 2) : next);
        }

        return false;
    }

    /// <summary>d gamma / d ln P from two points; 0 if a jump seems to lie between them.</summary>
    private static double Drift(Probe last, Probe here, double rate) =>
        (here.Gamma - last.Gamma) / (here.At - last.At) is var drift && here.Phases == last.Phases && drift > -rate
            ? drift
            : 0;

    /// <summary>
    /// Where the flux's tangents at the ends of a bracket meet, which homes in on a corner; or else the middle.
    /// </summary>
    private static double Crossing(Probe low, Probe high)
    {
        var at = low.At + (high.Flux - low.Flux - high.Slope * (high.At - low.At)) / (low.Slope - high.Slope);
        return at > low.At && at < high.At
            ? Math.Min(Math.Max(at, low.At + Tolerance / 2), high.At - Tolerance / 2)
            : (low.At + high.At) / 2;
    }

    private readonly record struct Probe(double At, double Flux, double Slope, double Gamma, ulong Phases);
}
