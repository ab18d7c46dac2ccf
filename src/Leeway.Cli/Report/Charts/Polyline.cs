namespace Leeway.Cli.Report.Charts;

/// <summary>Lines through points.</summary>
internal static class Polyline
{
    /// <summary>The stretches between undefined points.</summary>
    public static IEnumerable<List<(double X, double Y)>> Runs(IEnumerable<(double X, double Y)> points)
    {
        List<(double X, double Y)> run = [];
        foreach (var point in points.Append((X: double.NaN, Y: 0)))
        {
            if (double.IsFinite(point.X) && double.IsFinite(point.Y))
            {
                run.Add(point);
            }
            else if (run.Count > 0)
            {
                yield return run;
                run = [];
            }
        }
    }

    /// <summary>Leaves out the points without which the line strays by at most a tolerance (Douglas and Peucker).</summary>
    public static List<(double X, double Y)> Thinned(IReadOnlyList<(double X, double Y)> points, double tolerance)
    {
        var (kept, pending) = (points.Take(1).ToList(),
            new Stack<(int From, int To)>(points.Count > 1 ? [(0, points.Count - 1)] : []));
        while (pending.TryPop(out var span))
        {
            var (furthest, most) = (-1, tolerance);
            for (var k = span.From + 1; k < span.To; k++)
            {
                if (Distance(points[k], points[span.From], points[span.To]) is var distance && distance > most)
                {
                    (furthest, most) = (k, distance);
                }
            }

            if (furthest < 0)
            {
                kept.Add(points[span.To]);
                continue;
            }

            pending.Push((furthest, span.To));
            pending.Push((span.From, furthest));
        }

        return kept;
    }

    private static double Distance((double X, double Y) point, (double X, double Y) from, (double X, double Y) to)
    {
        var (dx, dy, px, py) = (to.X - from.X, to.Y - from.Y, point.X - from.X, point.Y - from.Y);
        var share = dx == 0 && dy == 0 ? 0 : Math.Clamp(((px * dx) + (py * dy)) / ((dx * dx) + (dy * dy)), 0, 1);
        return double.Hypot(px - (share * dx), py - (share * dy));
    }
}
