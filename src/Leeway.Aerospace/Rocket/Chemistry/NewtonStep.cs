namespace Leeway.Aerospace.Rocket.Chemistry;

/// <summary>
/// One step towards equilibrium: a small quadratic program, solved by Lawson and Hanson's exchanges. These choose the phases
/// and keep every amount at 0 or above.
/// </summary>
internal sealed class NewtonStep(Phases phases, NewtonSystem system)
{
    /// <summary>A phase with less affinity stays out. It is below the solver's tolerance, and above rounding.</summary>
    private const double LeastAffinity = 5e-12;

    /// <summary>The changes of the potentials and of ln T, and then of the amounts.</summary>
    public double[] Changes { get; } = new double[system.Capacity];

    /// <summary>Finds the step, and gives the phases their new amounts.</summary>
    /// <param name="targets">The amount of each element, and then H/RT.</param>
    /// <param name="gasMoles">The amount of gas whose composition can shift.</param>
    /// <param name="damping">Shortens the step in directions that no species yet resists.</param>
    public void Choose(double[] targets, double gasMoles, double damping)
    {
        var (present, width, heatCapacity) = (phases.Present, phases.Width, phases.TotalHeatCapacity(gasMoles));
        for (var exchanges = 0; ; exchanges++)
        {
            phases.Shortfalls(targets, Changes);
            for (var k = 0; k < present.Count; k++)
            {
                Changes[width + k] = -phases.Affinity(present[k]);
            }

            system.Factor(gasMoles, heatCapacity, damping);
            system.Solve(Changes);
            if (ShiftAmounts() is >= 0 and var exhausted)
            {
                phases.Remove(exhausted);
            }
            else if (exchanges < 4 * system.Capacity && present.Count <= width
                && phases.Keenest(Changes, LeastAffinity) is >= 0 and var keenest)
            {
                present.Add(keenest);
            }
            else
            {
                return;
            }
        }
    }

    /// <summary>Adds a multiple of another solution of the same equations, unless that would use up a phase.</summary>
    public bool TryAdd(double multiple, ReadOnlySpan<double> other)
    {
        var (present, width) = (phases.Present, phases.Width);
        for (var k = 0; k < present.Count; k++)
        {
            if (!(phases.Amounts[present[k]] + multiple * other[width + k] > 0))
            {
                return false;
            }
        }

        for (var k = 0; k < present.Count; k++)
        {
            phases.Amounts[present[k]] += multiple * other[width + k];
        }

        for (var i = 0; i < width; i++)
        {
            Changes[i] += multiple * other[i];
        }

        return true;
    }

    /// <summary>Moves the amounts along the step until a phase runs out, and returns that phase, or -1.</summary>
    private int ShiftAmounts()
    {
        var (present, amounts, share, exhausted) = (phases.Present, phases.Amounts, 1.0, -1);
        var changes = Changes.AsSpan(phases.Width, present.Count);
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
}
