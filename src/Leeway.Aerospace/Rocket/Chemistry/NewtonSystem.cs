using System.Runtime.CompilerServices;

namespace Leeway.Aerospace.Rocket.Chemistry;

/// <summary>
/// The linearised conditions of equilibrium: RP-1311's reduced equations 2.24 to 2.27. The unknowns are the changes of the
/// element potentials, of ln T, and of the amount of each phase present. The rows balance each element and the energy,
/// and bring each of those phases' affinity to 0.
/// </summary>
internal sealed class NewtonSystem
{
    /// <summary>
    /// Keeps the matrix regular when the data do not: with more phases than the phase rule allows, or with exactly
    /// stoichiometric products too cold to dissociate. It changes steps, not the solution.
    /// </summary>
    private const double Slack = 1e-13;

    private readonly ElementInventory inventory;
    private readonly Phases phases;
    private readonly double[] factors, rowScales;
    private readonly int[] pivots;
    private int size;

    public NewtonSystem(ElementInventory inventory, Phases phases)
    {
        (this.inventory, this.phases, Capacity) = (inventory, phases, 2 * phases.Width + 1);
        (factors, rowScales, pivots) = (new double[Capacity * Capacity], new double[phases.Width], new int[Capacity]);
    }

    /// <summary>The most unknowns: one phase more than the phase rule allows may be on trial.</summary>
    public int Capacity { get; }

    /// <summary>Builds and factors the matrix, scaled so that a trace element counts as much as any other.</summary>
    /// <param name="gasMoles">The amount of gas whose composition can shift.</param>
    /// <param name="heatCapacity">Cp/R of all phases at fixed composition.</param>
    /// <param name="damping">Shortens the step in directions that no species yet resists.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Factor(double gasMoles, double heatCapacity, double damping)
    {
        var (width, covariance) = (phases.Width, phases.Gas.Covariance);
        var n = size = width + phases.Present.Count;
        var a = factors.AsSpan(0, n * n);
        a.Clear();
        for (var i = 0; i < width; i++)
        {
            rowScales[i] = 1 / (i < width - 1 ? inventory.Amounts[i] : inventory.Total);
            for (var k = 0; k < width; k++)
            {
                a[i * n + k] = gasMoles * rowScales[i] * covariance[i * width + k];
            }

            a[i * n + i] += damping + Slack;
        }

        a[(width - 1) * (n + 1)] += heatCapacity / inventory.Total;
        for (var row = width; row < n; row++)
        {
            var phase = phases.Present[row - width];
            var contents = phases.Contents(phase);
            for (var i = 0; i < width; i++)
            {
                a[row * n + i] = contents[i];
                a[i * n + row] = contents[i] * rowScales[i] * inventory.MostOfPhase[phase];
            }

            a[row * n + row] = -Slack;
        }

        Eliminate(a, n);
    }

    /// <summary>Replaces a right side by the solution.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Solve(Span<double> x)
    {
        var n = size;
        for (var i = 0; i < rowScales.Length; i++)
        {
            x[i] *= rowScales[i];
        }

        for (var i = 0; i < n; i++)
        {
            var sum = x[pivots[i]];
            x[pivots[i]] = x[i];
            for (var k = 0; k < i; k++)
            {
                sum -= factors[i * n + k] * x[k];
            }

            x[i] = sum;
        }

        for (var i = n - 1; i >= 0; i--)
        {
            var sum = x[i];
            for (var k = n - 1; k > i; k--)
            {
                sum -= factors[i * n + k] * x[k];
            }

            x[i] = sum * factors[i * n + i];
        }

        for (var row = rowScales.Length; row < n; row++)
        {
            x[row] *= inventory.MostOfPhase[phases.Present[row - rowScales.Length]];
        }
    }

    /// <summary>LU with row pivoting, in place. The diagonal is left inverted.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Eliminate(Span<double> a, int n)
    {
        for (var i = 0; i < n; i++)
        {
            var (best, largest) = (i, 0.0);
            for (var row = i; row < n; row++)
            {
                if (Math.Abs(a[row * n + i]) > largest)
                {
                    (best, largest) = (row, Math.Abs(a[row * n + i]));
                }
            }

            pivots[i] = best;
            for (var k = 0; k < n && best != i; k++)
            {
                (a[i * n + k], a[best * n + k]) = (a[best * n + k], a[i * n + k]);
            }

            var inverse = a[i * n + i] = 1 / a[i * n + i];
            var rest = a.Slice(i * n + i + 1, n - i - 1);
            for (var row = i + 1; row < n; row++)
            {
                var multiple = a[row * n + i] *= inverse;
                var target = a.Slice(row * n + i + 1, rest.Length);
                for (var k = 0; k < rest.Length; k++)
                {
                    target[k] -= multiple * rest[k];
                }
            }
        }
    }
}
