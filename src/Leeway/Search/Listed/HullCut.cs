namespace Leeway.Search.Listed;

/// <summary>
/// An edge of the convex hull of some rows of a table, in two of their properties or in the logarithms of those. Without such
/// cuts a relaxed section would have the least area together with the greatest stiffness.
/// </summary>
/// <param name="Variables">The two properties, among a relaxation's variables.</param>
/// <param name="Normal">Outward, and scaled by the properties' ranges.</param>
/// <param name="Limit">The normal times any point of the edge.</param>
/// <param name="InLogarithms">Whether the edge is straight in logarithms.</param>
internal sealed record HullCut(int[] Variables, double[] Normal, double Limit, bool InLogarithms)
{
    /// <summary>The number of pairs grows as the square of this.</summary>
    private const int MostProperties = 6;

    /// <summary>Keeps the hull of two rows from being a line, on which two opposite cuts would both bind.</summary>
    private const double Thickness = 1e-4;

    /// <param name="open">Rows of a table.</param>
    /// <param name="positions">For each column, its index among the relaxation's variables, or -1.</param>
    /// <param name="mayUseLogarithms">False if the cuts must be linear.</param>
    public static IEnumerable<HullCut> Of(Alternatives open, int[] positions, bool mayUseLogarithms)
    {
        var (variable, ranges) = (open.Variable, open.Ranges);
        int[] varying = [.. Enumerable.Range(0, ranges.Length).Where(k => !ranges[k].IsPoint).Take(MostProperties)];
        foreach (var pair in from first in varying from second in varying where first < second select new[] { first, second })
        {
            var inLogarithms = mayUseLogarithms && pair.All(k => ranges[k].Low > 0);
            double Axis(double value) => inLogarithms ? Math.Log(value) : value;
            var widths = Array.ConvertAll(pair, k => Axis(ranges[k].High) - Axis(ranges[k].Low));
            List<(double X, double Y)> points = [.. open.Rows!
                .Select(row => (Axis(variable.Value(row, pair[0])) / widths[0], Axis(variable.Value(row, pair[1])) / widths[1]))
                    .Distinct().Order()];
            foreach (var chain in new[] { Chain(points), Chain(Enumerable.Reverse(points)) })
            {
                foreach (var (from, to) in chain.Zip(chain.Skip(1))
                    .Where(edge => edge.First.X != edge.Second.X && edge.First.Y != edge.Second.Y))
                {
                    var length = double.Hypot(to.X - from.X, to.Y - from.Y);
                    var (across, along) = ((to.Y - from.Y) / length, (from.X - to.X) / length);
                    yield return new(
                        Array.ConvertAll(pair, k => positions[variable.Columns[k]]), [across / widths[0], along / widths[1]],
                        (across * from.X) + (along * from.Y) + Thickness, inLogarithms);
                }
            }
        }
    }

    public double Value(double[] x) =>
        Variables.Select((j, k) => Normal[k] * (InLogarithms ? Math.Log(x[j]) : x[j])).Sum() - Limit;

    public double Slope(double[] x, int k) => InLogarithms ? Normal[k] / x[Variables[k]] : Normal[k];

    public double Curvature(double[] x, int k) => InLogarithms ? -Slope(x, k) / x[Variables[k]] : 0;

    /// <summary>Half of the hull, anticlockwise, by Andrew's monotone chain.</summary>
    private static List<(double X, double Y)> Chain(IEnumerable<(double X, double Y)> sorted)
    {
        List<(double X, double Y)> chain = [];
        foreach (var next in sorted)
        {
            while (chain is [.., var a, var b] && ((b.X - a.X) * (next.Y - a.Y)) - ((b.Y - a.Y) * (next.X - a.X)) <= 0)
            {
                chain.RemoveAt(chain.Count - 1);
            }

            chain.Add(next);
        }

        return chain;
    }
}
