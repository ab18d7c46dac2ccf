using static System.FormattableString;

namespace Leeway.Aerospace.Rocket.Chemistry;

/// <summary>
/// The products at one station: solves for them, keeps them within their data, and says how they respond to a change.
/// </summary>
internal sealed class Equilibrium(ElementInventory inventory)
{
    /// <summary>In K. The data start at 200 K; CEA, too, goes a fifth below that.</summary>
    public const double Coldest = 160;

    /// <summary>In K, where the data of most gases end.</summary>
    public const double Hottest = 6000;

    /// <summary>In K. A solid whose data start by here is carried on down to <see cref="Coldest"/>.</summary>
    public const double RoomTemperature = 300;

    /// <summary>
    /// Moles of gas for each mole of atoms. With less, the volume of the condensed phases could not be ignored.
    /// </summary>
    private const double LeastGas = 1e-4;

    private readonly GibbsSolver solver = new(inventory);
    private bool isSolved;

    /// <summary>
    /// A substance that is stable up to the end of its data, and whose loss cools the products to below that end.
    /// </summary>
    private Product? stranded;

    public ElementInventory Inventory => inventory;

    public Phases Phases => solver.Phases;

    public double Temperature => solver.Temperature;

    /// <summary>The logarithm of the pressure in bar.</summary>
    public double LogPressure => solver.LogPressure;

    public double GasMoles => Phases.Amounts[0];

    /// <summary>H/R of a kilogram.</summary>
    public double Enthalpy { get; private set; }

    /// <summary>S/R of a kilogram.</summary>
    public double Entropy => Enthalpy / Temperature - solver.Worth(inventory.Amounts);

    /// <summary>d ln P / d ln density at constant entropy, with the composition shifting.</summary>
    public double Gamma { get; private set; }

    /// <summary>d ln T / d ln P at constant entropy. It is 0 on a melting plateau.</summary>
    public double Cooling { get; private set; }

    /// <summary>The fall in ln P over which the first phase would run out, at the present rates.</summary>
    public double Endurance { get; private set; }

    /// <summary>The length of a response.</summary>
    public int Unknowns => solver.System.Capacity;

    public int Steps => solver.Steps;

    public static string? OutOfRange(double temperature) =>
        temperature < Coldest ? Invariant($"the products are colder than {Coldest} K, below the range of the data")
        : temperature > Hottest ? Invariant($"the products are hotter than {Hottest} K, above the range of the data")
        : null;

    public void Forget() => isSolved = false;

    /// <summary>
    /// False if there is no state to carry on from. A state may also lie outside the data: see <see cref="Fault"/>.
    /// </summary>
    /// <param name="logPressure">Of the pressure in bar.</param>
    /// <param name="assigned">The enthalpy or entropy.</param>
    /// <param name="neighbour">A state to start from, if this has none of its own.</param>
    public bool Solve(double logPressure, AssignedState assigned, Equilibrium? neighbour = null)
    {
        stranded = null;
        Phases.AllowAll();
        if (!isSolved && neighbour is not null)
        {
            solver.StartFrom(neighbour.solver);
        }

        isSolved = Converge(logPressure, assigned, hasStart: isSolved || neighbour is not null);
        while (isSolved && Overheated() is { } substance)
        {
            Bar(substance);
            isSolved = Converge(LogPressure, assigned with { PressureSearch = null }, hasStart: true);
            stranded = Temperature < substance.High ? substance : stranded;
        }

        Enthalpy = Phases.TotalEnthalpy() * Temperature;
        if (!isSolved || GasMoles < LeastGas * inventory.Total)
        {
            return false;
        }

        Span<double> response = stackalloc double[Unknowns];
        (Gamma, Cooling, Endurance) = (solver.Compress(response), response[inventory.Elements.Length], double.PositiveInfinity);
        for (var k = 0; k < Phases.Present.Count; k++)
        {
            Endurance = Math.Min(Endurance, Phases.Amounts[Phases.Present[k]] / Math.Max(response[Phases.Width + k], 0));
        }

        return true;
    }

    /// <summary>Why the last state cannot be used, or null if it can.</summary>
    public string? Fault()
    {
        if (OutOfRange(Temperature) is { } outside)
        {
            return outside;
        }

        if (!isSolved || GasMoles < LeastGas * inventory.Total)
        {
            return isSolved ? "the products are solid or liquid, with next to no gas" : "the equilibrium did not converge";
        }

        foreach (var phase in Phases.Present)
        {
            if (phase > 0 && Phases.Product(phase) is { Colder: null, Low: > RoomTemperature } product
                && Temperature < product.Low)
            {
                return Invariant(
                    $"{product.NameAt(0)} forms at {Temperature:F0} K, below the range of its data ({product.Low} K)");
            }
        }

        return stranded is { High: var end }
            ? Invariant($"{stranded.NameAt(end)} would be present above {end} K, beyond the range of its data")
            : null;
    }

    /// <summary>The changes of the potentials, of ln T and of the phases' amounts, from the converged equations.</summary>
    /// <param name="elements">The change of each element's amount.</param>
    /// <param name="enthalpy">The change of H/R.</param>
    /// <param name="logPressure">The change of ln P.</param>
    /// <param name="response">Of length <see cref="Unknowns"/>.</param>
    public void Respond(ReadOnlySpan<double> elements, double enthalpy, double logPressure, Span<double> response)
    {
        response.Clear();
        elements.CopyTo(response);
        response[Phases.Width - 1] = enthalpy / Temperature;
        response[Phases.Width + Phases.Present.IndexOf(0)] = logPressure;
        solver.System.Solve(response);
    }

    /// <summary>The change of a present phase's amount in a response.</summary>
    public double ChangeOf(int phase, ReadOnlySpan<double> response) => response[Phases.Width + Phases.Present.IndexOf(phase)];

    /// <summary>The G/RT of these amounts of the elements.</summary>
    public double Worth(ReadOnlySpan<double> elements) => solver.Worth(elements);

    private bool Converge(double logPressure, AssignedState assigned, bool hasStart)
    {
        if (hasStart && solver.Solve(logPressure, assigned))
        {
            return true;
        }

        solver.StartAfresh(logPressure);
        return solver.Solve(logPressure, assigned with { PressureSearch = null });
    }

    /// <summary>
    /// Of the substances present above the end of their data, the one whose data end first. As in CEA, it must go.
    /// </summary>
    private Product? Overheated()
    {
        Product? first = null;
        foreach (var phase in Phases.Present)
        {
            if (phase > 0 && Phases.Product(phase).Hottest is var last
                && last.High < (first?.High ?? Math.Min(Temperature, Hottest)))
            {
                first = last;
            }
        }

        return Temperature > Hottest ? null : first;
    }

    private void Bar(Product substance)
    {
        for (var phase = 1; phase < Phases.Amounts.Length; phase++)
        {
            if (Phases.Product(phase).Hottest == substance)
            {
                Phases.Bar(phase);
            }
        }
    }
}
