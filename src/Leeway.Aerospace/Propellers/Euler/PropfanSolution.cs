using System.Buffers.Binary;

namespace Leeway.Aerospace.Propellers.Euler;

/// <summary>
/// A propfan's flow on its way to a steady state. It starts as a uniform stream, and again after it has diverged.
/// </summary>
internal sealed class PropfanSolution(Propfan model) : Solution
{
    /// <summary>A saved state is this number, the rings, and then each quantity row by row, as little-endian doubles.</summary>
    private const int Format = 1;

    private const int Header = 2;

    private double[] inputs = [];

    /// <summary>A copied or restored flow, which waits for the inputs that a solver needs.</summary>
    private double[]? pending;

    /// <summary>Null until the first iteration.</summary>
    public EulerSolver? Solver { get; private set; }

    private int Cells => Conserved.Count * 8 * model.Rings * model.Rings;

    public override Iterate Advance(IReadOnlyList<double> inputs, int iterations, CancellationToken cancellation)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(iterations);
        if (Solver is not { } solver || !this.inputs.SequenceEqual(inputs))
        {
            var design = model.DesignAt(inputs);
            if ((inputs.All(double.IsFinite) ? design.Fault : "every input must be finite") is { } fault)
            {
                return Failed(fault);
            }

            solver = Fit(design);
            this.inputs = [.. inputs];
        }

        for (var done = 0; done < iterations && solver.Iterate(); done++)
        {
            cancellation.ThrowIfCancellationRequested();
        }

        var residual = solver.Residual();
        if (!double.IsFinite(residual))
        {
            Solver = null;
            return Failed("the flow diverged: the blades are loaded too heavily, or the hub is too steep, for a steady flow");
        }

        var (blades, scale, drag) = (solver.Blades, solver.Design.Scale, solver.Fluxes.NacelleDrag());
        double[] outputs =
            [.. scale.Of(blades.Thrust - drag, blades.Torque), scale.ForceCoefficient(drag), blades.RootMach, blades.Overrun];
        return new Iterate(ModelAnswer.Of(outputs), residual);
    }

    public override Solution Copy() => new PropfanSolution(model) { pending = Values() };

    public override byte[] Save()
    {
        double[] values = [Format, model.Rings, .. Values() ?? []];
        var bytes = new byte[values.Length * sizeof(double)];
        for (var n = 0; n < values.Length; n++)
        {
            BinaryPrimitives.WriteDoubleLittleEndian(bytes.AsSpan(n * sizeof(double)), values[n]);
        }

        return bytes;
    }

    public override bool Restore(ReadOnlySpan<byte> state)
    {
        if (state.Length != Header * sizeof(double) && state.Length != (Header + Cells) * sizeof(double))
        {
            return false;
        }

        var values = new double[state.Length / sizeof(double)];
        for (var n = 0; n < values.Length; n++)
        {
            values[n] = BinaryPrimitives.ReadDoubleLittleEndian(state[(n * sizeof(double))..]);
        }

        if (values[0] != Format || values[1] != model.Rings || !values.All(double.IsFinite))
        {
            return false;
        }

        (Solver, pending) = (null, values.Length > Header ? values[Header..] : null);
        return true;
    }

    private static Iterate Failed(string reason) => new(ModelAnswer.Failed(reason), double.PositiveInfinity);

    /// <summary>The rows of every quantity, without their margins.</summary>
    private static IEnumerable<ArraySegment<double>> Rows(EulerSolver solver) =>
        from values in solver.Flow.State.All
        from row in Enumerable.Range(0, solver.Grid.Rows)
        select new ArraySegment<double>(values, solver.Grid.Index(0, row), solver.Grid.Columns);

    private double[]? Values() => Solver is null ? pending : [.. Rows(Solver).SelectMany(row => row)];

    private EulerSolver Fit(PropfanDesign design)
    {
        Solver?.Refit(design);
        Solver ??= new EulerSolver(model, design);
        if (pending is not null)
        {
            foreach (var (n, row) in Rows(Solver).Index())
            {
                pending.AsSpan(n * row.Count, row.Count).CopyTo(row);
            }

            pending = null;
        }

        return Solver;
    }
}
