using Leeway.Evaluation;
using Leeway.Numerics;

namespace Leeway.Search.Listed;

/// <summary>
/// Follows the search of one combination's continuous variables on a model, and says when it is no longer worth its evaluations:
/// when it has slowed down far from an acceptable design, or breaks a constraint that it has no effect on.
/// </summary>
internal sealed class Prospects(ListedSpace listed, DesignSpace space)
{
    /// <summary>A search is given up when two steps together cover less than this share of the way that is left.</summary>
    private const double LeastPace = 0.2;

    /// <summary>The share of each variable by which it is moved, to see which rows the variables affect.</summary>
    private const double Nudge = 1e-2;

    private readonly List<Point> path = [];
    private bool isHopeless;

    public bool AreHopeless(Point point)
    {
        if (!isHopeless && (path.Count == 0 || !ReferenceEquals(path[^1], point)))
        {
            path.Add(point);
            isHopeless = listed.Best is { IsFeasible: true } best && (path.Count == 1 ? IsStuckOutside(point) : HasSlowed(best));
        }

        return isHopeless;
    }

    private bool IsStuckOutside(Point point)
    {
        var broken = Vectors.Where(space.Rows, row => row > 0 && space.Excess(point, row) > point.Allowed[row]);
        if (broken.Length == 0)
        {
            return false;
        }

        var (nudged, random) = (point.X, new SeededGenerator(0));
        for (var j = 0; j < space.Size; j++)
        {
            var size = Math.Min(space.Upper[j] - space.Lower[j], Math.Max(Math.Abs(point.X[j]), listed.Solver.ScaleOf(j)));
            nudged = space.Beside(nudged, j, random.Between(Nudge / 2, Nudge) * size);
        }

        // An output that is printed with few digits may hide a small effect, which would not mend a large miss either.
        const double SmallMiss = 1e-3;
        return space.Evaluate(nudged) is { Failed: false } beside && Array.Exists(broken, row =>
            beside.Values[row] == point.Values[row] && space.Excess(point, row) > SmallMiss * listed.RowSizes[row]);
    }

    private bool HasSlowed(ListedDesign best)
    {
        if (path is not [.., var first, var second, var last])
        {
            return false;
        }

        bool IsSlow(Func<Point, double> left) =>
            Math.Abs(left(first) - left(second)) + Math.Abs(left(second) - left(last)) < LeastPace * left(last);
        return IsSlow(point => point.Objective - best.Objective - (listed.AllowedLoss ?? 0))
            || IsSlow(point => Enumerable.Range(1, space.Rows - 1)
                .Sum(row => Math.Max(0, space.Excess(point, row) - point.Allowed[row]) / listed.RowSizes[row]));
    }
}
