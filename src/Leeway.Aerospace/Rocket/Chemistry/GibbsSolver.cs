namespace Leeway.Aerospace.Rocket.Chemistry;

/// <summary>
/// Minimises Gibbs energy through its dual. In the element potentials and the temperature, equilibrium at a given enthalpy
/// or entropy is a convex problem with one constraint for each phase, that its affinity is at most 0, and the phases' amounts
/// are the multipliers. So each Newton step is a small quadratic program, which chooses the phases as it goes. A melting
/// plateau is just two constraints active at once, and the solution does not depend on the start.
/// </summary>
internal sealed class GibbsSolver
{
    /// <summary>Relative, on each balance. Rounding leaves about a hundredth of it.</summary>
    private const double Tolerance = 2e-11;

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

    /// <summary>With a larger error, a step says too little of the pressure that is sought.</summary>
    private const double PressureSearchError = 0.5;

    /// <summary>Smooth cases need fewer. At a corner the pressure would swing for ever.</summary>
    private const int MostShifts = 8;

    private readonly ElementInventory inventory;
    private readonly NewtonSystem system;
    private readonly NewtonStep step;
    private readonly double[] targets, scratch;

    /// <summary>The amount of gas for the matrix. It follows the real amount, but never drops to 0.</summary>
    private double gasWeight;

    public GibbsSolver(ElementInventory inventory)
    {
        (this.inventory, Phases, Potentials) = (inventory, new(inventory), new double[inventory.Elements.Length]);
        system = new(inventory, Phases);
        (step, targets, scratch) = (new(Phases, system), new double[Phases.Width], new double[system.Capacity]);
    }

    public Phases Phases { get; }

    /// <summary>The chemical potential of each element, over RT.</summary>
    public double[] Potentials { get; }

    public double Temperature { get; private set; }

    /// <summary>The logarithm of the pressure in bar.</summary>
    public double LogPressure { get; private set; }

    /// <summary>After <see cref="Solve"/> succeeds, the equations at the solution.</summary>
    public NewtonSystem System => system;

    /// <summary>How many steps have been taken in all.</summary>
    public int Steps { get; private set; }

    /// <summary>Starts with a hot gas in which no species exceeds what the elements can form.</summary>
    public void StartAfresh(double logPressure)
    {
        (Temperature, gasWeight) = (FirstTemperature, inventory.Total / 2);
        for (var i = 0; i < Potentials.Length; i++)
        {
            Potentials[i] = Math.Log(inventory.Amounts[i] / inventory.Total);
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
    public bool Solve(double logPressure, AssignedState assigned)
    {
        inventory.Amounts.CopyTo(targets, 0);
        LogPressure = logPressure;
        for (int steps = 0, close = 0, shifts = 0; steps < MostSteps && Temperature is > Coldest and < Hottest; steps++, Steps++)
        {
            // At equilibrium H/RT = S/R + potentials · elements, so one energy balance serves both goals.
            targets[^1] = assigned.IsEntropy ? assigned.Value + Worth(inventory.Amounts) : assigned.Value / Temperature;
            Phases.Press(LogPressure);
            var error = Error();
            if (error < Tolerance || (error < LooseTolerance && ++close > Patience))
            {
                system.Factor(Phases.Amounts[0], Phases.TotalHeatCapacity(Phases.Amounts[0]), 0);
                return true;
            }

            step.Choose(targets, gasWeight, Damping * Math.Min(error, 1));
            if (assigned.PressureSearch is { } pressureSearch && error < PressureSearchError && Phases.Amounts[0] > 0
                && shifts++ < MostShifts)
            {
                Steer(pressureSearch);
            }

            TakeStep(error);
        }

        return false;
    }

    /// <summary>Finds the response to ln P at constant entropy, and returns d ln P / d ln density.</summary>
    public double Compress(Span<double> response)
    {
        var (heating, gas) = (Potentials.Length, Phases.Width + Phases.Present.IndexOf(0));
        response.Clear();
        (response[heating], response[gas]) = (Phases.Amounts[0], 1);
        system.Solve(response);
        return 1 / (1 - response[heating] - response[gas] / Phases.Amounts[0]);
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

    private double Error()
    {
        Phases.Shortfalls(targets, scratch);
        var error = Math.Max(Phases.Unrest(), Math.Abs(scratch[Potentials.Length]) / inventory.Total);
        for (var i = 0; i < Potentials.Length; i++)
        {
            error = Math.Max(error, Math.Abs(scratch[i] / targets[i]));
        }

        return error;
    }

    private void Steer(IPressureSearch pressureSearch)
    {
        var (temperature, enthalpy) = (Temperature / (1 - step.Changes[Potentials.Length]), targets[^1]);
        for (var i = 0; i < Potentials.Length; i++)
        {
            enthalpy += step.Changes[i] * targets[i];
        }

        var shift =
            pressureSearch.Shift(new(LogPressure, temperature, Phases.Amounts[0], enthalpy * temperature, Compress(scratch)));
        LogPressure += step.TryAdd(shift, scratch) ? shift : 0;
    }

    /// <summary>The step is straight in 1/T, as the logarithms of equilibrium constants nearly are.</summary>
    private void TakeStep(double error)
    {
        var changes = step.Changes;
        var heating = changes[Potentials.Length];
        var share = Math.Min(
            Phases.Gas.SafeShare(changes, error, gasWeight), (heating > 0 ? MostHeating : MostCooling) / Math.Abs(heating));
        for (var i = 0; i < Potentials.Length; i++)
        {
            Potentials[i] += share * changes[i];
        }

        Temperature /= 1 - share * heating;
        gasWeight = Math.Min(Math.Max(gasWeight + share * (Phases.Amounts[0] - gasWeight), gasWeight / 4), inventory.Total);
        Phases.Evaluate(Potentials, Temperature);
    }
}
