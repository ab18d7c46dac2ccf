using static System.FormattableString;

namespace Leeway.Cli.Sweep;

/// <summary>Every combination of the swept values, indexed so that the first axis changes fastest and makes the curves.</summary>
internal sealed class Grid
{
    /// <summary>A grid of 100 by 100. More is most likely a mistake, and nobody reads such a table.</summary>
    public const int MostPoints = 10_000;

    private readonly int[] strides;

    /// <exception cref="UsageException">There is no axis, a name is swept twice, or there are too many points.</exception>
    public Grid(IReadOnlyList<SweepAxis> axes)
    {
        var size = axes.Aggregate(1.0, (product, axis) => product * axis.Values.Count);
        var twice = axes.CountBy(axis => axis.Name).FirstOrDefault(entry => entry.Value > 1).Key;
        var fault = axes.Count == 0 ? $"say what to sweep, as in {SweepAxis.Option} load=1e4:6e4:11"
            : twice is not null ? $"'{twice}' is swept twice"
            : size > MostPoints ? Invariant($"the grid has {size:N0} points, and the limit is {MostPoints:N0}")
            : null;
        (Axes, Count) = fault is null ? (axes, (int)size) : throw new UsageException(SweepAxis.Option, fault);
        strides = [.. axes.Select((_, k) => axes.Take(k).Aggregate(1, (product, axis) => product * axis.Values.Count))];
    }

    public IReadOnlyList<SweepAxis> Axes { get; }

    public int Count { get; }

    /// <summary>The first point, and the far end of each axis from it.</summary>
    public IEnumerable<int> Ends => Axes.Select((axis, k) => (axis.Values.Count - 1) * strides[k]).Prepend(0).Distinct();

    /// <summary>The points by their distance from the first. No point needs another of its own wave.</summary>
    public IEnumerable<int[]> Waves => Enumerable.Range(0, Count).GroupBy(index => Distance(0, index))
        .OrderBy(wave => wave.Key).Select(wave => wave.ToArray());

    public int CurveOf(int index) => index / Axes[0].Values.Count;

    public double Value(int index, int axis) => Axes[axis].Values[Step(index, axis)];

    public string Show(int index, int axis) => Axes[axis].Show(Value(index, axis));

    public IEnumerable<(string Name, double Value)> At(int index) => Axes.Select((axis, k) => (axis.Name, Value(index, k)));

    /// <summary>A point in words, such as "load = 5, span = 2". Without the first axis, it names the point's curve.</summary>
    public string Describe(int index, int firstAxis = 0) =>
        string.Join(", ", Axes.Select((axis, k) => $"{axis.Name} = {Show(index, k)}").Skip(firstAxis));

    /// <summary>The neighbours in the wave before, the one on the same curve first.</summary>
    public IEnumerable<int> Before(int index) => strides.Where((_, k) => Step(index, k) > 0).Select(stride => index - stride);

    /// <summary>In steps along the axes.</summary>
    public int Distance(int from, int to) => Enumerable.Range(0, Axes.Count).Sum(k => Math.Abs(Step(to, k) - Step(from, k)));

    private int Step(int index, int axis) => index / strides[axis] % Axes[axis].Values.Count;
}
