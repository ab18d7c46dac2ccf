using System.Numerics;
using System.Runtime.CompilerServices;

namespace Leeway.Aerospace.Propellers.Euler;

/// <summary>
/// The artificial dissipation of Jameson, Schmidt and Turkel: fourth differences everywhere, and second differences along the
/// axis where the pressure shows a shock. It is a flux between cells, so it conserves everything. Their switch has absolute
/// values and maxima, and their wave speeds are local; here the switch is smooth and the speeds are the free stream's, since
/// each corner would be a kink in the outputs.
/// </summary>
internal sealed class Dissipation(Grid grid, FlowField flow)
{
    /// <summary>The weight of the fourth differences; less is more accurate, and converges more slowly.</summary>
    private const double Background = 1.0 / 64;

    /// <summary>The weight of the second differences in a strong shock, within what the time steps can bear.</summary>
    private const double Shock = 0.2;

    /// <summary>The sum of squared second differences of pressure at which a shock gets half that weight.</summary>
    private const double HalfShock = 0.01;

    private readonly double[] axialWeight = grid.NewArray();
    private readonly double[] radialWeight = grid.NewArray();
    private readonly double[] shockWeight = grid.NewArray();
    private readonly double[] totalEnthalpy = grid.NewArray();

    /// <summary>What each cell loses in unit time.</summary>
    public Conserved Loss { get; } = new(grid);

    /// <summary>Weights each inner face by its area and fastest wave. Nothing is dissipated through a boundary.</summary>
    public void Refit(double mach)
    {
        for (var j = 0; j < grid.Rows; j++)
        {
            for (var i = 0; i < grid.Columns; i++)
            {
                var k = grid.Index(i, j);
                axialWeight[k] = i == 0 ? 0 : (1 + mach) * grid.Axial.X[k];
                radialWeight[k] = j == 0 ? 0 : grid.Radial.Area(k);
            }
        }
    }

    /// <summary>Replaces a share of <see cref="Loss"/> by that of the present flow.</summary>
    public void Blend(double share)
    {
        Extend(flow.Pressure);
        Sense();
        for (var n = 0; n < Conserved.Count; n++)
        {
            // Smoothing enthalpy in place of energy keeps a flow of uniform total enthalpy so.
            var smoothed = flow.State.All[n] == flow.State.Energy ? totalEnthalpy : flow.State.All[n];
            Extend(smoothed);
            Smooth(smoothed, Loss.All[n], share);
        }
    }

    /// <summary>
    /// Continues the values in a straight line into the margins, which closes the differences at the boundaries.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Extend(double[] values)
    {
        var (up, columns, end) = (grid.Stride, grid.Columns, grid.End);
        for (int low = grid.First, high = end - columns; high < end; low++, high++)
        {
            values[low - up] = 2 * values[low] - values[low + up];
            values[high + up] = 2 * values[high] - values[high - up];
        }

        for (int left = grid.First, right = left + columns - 1; left < end; left += up, right += up)
        {
            values[left - 1] = 2 * values[left] - values[left + 1];
            values[right + 1] = 2 * values[right] - values[right - 1];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Sense()
    {
        Field p = flow.Pressure, energy = flow.State.Energy, enthalpy = totalEnthalpy, weight = shockWeight, along = axialWeight;
        for (nint k = grid.First, end = grid.End; k < end; k += Vector<double>.Count)
        {
            var (behind, ahead) = (p[k - 2] - 2 * p[k - 1] + p[k], p[k - 1] - 2 * p[k] + p[k + 1]);
            var roughness = behind * behind + ahead * ahead;
            weight[k] = Shock * along[k] * roughness / (roughness + Vector.Create(HalfShock));
            enthalpy[k] = energy[k] + p[k];
        }
    }

    /// <summary>
    /// Each face's flux is found twice, once for each of its cells: that is quicker than storing and fetching it.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Smooth(Field q, Field loss, double share)
    {
        Field along = axialWeight, across = radialWeight, shock = shockWeight;
        var (fresh, kept) = (Vector.Create(share), Vector.Create(1 - share));
        for (nint k = grid.First, up = grid.Stride, end = grid.End; k < end; k += Vector<double>.Count)
        {
            var (left, here, right, below, above) = (q[k - 1], q[k], q[k + 1], q[k - up], q[k + up]);
            var axial = along[k + 1] * Third(left, here, right, q[k + 2]) - along[k] * Third(q[k - 2], left, here, right);
            var radial = across[k + up] * Third(below, here, above, q[k + 2 * up])
                - across[k] * Third(q[k - 2 * up], below, here, above);
            var second = shock[k + 1] * (right - here) - shock[k] * (here - left);
            loss[k] = kept * loss[k] + fresh * (Background * (axial + radial) - second);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<double> Third(Vector<double> a, Vector<double> b, Vector<double> c, Vector<double> d) =>
        d - a - 3 * (c - b);
}
