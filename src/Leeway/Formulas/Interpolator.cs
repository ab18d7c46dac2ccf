using Leeway.Problems;

namespace Leeway.Formulas;

/// <summary>One interpolation's use of one axis.</summary>
/// <param name="Axis">The axis.</param>
/// <param name="Position">The node that says where on it.</param>
/// <param name="Interval">The node that locates it there.</param>
/// <param name="Owner">Whose formula it is.</param>
internal readonly record struct AxisUse(Axis Axis, int Position, int Interval, Part Owner);

/// <summary>
/// Turns interpolations into nodes: one finds the interval, others fetch its values, and plain arithmetic does the rest. So
/// the plans for derivatives need know nothing of tables.
/// </summary>
internal sealed class Interpolator(Graph graph)
{
    public const string Straight = "interpolate", Smooth = "interpolate_smooth";

    /// <summary>By the function and where its data are, so that each grid is prepared once however often it is used.</summary>
    private readonly Dictionary<(string, object?, object?, object?), Stored> grids = [];

    public List<AxisUse> Uses { get; } = [];

    public static bool Has(CallSyntax call) => call.Function.Text is Straight or Smooth;

    /// <summary>The grid that a call names, and the formulas for the position on each axis.</summary>
    public (Stored Grid, Syntax[] Positions) Read(CallSyntax call, Scope scope)
    {
        var (function, arguments) = (call.Function.Text, call.Arguments);
        if (arguments.Count is not (3 or 5))
        {
            throw scope.Fault(
                call.Function.Offset,
                $"write {function}(table.x, table.y, x) for a curve, {function}(table, x, y) for a map, "
                + $"or {function}(table.x, table.y, table.z, x, y) for a surface");
        }

        var map = arguments is [NameSyntax { Steps: [{ Index: null } only] }, _, _] && scope.FindBare(only.Name)?.Size is null
            ? scope.FindTable(only.Name)
            : null;
        var named = map is not null ? 1 : arguments.Count == 3 ? 2 : 3;
        object? Source(int k) => k < named && arguments[k] is NameSyntax name ? map ?? (object?)scope.FindAny(name) : null;
        var key = (function, Source(0), Source(1), named == 3 ? Source(2) ?? call : null);
        if (!grids.TryGetValue(key, out var stored))
        {
            var reader = new GridReader(call, scope);
            var grid = map is not null ? reader.Map(map) : named == 2 ? reader.Curve() : reader.Surface();
            grids[key] = stored = new(
                grid.Axes, Array.ConvertAll(grid.Axes, axis => graph.Array(axis.Padded())),
                Array.ConvertAll(grid.Padded(isSmooth: function == Smooth), graph.Array));
        }

        return (stored, [.. arguments.Skip(named)]);
    }

    public int Build(Stored grid, int[] positions, Part owner)
    {
        var (isSmooth, count, one) = (grid.Values.Length > 1, positions.Length, graph.Constant(1));
        var (intervals, widths, shares) = (new int[count], new int[count], new int[count]);
        for (var d = 0; d < count; d++)
        {
            intervals[d] = graph.Apply(isSmooth ? Operation.Locate : Operation.LocateCorner, positions[d], grid.Positions[d]);
            Uses.Add(new(grid.Axes[d], positions[d], intervals[d], owner));
            var start = graph.Apply(Operation.Fetch, intervals[d], grid.Positions[d]);
            widths[d] = Less(graph.Apply(Operation.Fetch, Plus(intervals[d], one), grid.Positions[d]), start);
            shares[d] = graph.Apply(Operation.Divide, Less(positions[d], start), widths[d]);
        }

        // Interpolates one array along the axes from d on, where those before have led to an element.
        int Along(int d, int array, int element)
        {
            if (d == count)
            {
                return graph.Apply(Operation.Fetch, element, grid.Values[array]);
            }

            var here = Plus(Times(element, graph.Constant(grid.Axes[d].Positions.Length + 2)), intervals[d]);
            var (next, t) = (Plus(here, one), shares[d]);
            var first = Along(d + 1, array, here);
            var rise = Less(Along(d + 1, array, next), first);
            if (!isSmooth)
            {
                return Plus(first, Times(t, rise));
            }

            // Hermite's cubic is the straight line plus t (1 - t) ((1 - t) a - t b), if the end slopes exceed its own by a and b.
            int Excess(int end) => Less(Times(widths[d], Along(d + 1, array | (1 << d), end)), rise);
            var bulge = Times(Less(one, t), Less(Times(Less(one, t), Excess(here)), Times(t, Excess(next))));
            return Plus(first, Times(t, Plus(rise, bulge)));
        }

        return Along(0, 0, graph.Constant(0));
    }

    private int Plus(int a, int b) => graph.Apply(Operation.Add, a, b);

    private int Less(int a, int b) => graph.Apply(Operation.Subtract, a, b);

    private int Times(int a, int b) => graph.Apply(Operation.Multiply, a, b);

    /// <summary>A grid in the graph: its axes, and the constants by which the padded axes and values are known there.</summary>
    internal sealed record Stored(Axis[] Axes, int[] Positions, int[] Values);
}
