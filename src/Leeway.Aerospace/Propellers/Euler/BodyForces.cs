using System.Runtime.CompilerServices;
using Leeway.Aerospace.Propellers.Elements;

namespace Leeway.Aerospace.Propellers.Euler;

/// <summary>
/// The blades as forces on the air. Each row of cells below the tip is one blade element, which feels the row's flow averaged
/// over a bell about the blades' plane, and whose load is spread over the same bell. The work done is the torque times the
/// spin, so drag heats the air and lift does not.
/// </summary>
internal sealed class BodyForces
{
    /// <summary>How far the bell reaches to each side, in tip radii: about the axial extent of a propfan's blades.</summary>
    private const double Reach = 0.2;

    /// <summary>About the steepest that lift grows with the angle of attack, for each radian, at high subsonic speed.</summary>
    private const double LiftSlope = 10;

    /// <summary>
    /// The longest time step, in units of the time in which the blades turn the air. Past 2 it would oscillate.
    /// </summary>
    private const double LongestStep = 1.4;

    private readonly Grid grid;
    private readonly FlowField flow;
    private readonly int firstColumn;
    private readonly double[] shares;
    private readonly Polar polar;
    private readonly (BladeElement Element, double Span)[] rings;
    private readonly ElementLoad[] loads;
    private readonly double spin;

    public BodyForces(Grid grid, FlowField flow, int blades, Polar polar, PropfanDesign design)
    {
        (this.grid, this.flow, this.polar, spin) = (grid, flow, polar, design.Scale.Spin);
        firstColumn = Enumerable.Range(0, grid.Columns).First(i => grid.Edge(i + 1) > -Reach);
        shares = [.. Enumerable.Range(firstColumn, grid.Columns - 2 * firstColumn)
            .Select(i => ShareBefore(grid.Edge(i + 1)) - ShareBefore(grid.Edge(i)))];
        rings = [.. Enumerable.Range(0, grid.Rings).Select(row =>
        {
            var (radius, span) = Ring(row);
            return (new BladeElement(blades, design.Blade.At(radius), polar), span);
        })];
        loads = new ElementLoad[grid.Rings];
    }

    public double Thrust => loads.Sum(load => load.Axial);

    public double Torque => loads.Select((load, row) => load.Tangential * rings[row].Element.Station.Radius).Sum();

    public double Overrun => loads.Max(load => polar.Overrun(load.Attack));

    /// <summary>The Mach number that the innermost element feels.</summary>
    public double RootMach => WindAt(0).Wind.Mach;

    /// <summary>
    /// Finds the loads in the present flow. False if an element has none, as when the air meets it from behind.
    /// </summary>
    public bool Update()
    {
        for (var row = 0; row < rings.Length; row++)
        {
            var (wind, density) = WindAt(row);
            if (rings[row].Element.Load(wind) is not { } load)
            {
                return false;
            }

            var amount = density * rings[row].Span;
            loads[row] = load with { Axial = amount * load.Axial, Tangential = amount * load.Tangential };
        }

        return true;
    }

    /// <summary>Shortens the steps, which are over volume, where wide blades would turn the air too far in one.</summary>
    public void Restrain(double[] steps, double mach)
    {
        // The bell acts as an even spread over this length.
        const double Length = 4 * Reach / 3;
        for (var row = 0; row < rings.Length; row++)
        {
            var element = rings[row].Element;
            var rate = element.Solidity * LiftSlope * double.Hypot(mach, spin * element.Station.Radius) / (2 * Length);
            for (int n = 0, k = grid.Index(firstColumn, row); n < shares.Length; n++, k++)
            {
                steps[k] = Math.Min(steps[k], LongestStep / (rate * grid.Volume[k]));
            }
        }
    }

    /// <summary>Adds to each cell what the blades give it in its time step.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Push(Conserved state, double[] steps, double fraction)
    {
        var (axial, angular, energy) = (state.Axial, state.Angular, state.Energy);
        for (var row = 0; row < rings.Length; row++)
        {
            var (thrust, torque) = (loads[row].Axial, loads[row].Tangential * rings[row].Element.Station.Radius);
            for (int n = 0, k = grid.Index(firstColumn, row); n < shares.Length; n++, k++)
            {
                var part = fraction / Math.Tau * steps[k] * shares[n];
                axial[k] += part * thrust;
                angular[k] += part * torque;
                energy[k] += part * torque * spin;
            }
        }
    }

    /// <summary>The integral of a raised cosine, so that the shares add up to 1 on any grid.</summary>
    private static double ShareBefore(double x)
    {
        var s = Math.Clamp(x / Reach, -1, 1);
        return (1 + s + double.SinPi(s) / Math.PI) / 2;
    }

    private (double Radius, double Span) Ring(int row)
    {
        var (radius, span) = (0.0, 0.0);
        for (var n = 0; n < shares.Length; n++)
        {
            var (i, k) = (firstColumn + n, grid.Index(firstColumn + n, row));
            radius += shares[n] * grid.Radius[k];
            span += shares[n] * grid.Section[k] / (grid.Edge(i + 1) - grid.Edge(i));
        }

        return (radius, span);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (RelativeWind Wind, double Density) WindAt(int row)
    {
        var (axial, swirl, density, pressure) = (0.0, 0.0, 0.0, 0.0);
        for (int n = 0, k = grid.Index(firstColumn, row); n < shares.Length; n++, k++)
        {
            axial += shares[n] * flow.AxialSpeed[k];
            swirl += shares[n] * flow.Swirl[k];
            density += shares[n] * flow.State.Mass[k];
            pressure += shares[n] * flow.Pressure[k];
        }

        var radius = rings[row].Element.Station.Radius;
        var tangential = spin * radius - swirl / radius;
        var mach = Math.Sqrt((axial * axial + tangential * tangential) * density / (FlowField.Gamma * pressure));
        return (new RelativeWind(axial, tangential, mach, HasMeanInduction: true), density);
    }
}
