using Leeway.Evaluation;
using Leeway.Numerics;

namespace Leeway.Search.Edges;

/// <summary>The coordinates in which edges are measured: scales from a fixed design. It knows the bounds in them.</summary>
internal sealed class ScaledBox(NumericProblem problem, double[] origin, double[] scales)
{
    public double[] Scales => scales;

    public double[] Lower => field ??= PointOf(problem.Lower);

    public double[] Upper => field ??= PointOf(problem.Upper);

    public double[] PointOf(double[] design) => [.. design.Select((value, j) => (value - origin[j]) / scales[j])];

    /// <summary>A point on or beyond a bound gives that bound exactly.</summary>
    public double[] DesignAt(double[] point) => [.. point.Select((value, j) =>
        value <= Lower[j] ? problem.Lower[j] : value >= Upper[j] ? problem.Upper[j] : origin[j] + (value * scales[j]))];

    public bool IsNearBound(double[] point, int variable, double distance) =>
        Math.Min(point[variable] - Lower[variable], Upper[variable] - point[variable]) <= distance;

    /// <summary>The nearest point that is this far inside every bound.</summary>
    public double[] Inset(double[] point, double distance) =>
        [.. point.Select((value, j) => Math.Max(Lower[j] + distance, Math.Min(value, Upper[j] - distance)))];

    /// <summary>
    /// The shortest move from a point that keeps the bounds and the domain, and changes rows by at most their limits.
    /// </summary>
    public double[]? ShortestMove(double[] point, IEnumerable<(double[] Normal, double Limit)> rows)
    {
        var design = DesignAt(point);
        (double[] Normal, double Limit, bool IsEquality)[] all =
        [
            .. rows.Select(row => (row.Normal, row.Limit, false)),
            .. problem.Domain.Rules.Select(rule =>
                (rule.Normal.Zip(scales, (entry, scale) => entry * scale).ToArray(), -rule.Excess(design), rule.IsEquality)),
        ];
        return new Polytope(
            Matrix.FromRows(Array.ConvertAll(all, row => row.Normal), point.Length),
            Array.ConvertAll(all, row => row.Limit),
            Array.ConvertAll(all, row => row.IsEquality),
            Vectors.Step(Lower, -1, point),
            Vectors.Step(Upper, -1, point)).Nearest();
    }
}
