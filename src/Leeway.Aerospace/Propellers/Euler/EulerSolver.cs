using System.Diagnostics.CodeAnalysis;
using System.Numerics;
using System.Runtime.CompilerServices;

namespace Leeway.Aerospace.Propellers.Euler;

/// <summary>
/// Marches the axisymmetric Euler equations to a steady state, by finite volumes and Jameson's five-stage scheme with each
/// cell at its own time step. <see cref="FlowField.State"/> is all that one iteration hands to the next.
/// </summary>
internal sealed class EulerSolver
{
    /// <summary>The scheme is stable to 4. The steps are set from the free stream, so this leaves room for faster air.</summary>
    private const double Courant = 3.4;

    /// <summary>Each stage's part of the time step, and the share of the dissipation that it renews.</summary>
    private static readonly (double Step, double Renewal)[] Stages =
        [(1.0 / 4, 1), (1.0 / 6, 0), (3.0 / 8, 0.56), (1.0 / 2, 0), (1, 0.44)];

    private readonly Propfan model;
    private readonly Conserved start;

    /// <summary>Each cell's time step over its volume; 0 in the margins.</summary>
    private readonly double[] steps;

    public EulerSolver(Propfan model, PropfanDesign design)
    {
        this.model = model;
        Grid = new Grid(model.Rings);
        Flow = new FlowField(Grid);
        (Fluxes, Dissipation) = (new Fluxes(Grid, Flow), new Dissipation(Grid, Flow));
        (start, steps) = (new Conserved(Grid), Grid.NewArray());
        Flow.MakeUniform(design.Mach);
        Refit(design);
    }

    public Grid Grid { get; }

    public FlowField Flow { get; }

    public Fluxes Fluxes { get; }

    public Dissipation Dissipation { get; }

    public BodyForces Blades { get; private set; }

    public PropfanDesign Design { get; private set; }

    /// <summary>Changes the design. Each cell keeps its air as the grid moves.</summary>
    [MemberNotNull(nameof(Blades), nameof(Design))]
    public void Refit(PropfanDesign design)
    {
        Design = design;
        Grid.Fit(design.Nacelle);
        Flow.Refit();
        Dissipation.Refit(design.Mach);
        Blades = new BodyForces(Grid, Flow, model.Blades, model.Polar, design);
        for (var k = Grid.First; k < Grid.End; k++)
        {
            var above = k + Grid.Stride;
            var along = (1 + design.Mach) * (Grid.Axial.X[k] + Grid.Axial.X[k + 1]) / 2;
            var across = Grid.Radial.Area(above) + design.Mach * Math.Abs(Grid.Radial.X[above]);
            steps[k] = Grid.Volume[k] > 0 ? Courant / (along + across) : 0;
        }

        Blades.Restrain(steps, design.Mach);
    }

    /// <summary>One iteration. False if the blades have no load in the flow as it stands, which is then left alone.</summary>
    public bool Iterate()
    {
        if (!Begin())
        {
            return false;
        }

        for (var stage = 0; stage < Stages.Length; stage++)
        {
            if (stage > 0)
            {
                Flow.Derive();
            }

            Stage(Stages[stage].Step, Stages[stage].Renewal);
        }

        return true;
    }

    /// <summary>
    /// The root mean square, over cells and equations, of the change that one plain time step would make; NaN if the flow has
    /// broken down. It leaves the flow as it was, and the fluxes and loads as they are in that flow.
    /// </summary>
    public double Residual()
    {
        if (!Begin())
        {
            return double.NaN;
        }

        Stage(fraction: 1, renewal: 1);
        var sum = 0.0;
        for (var n = 0; n < Conserved.Count; n++)
        {
            var (after, before) = (Flow.State.All[n], start.All[n]);
            for (int k = Grid.First, end = Grid.End; k < end; k++)
            {
                sum += steps[k] > 0 ? (after[k] - before[k]) * (after[k] - before[k]) : 0;
            }
        }

        Flow.State.CopyFrom(start);
        return Math.Sqrt(sum / (Conserved.Count * Grid.Columns * Grid.Rows));
    }

    /// <summary>The loads are held through the stages: they change slowly, and cost as much as a stage.</summary>
    private bool Begin()
    {
        start.CopyFrom(Flow.State);
        Flow.Derive();
        return Blades.Update();
    }

    private void Stage(double fraction, double renewal)
    {
        if (renewal > 0)
        {
            Dissipation.Blend(renewal);
        }

        Fluxes.Compute(Design.Mach);
        for (var n = 0; n < Conserved.Count; n++)
        {
            Drain(n, fraction);
        }

        PushOutwards(fraction);
        Blades.Push(Flow.State, steps, fraction);
    }

    /// <summary>Takes from each cell what leaves through its faces.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Drain(int quantity, double fraction)
    {
        Field now = Flow.State.All[quantity], before = start.All[quantity], loss = Dissipation.Loss.All[quantity];
        Field along = Fluxes.Axial.All[quantity], across = Fluxes.Radial.All[quantity], step = steps;
        var part = Vector.Create(fraction);
        for (nint k = Grid.First, up = Grid.Stride, end = Grid.End; k < end; k += Vector<double>.Count)
        {
            now[k] = before[k] - part * step[k] * (along[k + 1] - along[k] + (across[k + up] - across[k]) + loss[k]);
        }
    }

    /// <summary>A cell is a wedge: the pressure on its flat sides and its swirl both push it away from the axis.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void PushOutwards(double fraction)
    {
        Field radial = Flow.State.Radial, pressure = Flow.Pressure, centrifugal = Flow.Centrifugal;
        Field section = Grid.Section, step = steps;
        var part = Vector.Create(fraction);
        for (nint k = Grid.First, end = Grid.End; k < end; k += Vector<double>.Count)
        {
            radial[k] += part * step[k] * section[k] * (pressure[k] + centrifugal[k]);
        }
    }
}
