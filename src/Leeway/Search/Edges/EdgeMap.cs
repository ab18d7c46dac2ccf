using Leeway.Numerics;

namespace Leeway.Search.Edges;

/// <summary>The facets that are known of the region where a model works, and the measurements that keep them true.</summary>
internal sealed class EdgeMap(EdgeProbe probe, ScaledBox box)
{
    /// <summary>A direction crosses a facet if at least this share of it lies along the normal.</summary>
    public const double LeastCrossing = 0.03;

    /// <summary>A normal serves this far from where it was measured, if the points that gave it were no further apart.</summary>
    private const double Near = 3e-3;

    /// <summary>A facet that is not found again within this distance is not there.</summary>
    private const double Reach = 0.5;

    private readonly List<Facet> facets = [];
    private readonly SeededGenerator random = new(0);

    public IReadOnlyList<Facet> Facets => facets;

    /// <summary>How far inside the facets a search is to stay.</summary>
    public double Margin { get; set; }

    /// <summary>Small enough that the measurement of one facet does not meet another.</summary>
    private double Spacing => Margin / 8;

    /// <summary>The facets that hold a point at the margin.</summary>
    public List<Facet> ActiveAt(double[] point) => facets.FindAll(facet => facet.Value(point) > -1.5 * Margin);

    /// <summary>The nearest point that is this far inside every facet, by Newton's method; null if none is found.</summary>
    public double[]? Inside(double[] point, double depth)
    {
        for (var count = 0; count < 30; count++)
        {
            if (facets.TrueForAll(facet => facet.Value(point) <= -depth * (1 - 1e-6)))
            {
                return point;
            }

            var tangents = facets.Select(facet => (facet.Gradient(point), -depth - facet.Value(point)));
            if (box.ShortestMove(point, tangents) is not { } move)
            {
                break;
            }

            point = Vectors.Step(point, 1, move);
        }

        return null;
    }

    /// <summary>Measures the edge between a point that works and one that fails. Returns whether it could.</summary>
    public bool Discover(double[] working, double[] failing)
    {
        var chord = Vectors.Step(failing, -1, working);
        var length = Vectors.Norm(chord);
        Vectors.Scale(chord, 1 / length);
        var middle = Vectors.Step(working, length / 2, chord);
        if (!(length > 0) || probe.Locate(middle, chord, length, Spacing / 16, 2 * length) is not { } crossing)
        {
            return false;
        }

        // A search often stops in a corner. A little way on, in no round proportion, only the facet that it ran into is near.
        var direction = ThroughBound(failing) ?? Crossing(crossing, probe.RoughNormal(crossing, Spacing), []) ?? chord;
        var onward = Vectors.Step(crossing, Math.Min(Margin / 2, length), chord);
        var scatter = Spacing / Math.Sqrt(onward.Length);
        var aside = box.Inset([.. onward.Select(value => value + random.Between(-scatter, scatter))], 2 * Spacing);
        var measured = probe.Locate(aside, direction, Margin, Spacing / 64, Reach) is { } point
            ? probe.Measure(point, direction, Spacing, null)
            : null;
        if (measured is null || IsUnreliable(measured))
        {
            return false;
        }

        // A facet that is true here may bend too much or too little on the way to the failure.
        var facet = Absorb(measured);
        return facet.Value(failing) > -Margin / 2 || Correct(facet, failing);
    }

    /// <summary>Checks the facets that hold a point against the model. Returns whether any had to be changed.</summary>
    public bool Correct(double[] point)
    {
        var hasChanged = false;
        foreach (var facet in ActiveAt(point).Where(facets.Contains))
        {
            hasChanged |= Correct(facet, point);
        }

        return hasChanged;
    }

    private bool Correct(Facet facet, double[] point)
    {
        var isStale = facet.DistanceTo(point) > Math.Max(Near, Margin / 2) || (facet.Spacing > Near && Spacing < Near);
        var from = isStale ? box.Inset(point, 2 * Spacing) : point;
        var (gradient, others) = (facet.Gradient(from), ActiveAt(point).FindAll(other => other != facet));
        var direction = Crossing(from, gradient, others) ?? Crossing(from, gradient, []) ?? facet.Normal;
        var guess = Vectors.Step(from, -facet.Value(from) / Math.Max(Vectors.Dot(gradient, direction), LeastCrossing), direction);
        if (probe.Locate(guess, direction, Spacing / 4, Spacing / 64, Reach) is not { } found)
        {
            return facets.Remove(facet);
        }

        var error = facet.Value(found);
        var measured = isStale || Math.Abs(error) > Near ? probe.Measure(found, direction, Spacing, facet) : null;
        if (measured is null || IsUnreliable(measured))
        {
            facets[facets.IndexOf(facet)] = isStale
                ? facet.MovedTo(found, Math.Min(facet.Spacing, Near))
                : facet with { Offset = facet.Offset + error };
            return Math.Abs(error) > Margin / 4;
        }

        var isAsExpected = Math.Abs(error) <= Margin / 4 && facet.AngleTo(measured) < 3 * Facet.Precision;
        Absorb(measured);
        facets.Remove(facet);
        return !isAsExpected;
    }

    /// <summary>A measurement updates the facet that it continues, or else is a new one.</summary>
    private Facet Absorb(Facet measured)
    {
        var same = facets.Where(facet => facet.IsContinuedBy(measured)).MinBy(facet => facet.AngleTo(measured));
        facets.RemoveAll(facet => facet == same);
        facets.Add(same?.UpdatedBy(measured) ?? measured);
        return facets[^1];
    }

    /// <summary>A normal that could not be verified is no match for those measured at a wider spacing.</summary>
    private bool IsUnreliable(Facet measured) => !measured.IsVerified && facets.Exists(facet => facet.Spacing > Spacing);

    /// <summary>The way out through the bounds, if a design fails only for lying on them, as with a division by zero.</summary>
    private double[]? ThroughBound(double[] failing)
    {
        var inset = box.Inset(failing, Spacing / 64);
        var outward = Vectors.Step(failing, -1, inset);
        var length = Vectors.Norm(outward);
        return length > 0 && probe.Works(inset) ? Array.ConvertAll(outward, entry => entry / length) : null;
    }

    /// <summary>
    /// The direction nearest to a normal that leads towards no other facet, and along the bounds that are near.
    /// </summary>
    private double[]? Crossing(double[] point, double[] normal, List<Facet> others)
    {
        double[] room = [.. point.Select((_, j) => box.IsNearBound(point, j, Margin) ? 0 : double.PositiveInfinity)];
        var rows = Matrix.FromRows(
            [Array.ConvertAll(normal, entry => -entry), .. others.Select(other => other.Gradient(point))], point.Length);
        double[] limits = [-Vectors.Norm(normal), .. new double[others.Count]];
        var direction = new Polytope(rows, limits, new bool[rows.Rows], Array.ConvertAll(room, entry => -entry), room).Nearest();
        if (direction is null || Vectors.Norm(direction) is not (> 0 and < 1 / LeastCrossing))
        {
            return null;
        }

        Vectors.Scale(direction, 1 / Vectors.Norm(direction));
        return direction;
    }
}
