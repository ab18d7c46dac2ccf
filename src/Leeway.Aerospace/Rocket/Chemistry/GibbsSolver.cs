using System.Runtime.CompilerServices;

namespace Leeway.Aerospace.Rocket.Chemistry;

/// <summary>What is fixed besides the pressure: H/R or S/R of a kilogram.</summary>
internal readonly record struct Goal(double Value, bool IsEntropy);

/// <summary>
/// Minimises Gibbs energy through its dual. In the element potentials and the temperature, equilibrium at a given enthalpy
/// or entropy is a convex problem with one constraint for each phase, that its affinity is at most 0, and the phases' amounts
/// are the multipliers. So each Newton step is a small quadratic program, which chooses the phases as it goes. A melting
/// plateau is just two constraints active at once, and the solution does not depend on the start.
/// </summary>
internal sealed class GibbsSolver
{
    /// <summary>Relative, on each balance. Rounding leaves about a hundredth of this.</summary>
    private const double Tolerance = 1e-11;

    /// <summary>
    /// Adjoining fits disagree slightly, and water's loses digits, so the tolerance can be out of reach.
    /// <see cref="Patience"/> steps with an error below this are then enough.
    /// </summary>
    private const double LooseTolerance = 1e-6;

    private const int Patience = 14;

    /// <summary>Several times what the hardest mixtures that converge have taken.</summary>
    private const int MostSteps = 300;

    /// <summary>Times the error, so that it fades and leaves Newton's rate.</summary>
    private const double Damping = 1e-4;

    /// <summary>The most that one step may raise and lower 1/T, as shares of it.</summary>
    private const double MostCooling = 0.6, MostHeating = 0.3;

    /// <summary>In K. Most elements are shared among several gases here, which Newton's method needs.</summary>
    private const double FirstTemperature = 3300;

    /// <summary>In K. So far outside the data, the search is given up.</summary>
    private const double Coldest = 20, Hottest = 30_000;

    private readonly Charge charge;
    private readonly NewtonSystem system;
    private readonly double[] step, targets;

    /// <summary>The amount of gas for the matrix. It follows the real amount, but never drops to 0.</summary>
    private double gasWeight;

    public GibbsSolver(Charge charge)
    {
        (this.charge, Phases, Potentials) = (charge, new(charge), new double[charge.Elements.Length]);
        system = new(charge, Phases);
        (step, targets) = (new double[system.Capacity], new double[Phases.Width]);
    }

    public Phases Phases { get; }

    /// <summary>The chemical potential of each element, over RT.</summary>
    public double[] Potentials { get; }

    public double Temperature { get; private set; }

    /// <summary>After <see cref="Solve"/> succeeds, the equations at the solution.</summary>
    public NewtonSystem System => system;

    /// <summary>How many steps have been taken in all.</summary>
    public int Steps { get; private set; }

    /// <summary>Starts with a hot gas in which no species exceeds what the elements can form.</summary>
    public void StartAfresh(double logPressure)
    {
        (Temperature, gasWeight) = (FirstTemperature, charge.Total / 2);
        for (var i = 0; i < Potentials.Length; i++)
        {
            Potentials[i] = Math.Log(charge.Amounts[i] / charge.Total);
        }

        Phases.Evaluate(Potentials, Temperature);
        var rise = Phases.Gas.Headroom(logPressure, gasWeight);
        for (var i = 0; i < Potentials.Length; i++)
        {
            Potentials[i] += rise;
        }

        Array.Clear(Phases.Amounts);
        Phases.Present.Clear();
        Phases.Present.Add(0);
        Phases.Amounts[0] = gasWeight;
        Phases.Evaluate(Potentials, Temperature);
    }

    public void StartFrom(GibbsSolver other)
    {
        (Temperature, gasWeight) = (other.Temperature, other.gasWeight);
        other.Potentials.CopyTo(Potentials, 0);
        other.Phases.Amounts.CopyTo(Phases.Amounts, 0);
        Phases.Present.Clear();
        Phases.Present.AddRange(other.Phases.Present);
        Phases.Evaluate(Potentials, Temperature);
    }

    /// <summary>Iterates from wherever it stands. False if it does not converge.</summary>
    public bool Solve(double logPressure, Goal goal)
    {
        charge.Amounts.CopyTo(targets, 0);
        for (int steps = 0, close = 0; steps < MostSteps && Temperature is > Coldest and < Hottest; steps++, Steps++)
        {
            // At equilibrium H/RT = S/R + potentials · elements, so one energy balance serves both goals.
            targets[^1] = goal.IsEntropy ? goal.Value + Worth(charge.Amounts) : goal.Value / Temperature;
            Phases.Affinities[0] = Phases.Gas.LogPressure - logPressure;
            var error = Error();
            if (error < Tolerance || (error < LooseTolerance && ++close > Patience))
            {
                system.Factor(Phases.Amounts[0], HeatCapacity(Phases.Amounts[0]), 0);
                return true;
            }

            ChooseStep(Damping * Math.Min(error, 1));
            TakeStep(error);
        }

        return false;
    }

    /// <summary>The G/RT of these amounts of the elements.</summary>
    public double Worth(ReadOnlySpan<double> elements)
    {
        var sum = 0.0;
        for (var i = 0; i < elements.Length; i++)
        {
            sum += Potentials[i] * elements[i];
        }

        return sum;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Error()
    {
        var error = Math.Abs(targets[^1] - Phases.Total(Potentials.Length)) / charge.Total;
        for (var i = 0; i < Potentials.Length; i++)
        {
            error = Math.Max(error, Math.Abs(Phases.Total(i) / targets[i] - 1));
        }

        for (var phase = 0; phase < Phases.Amounts.Length; phase++)
        {
            var affinity = Phases.IsBarred[phase] ? 0 : Phases.Affinities[phase];
            error = Math.Max(error, Phases.Amounts[phase] > 0 ? Math.Abs(affinity) : affinity);
        }

        return error;
    }

    private double HeatCapacity(double gasMoles)
    {
        var sum = 0.0;
        foreach (var phase in Phases.Present)
        {
            sum += phase == 0 ? 0 : Math.Min(Phases.Amounts[phase], charge.MostOfPhase[phase]) * Phases.HeatCapacity(phase);
        }

        return sum + gasMoles * Phases.HeatCapacity(0);
    }

    /// <summary>Solves the quadratic program by Lawson and Hanson's exchanges, which keep every amount at 0 or above.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ChooseStep(double damping)
    {
        var (present, width, heatCapacity) = (Phases.Present, Phases.Width, HeatCapacity(gasWeight));
        for (var exchanges = 0; ; exchanges++)
        {
            for (var row = 0; row < width + present.Count; row++)
            {
                step[row] = row < width ? targets[row] - Phases.Total(row) : -Phases.Affinities[present[row - width]];
            }

            system.Factor(gasWeight, heatCapacity, damping);
            system.Solve(step);
            if (ShiftAmounts() is >= 0 and var exhausted)
            {
                Phases.Remove(exhausted);
            }
            else if (exchanges < 4 * system.Capacity && present.Count <= width && Keenest() is >= 0 and var keenest)
            {
                present.Add(keenest);
            }
            else
            {
                return;
            }
        }
    }

    /// <summary>Moves the amounts along the step until a phase runs out, and returns that phase, or -1.</summary>
    private int ShiftAmounts()
    {
        var (present, amounts, share, exhausted) = (Phases.Present, Phases.Amounts, 1.0, -1);
        var changes = step.AsSpan(Phases.Width, present.Count);
        for (var k = 0; k < changes.Length; k++)
        {
            if (amounts[present[k]] + share * changes[k] < 0)
            {
                (share, exhausted) = (-amounts[present[k]] / changes[k], present[k]);
            }
        }

        for (var k = 0; k < changes.Length; k++)
        {
            amounts[present[k]] = Math.Max(amounts[present[k]] + share * changes[k], 0);
        }

        return exhausted;
    }

    /// <summary>The absent phase whose affinity the step would raise furthest above 0, or -1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int Keenest()
    {
        var (keenest, most) = (-1, Tolerance / 2);
        for (var phase = 0; phase < Phases.Amounts.Length; phase++)
        {
            var affinity = Phases.Affinities[phase] + Phases.Change(phase, step.AsSpan(0, Phases.Width));
            if (affinity > most && !Phases.IsBarred[phase] && !Phases.Present.Contains(phase))
            {
                (keenest, most) = (phase, affinity);
            }
        }

        return keenest;
    }

    /// <summary>The step is straight in 1/T, as the logarithms of equilibrium constants nearly are.</summary>
    private void TakeStep(double error)
    {
        var heating = step[Potentials.Length];
        var share = Math.Min(
            Phases.Gas.SafeShare(step, Math.Log(Math.Min(error, 1) / gasWeight)),
            (heating > 0 ? MostHeating : MostCooling) / Math.Abs(heating));
        for (var i = 0; i < Potentials.Length; i++)
        {
            Potentials[i] += share * step[i];
        }

        Temperature /= 1 - share * heating;
        gasWeight = Math.Min(Math.Max(gasWeight + share * (Phases.Amounts[0] - gasWeight), gasWeight / 4), charge.Total);
        Phases.Evaluate(Potentials, Temperature);
    }
}
