using Leeway.Aerospace.Rocket.Chemistry;
using static System.FormattableString;

namespace Leeway.Aerospace.Rocket.Nozzle;

/// <summary>
/// A combustor of finite, constant area, as in RP-1311. Burning speeds the flow up, so pressure is lost along it: the injector's
/// pressure is the pressure at its end plus the flux of momentum there. The nozzle is fed as if from a chamber at rest at the
/// stagnation pressure of that end.
/// </summary>
/// <param name="chamber">That chamber.</param>
/// <param name="throat">Its throat.</param>
internal sealed class Combustor(Equilibrium chamber, Throat throat)
{
    /// <summary>In the logarithm of the injector's pressure.</summary>
    private const double Tolerance = 1e-10;

    /// <summary>What is accepted once the noise of the stations stops the progress.</summary>
    private const double LooseTolerance = 1e-6;

    private const int MostSteps = 30;

    private readonly Subsonic end = new(new ShiftingFlow(chamber));

    /// <summary>The products at rest at the injector's pressure.</summary>
    public Equilibrium Injector { get; } = new(chamber.Inventory);

    public NozzleFlow End => end.Flow;

    /// <summary>The combustor's area over the throat's.</summary>
    public double ContractionRatio { get; private set; }

    /// <summary>Solves the injector, the chamber, the throat and the combustor's end. Returns why it cannot, or null.</summary>
    /// <param name="logPressure">Of the injector's pressure in bar.</param>
    /// <param name="enthalpy">That of the ingredients.</param>
    /// <param name="options">They have the contraction ratio or the mass flux.</param>
    public string? Burn(double logPressure, AssignedState enthalpy, RocketOptions options)
    {
        Injector.Solve(logPressure, enthalpy);
        if (Injector.Fault() is { } atInjector)
        {
            return $"in the chamber, {atInjector}";
        }

        // From the injector's pressure the steps all go down, so they pass the choking pressure only if there is no answer.
        var (stagnation, last) = (logPressure, double.PositiveInfinity);
        for (var steps = 0; steps < MostSteps; steps++)
        {
            if (Feed(stagnation, enthalpy, options) is { } failure)
            {
                return failure;
            }

            var excess = End.LogPressure + Math.Log(1 + End.Momentum) - logPressure;
            if (Math.Abs(excess) < (Math.Abs(excess) > last / 2 ? LooseTolerance : Tolerance))
            {
                return null;
            }

            // At one area ratio all pressures scale together. At one flux the sum rises by the end's pressure for a unit of ln P.
            stagnation -= options.MassFlux is null ? excess : (1 - Math.Exp(-excess)) * (1 + End.Momentum);
            last = Math.Abs(excess);
        }

        return "in the combustor, the search for the stagnation pressure did not converge";
    }

    public void Forget()
    {
        Injector.Forget();
        End.Forget();
    }

    private string? Feed(double logPressure, AssignedState enthalpy, RocketOptions options)
    {
        chamber.Solve(logPressure, enthalpy, Injector);
        if (chamber.Fault() is { } inChamber)
        {
            return $"in the chamber, {inChamber}";
        }

        if (throat.Find() is { } atThroat)
        {
            return $"at the throat, {atThroat}";
        }

        ContractionRatio = options.ContractionRatio ?? Motor.Bar * Math.Exp(throat.Flow.LogFlux) / options.MassFlux!.Value;
        return ContractionRatio < 1 ? Invariant($"a mass_flux of {options.MassFlux:G6} kg/(m2 s) would choke the combustor")
            : ContractionRatio > Subsonic.Widest
                ? Invariant($"a mass_flux of {options.MassFlux:G6} kg/(m2 s) means a contraction ratio above {Subsonic.Widest}")
            : end.ReachArea(throat.Flow, ContractionRatio) is { } atEnd ? $"at the combustor's end, {atEnd}"
            : null;
    }
}
