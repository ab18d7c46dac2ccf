using System.Numerics;
using System.Runtime.CompilerServices;

namespace Leeway.Aerospace.Propellers.Euler;

/// <summary>
/// What the flow carries through each face. Between cells it is the mean mass flux times the mean of what each unit of mass
/// carries: second order, and with no numerical source of total enthalpy.
/// </summary>
internal sealed class Fluxes(Grid grid, FlowField flow)
{
    private const double Gamma = FlowField.Gamma;

    public Conserved Axial { get; } = new(grid);

    public Conserved Radial { get; } = new(grid);

    public void Compute(double mach)
    {
        Between(grid.Axial, Axial);
        Between(grid.Radial, Radial);
        Wall();
        Inflow(mach);
        Outer(mach);
        Outflow();
    }

    /// <summary>The force of the air on the nacelle, positive downstream, with ambient pressure on its base.</summary>
    public double NacelleDrag()
    {
        var drag = 0.0;
        for (var k = grid.First; k < grid.First + grid.Columns; k++)
        {
            drag -= Radial.Axial[k] - FlowField.AmbientPressure * grid.Radial.X[k];
        }

        return Math.Tau * drag;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Set(Conserved flux, Faces faces, int k, Air air)
    {
        var mass = air.Density * (air.U * faces.X[k] + air.V * faces.R[k]);
        flux.Mass[k] = mass;
        flux.Axial[k] = mass * air.U + air.Pressure * faces.X[k];
        flux.Radial[k] = mass * air.V + air.Pressure * faces.R[k];
        flux.Angular[k] = mass * air.Swirl;
        flux.Energy[k] = mass * air.Enthalpy;
    }

    /// <summary>Air with the free stream's entropy and total enthalpy, at another velocity.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Air Undisturbed(double mach, double u, double v)
    {
        var temperature = 1 + (Gamma - 1) / 2 * (mach * mach - u * u - v * v);
        var density = temperature * temperature * Math.Sqrt(temperature); // The power 1 / (Gamma - 1).
        return new Air(density, u, v, 0, 1 / (Gamma - 1) + mach * mach / 2, density * temperature / Gamma);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Between(Faces faces, Conserved flux)
    {
        Field sx = faces.X, sr = faces.R, axial = flow.State.Axial, radial = flow.State.Radial;
        Field u = flow.AxialSpeed, v = flow.RadialSpeed, swirl = flow.Swirl, enthalpy = flow.Enthalpy, pressure = flow.Pressure;
        Field ofMass = flux.Mass, ofAxial = flux.Axial, ofRadial = flux.Radial, ofAngular = flux.Angular, ofEnergy = flux.Energy;
        for (nint k = grid.First, before = k - faces.Step, end = grid.End; k < end;
            k += Vector<double>.Count, before += Vector<double>.Count)
        {
            var half = 0.25 * ((axial[before] + axial[k]) * sx[k] + (radial[before] + radial[k]) * sr[k]);
            var p = 0.5 * (pressure[before] + pressure[k]);
            ofMass[k] = half + half;
            ofAxial[k] = half * (u[before] + u[k]) + p * sx[k];
            ofRadial[k] = half * (v[before] + v[k]) + p * sr[k];
            ofAngular[k] = half * (swirl[before] + swirl[k]);
            ofEnergy[k] = half * (enthalpy[before] + enthalpy[k]);
        }
    }

    /// <summary>Only pressure acts on the nacelle. Ahead of it lies the axis, whose faces have no area.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Wall()
    {
        for (var k = grid.First; k < grid.First + grid.Columns; k++)
        {
            Set(Radial, grid.Radial, k, new Air(0, 0, 0, 0, 0, 1.5 * flow.Pressure[k] - 0.5 * flow.Pressure[k + grid.Stride]));
        }
    }

    /// <summary>The free stream enters along the axis, at the speed that lets the sound wave p - u out.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Inflow(double mach)
    {
        for (var k = grid.First; k < grid.End; k += grid.Stride)
        {
            var leaving = flow.Pressure[k] - FlowField.AmbientPressure - (flow.AxialSpeed[k] - mach);
            Set(Axial, grid.Axial, k, Undisturbed(mach, mach - leaving / (1 + mach), 0));
        }
    }

    /// <summary>The sound wave p + v leaves, and none comes in.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Outer(double mach)
    {
        for (var k = grid.End - grid.Columns; k < grid.End; k++)
        {
            var wave = (flow.Pressure[k] - FlowField.AmbientPressure + flow.RadialSpeed[k]) / 2;
            var air = Undisturbed(mach, flow.AxialSpeed[k], wave) with { Pressure = FlowField.AmbientPressure + wave };
            Set(Radial, grid.Radial, k + grid.Stride, air);
        }
    }

    /// <summary>The pressure falls from ambient towards the axis, as it must to hold the swirling slipstream together.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Outflow()
    {
        var (above, length) = (FlowField.AmbientPressure, grid.Edge(grid.Columns) - grid.Edge(grid.Columns - 1));
        for (var k = grid.End - 1; k >= grid.First; k -= grid.Stride)
        {
            var fall = flow.Centrifugal[k] / grid.Radius[k] * grid.Section[k] / length;
            var (pressure, density, sound) = (above - fall / 2, flow.State.Mass[k], flow.SoundSpeed(k));
            var (rise, u) = (pressure - flow.Pressure[k], flow.AxialSpeed[k]);
            Set(Axial, grid.Axial, k + 1, new Air(
                density + rise / (sound * sound),
                u - rise / (density * sound),
                flow.RadialSpeed[k],
                flow.Swirl[k],
                flow.Enthalpy[k] + rise / density * (1 - u / sound),
                pressure));
            above -= fall;
        }
    }

    private readonly record struct Air(double Density, double U, double V, double Swirl, double Enthalpy, double Pressure);
}
