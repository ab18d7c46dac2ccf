using System.Numerics;
using System.Runtime.CompilerServices;

namespace Leeway.Aerospace.Propellers.Euler;

/// <summary>
/// The air in every cell, in units where the tip radius and the free stream's density and speed of sound are 1.
/// </summary>
internal sealed class FlowField(Grid grid)
{
    public const double Gamma = 1.4;

    public const double AmbientPressure = 1 / Gamma;

    /// <summary>Amounts for each unit of volume. The other arrays follow from these, by <see cref="Derive"/>.</summary>
    public Conserved State { get; } = new(grid);

    public double[] AxialSpeed { get; } = grid.NewArray();

    public double[] RadialSpeed { get; } = grid.NewArray();

    /// <summary>The tangential speed times the radius.</summary>
    public double[] Swirl { get; } = grid.NewArray();

    /// <summary>Total enthalpy for each unit of mass.</summary>
    public double[] Enthalpy { get; } = grid.NewArray();

    public double[] Pressure { get; } = grid.NewArray();

    /// <summary>Density times the square of the tangential speed.</summary>
    public double[] Centrifugal { get; } = grid.NewArray();

    /// <summary>1 / r^2, with 0 in the margins.</summary>
    private double[] Curvature { get; } = grid.NewArray();

    public void Refit()
    {
        for (var k = grid.First; k < grid.End; k++)
        {
            Curvature[k] = grid.Radius[k] > 0 ? 1 / (grid.Radius[k] * grid.Radius[k]) : 0;
        }
    }

    /// <summary>Fills the margins too, so that the kernels meet only ordinary numbers there.</summary>
    public void MakeUniform(double mach)
    {
        double[] stream = [1, mach, 0, 0, AmbientPressure / (Gamma - 1) + mach * mach / 2];
        for (var n = 0; n < Conserved.Count; n++)
        {
            Array.Fill(State.All[n], stream[n]);
        }
    }

    public double SoundSpeed(int k) => Math.Sqrt(Gamma * Pressure[k] / State.Mass[k]);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Derive()
    {
        Field mass = State.Mass, axial = State.Axial, radial = State.Radial, angular = State.Angular, energy = State.Energy;
        Field u = AxialSpeed, v = RadialSpeed, swirl = Swirl, enthalpy = Enthalpy, pressure = Pressure;
        Field centrifugal = Centrifugal, curvature = Curvature;
        for (nint k = grid.First, end = grid.End; k < end; k += Vector<double>.Count)
        {
            var volume = Vector<double>.One / mass[k];
            var (uk, vk, swirlk) = (axial[k] * volume, radial[k] * volume, angular[k] * volume);
            var spinning = angular[k] * swirlk * curvature[k];
            var p = (Gamma - 1) * (energy[k] - 0.5 * (axial[k] * uk + radial[k] * vk + spinning));
            u[k] = uk;
            v[k] = vk;
            swirl[k] = swirlk;
            centrifugal[k] = spinning;
            pressure[k] = p;
            enthalpy[k] = (energy[k] + p) * volume;
        }
    }
}
