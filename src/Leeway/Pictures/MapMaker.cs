using Leeway.Numerics;
using Leeway.Results;

namespace Leeway.Pictures;

/// <summary>
/// The objective and the constraints over a plane through the design: sampled if that is allowed, or else predicted.
/// </summary>
internal sealed class MapMaker(PlotContext context, int[] moving)
{
    /// <summary>A map with more lines than this cannot be read.</summary>
    private const int MostConstraints = 6;

    /// <summary>A prediction takes a Hessian for each row, so only this many of the nearest rows are looked at.</summary>
    private const int MostCandidates = 24;

    /// <summary>A quadratic that is broken anywhere in the window is nearly always broken on a lattice of this side.</summary>
    private const int Lattice = 9;

    /// <summary>More dots than this would hide the map.</summary>
    private const int MostSeen = 60;

    private readonly Plane plane = new(context.Centre.X, moving, HasBalance: moving.Length == 3);

    /// <summary>
    /// Null if there is neither a prediction nor a way to sample, or a mixture's rule leaves only a line of the plane.
    /// </summary>
    public Map? Make() =>
        (Sampled() ?? Predicted()) is { } map && !map.Constraints.Exists(limit => limit is { IsBarrier: true, IsEquality: true })
            ? map
            : null;

    private Map? Sampled()
    {
        if (context.Sampler is not { } sampler || Frame(wholeMixture: true) is not { } map)
        {
            return null;
        }

        // Of a triangle's square, only the cells that touch the triangle, if only at a corner, are needed.
        var (side, nodes) = (sampler.Side, Nodes(map, sampler.Side));
        int[] needed = [.. Enumerable.Range(0, nodes.Count).Where(k => !plane.HasBalance || (k % side) + (k / side) <= side + 1)];
        int[] rows = [0, .. MovingRows()];
        if (sampler.At(needed.Select(k => plane.At(nodes[k].X, nodes[k].Y)), rows) is not { } samples)
        {
            return null;
        }

        return Filled(map, rows.Select((row, r) =>
        {
            var grid = Vectors.Filled(nodes.Count, double.NaN);
            foreach (var (k, sample) in needed.Zip(samples))
            {
                grid[k] = row == 0 ? context.Stated(sample[r] - context.Centre.Objective) : sample[r];
            }

            return (row, new Layer(row == 0 ? Terms(0) : null, grid), grid);
        }));
    }

    private Map? Predicted()
    {
        if (context.Fit is not { } fit || Frame(wholeMixture: false) is not { } map)
        {
            return null;
        }

        var (first, second, centre) = (plane.Direction(0), plane.Direction(1), context.Centre);
        var moves = Nodes(map, Lattice).ConvertAll(node => (X: node.X - centre.X[moving[0]], Y: node.Y - centre.X[moving[1]]));
        var nearest = MovingRows().OrderBy(row => -centre.Values[row] / (double.Epsilon
            + Math.Abs(fit.Slope(row, first) * (map.High[0] - map.Low[0]))
            + Math.Abs(fit.Slope(row, second) * (map.High[1] - map.Low[1]))));
        var layers = nearest.Take(MostCandidates).Order().Prepend(0).Select(row =>
        {
            var terms = Terms(row)!;
            var values = moves.Select(
                move => Vectors.Dot(terms, [1, move.X, move.Y, move.X * move.X / 2, move.X * move.Y, move.Y * move.Y / 2]));
            return (row, new Layer(terms, null), Values: values.ToArray());
        });
        var all = layers.ToList();
        return !all.TrueForAll(each => Vectors.AreFinite(each.Values))
            ? null
            : Filled(map, all) with { Seen = context.Space.IsCheap ? [] : Seen(map) };
    }

    /// <summary>A row's quadratic, if there is a fit. The objective's is that of its change.</summary>
    private double[]? Terms(int row) => context.Fit?.Over(row, plane.Direction(0), plane.Direction(1)) is not { } terms ? null
        : row == 0 ? [0, .. terms[1..].Select(context.Stated)] : terms;

    /// <summary>A mixture's triangle has each fraction at its least along one side.</summary>
    private Map? Frame(bool wholeMixture)
    {
        var windows = Array.ConvertAll(moving, context.Windows.MapWindow);
        double[] low = [.. moving.Select((j, k) => plane.HasBalance && wholeMixture ? context.Space.Lower[j] : windows[k].Low)];
        var size = moving.Sum(j => context.Centre.X[j]) - low.Sum();
        double[] high = plane.HasBalance ? [low[0] + size, low[1] + size] : [windows[0].High, windows[1].High];
        return high[0] > low[0] && high[1] > low[1]
            ? new(Array.ConvertAll(moving, context.Windows.NameOf), low[..2], high)
            : null;
    }

    private static List<(double X, double Y)> Nodes(Map map, int side) =>
    [
        .. PlotContext.Evenly(map.Low[1], map.High[1], side)
            .SelectMany(y => PlotContext.Evenly(map.Low[0], map.High[0], side).Select(x => (x, y))),
    ];

    /// <summary>The constraints that read a moving variable or a model.</summary>
    private IEnumerable<int> MovingRows()
    {
        var problem = context.Space.Evaluator.Problem;
        var (pattern, columns) = (problem.Responses.JacobianSparsity,
            Array.ConvertAll(moving, j => context.Space.Free.Columns[j]));
        return Enumerable.Range(1, context.Space.Rows - 1)
            .Where(row => pattern.Columns[pattern.RowStarts[row]..pattern.RowStarts[row + 1]]
            .Any(column => column >= problem.InputCount || columns.Contains(column)));
    }

    /// <summary>Keeps the objective, and the constraints that rule out most of the map.</summary>
    private Map Filled(Map map, IEnumerable<(int Row, Layer Layer, double[] Values)> layers)
    {
        var (space, problem) = (context.Space, context.Space.Evaluator.Problem);
        var all = layers.ToList();
        var crossing = all.Skip(1).Select(each => (each.Row, each.Layer, Broken: each.Values.Count(value =>
                (space.IsEquality[each.Row] ? Math.Abs(value) : value) > context.Centre.Allowed[each.Row])))
            .Where(each => each.Broken > 0).OrderByDescending(each => (IsBarrier(each.Row), each.Broken)).ToList();
        return map with
        {
            Objective = space.HasObjective && all[0].Values.Any(double.IsFinite) ? all[0].Layer : null,
            Constraints =
            [
                .. crossing.Take(MostConstraints).OrderBy(each => each.Row).Select(each => new MappedLimit(
                    problem.ConstraintNames[problem.Sides[each.Row - 1].Constraint], space.IsEquality[each.Row],
                    IsBarrier(each.Row),
                    each.Layer)),
            ],
            Omitted = Math.Max(0, crossing.Count - MostConstraints),
        };
    }

    private bool IsBarrier(int row) => context.Space.Domain.Rows.Contains(row);

    private List<(double X, double Y, bool HasFailed)> Seen(Map map) =>
    [
        .. context.Log.Beside(context.Centre, moving)
            .Where(point =>
                map.Low.Select((low, k) => point.X[moving[k]] >= low && point.X[moving[k]] <= map.High[k]).All(inside => inside))
            .Select(point =>
                (X: point.X[moving[0]] - plane.Centre[moving[0]], Y: point.X[moving[1]] - plane.Centre[moving[1]], point.Failed))
            .Where(seen => seen.Failed || Cell(seen.X, map, 0) != 0 || Cell(seen.Y, map, 1) != 0)
            .DistinctBy(seen => (Cell(seen.X, map, 0), Cell(seen.Y, map, 1), seen.Failed)).TakeLast(MostSeen),
    ];

    private static double Cell(double move, Map map, int axis) => Math.Round(move / (map.High[axis] - map.Low[axis]) * MostSeen);
}
