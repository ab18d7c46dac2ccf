using Leeway.Evaluation;
using Leeway.Evaluation.Differences;
using Leeway.Evaluation.Models;
using Leeway.Numerics;

namespace Leeway.Search.Edges;

/// <summary>
/// Another problem with one more constraint for each known facet: stay a margin inside it. A design beyond the facets is not
/// run, but given the values of the nearest one inside, carried on by the slopes. A failure inside them ends the search, since
/// the facets are then wrong.
/// </summary>
internal sealed class InsideEdges(NumericProblem source, EdgeMap map, EdgeProbe probe, ScaledBox box, Point origin)
    : NumericProblem
{
    /// <summary>A failure more than this many margins away says little of the edge here, so the step is only shortened.</summary>
    private const double Horizon = 300;

    private readonly Facet[] facets = [.. map.Facets];
    private readonly Dictionary<double[], Point> points = new(ExactVector.Comparer);

    /// <summary>For each design, the point of the source whose slopes it was given.</summary>
    private readonly Dictionary<double[], Point> differentiated = new(ExactVector.Comparer);
    private (Point Point, Derivatives Slopes)? latest;
    private RunStoppedException? stop;

    public override double[] Lower => source.Lower;

    public override double[] Upper => source.Upper;

    public override bool[] IsEquality { get; } = [.. source.IsEquality, .. new bool[map.Facets.Count]];

    public override Traits Traits => source.Traits;

    public override Domain Domain => source.Domain;

    public override bool HasObjective => source.HasObjective;

    public override IEnumerable<int[]> Families => source.Families;

    /// <summary>The design inside the facets that failed, if one did.</summary>
    public double[]? Breach { get; private set; }

    /// <summary>The end of the run, if that is what stopped the search.</summary>
    public RunStoppedException? Interruption => Breach is null ? stop : null;

    public override bool HasOwnTolerance(int row) => row >= source.Rows || source.HasOwnTolerance(row);

    public override void ThrowIfCancelled() => Guarded(() =>
    {
        source.ThrowIfCancelled();
        return true;
    });

    public override Point[] Evaluate(IReadOnlyList<double[]> designs) => Guarded(() => designs.Select(PointAt).ToArray());

    public override bool SurveyNoise() => Guarded(source.SurveyNoise);

    public override Derivatives? Differentiate(Point point, double[] scales, Effort effort) => Guarded(() =>
    {
        var inner = point.Source!;
        if (source.Differentiate(inner, scales, effort) is not { } slopes)
        {
            // The model fails on both sides, so some facet that is not known is close.
            var centre = box.PointOf(inner.X);
            foreach (var axis in Matrix.Identity(Size).RowList())
            {
                RunSource(box.DesignAt(Vectors.Step(centre, map.Margin / 4, axis)));
                RunSource(box.DesignAt(Vectors.Step(centre, -map.Margin / 4, axis)));
            }

            return null;
        }

        (latest, differentiated[point.X]) = ((inner, slopes), inner);
        return WithFacets(slopes, box.PointOf(point.X));
    });

    public override SparseMatrix Hessian(Point point, double[] weights)
    {
        var hessian = source.Hessian(differentiated[point.X], weights[..source.Rows]).ToDense(symmetric: true);
        foreach (var (facet, weight) in facets.Zip(weights[source.Rows..]))
        {
            for (var i = 0; i < Size && facet.Curvature is { } curvature; i++)
            {
                Vectors.AddScaled(hessian.Row(i), weight / box.Scales[i], Unscaled(curvature.Row(i).ToArray()));
            }
        }

        return SparseMatrix.FromDense(hessian, lowerTriangle: true);
    }

    /// <summary>Once anything has stopped the search, every further request stops it too.</summary>
    private T Guarded<T>(Func<T> work)
    {
        try
        {
            return stop is null ? work() : throw stop;
        }
        catch (RunStoppedException stopped)
        {
            stop = stopped;
            throw;
        }
    }

    private Point PointAt(double[] asked)
    {
        var design = Clamp(asked);
        Domain.Admit(design);
        if (points.TryGetValue(design, out var known))
        {
            return known;
        }

        var scaled = box.PointOf(design);
        var inner = map.Inside(scaled, map.Margin / 2) is not { } inside ? Point.FailedAt(design, "it lies beyond an edge")
            : RunSource(inside == scaled ? design : box.DesignAt(inside));
        if (inner.Failed)
        {
            return inner with { X = design };
        }

        var move = Vectors.Step(design, -1, inner.X);
        var slopes = Vectors.Largest(move) == 0 ? null
            : (IsCheap ? null : latest?.Slopes) ?? source.Differentiate(inner, box.Scales, Effort.Quick);
        double[] values = [.. inner.Values.Select((value, row) => value + (slopes?.Jacobian.RowTimes(row, move) ?? 0))];
        return points[design] = Extend(design, inner, values);
    }

    private Point RunSource(double[] design)
    {
        var point = source.Evaluate(design);
        var (tried, working) = (box.PointOf(point.X), box.PointOf(latest?.Point.X ?? origin.X));
        var isNear = Vectors.Largest(Vectors.Step(tried, -1, working)) < Horizon * map.Margin;
        if (point.Failed && (isNear || latest is null) && probe.IsInFailingRegion(tried, working))
        {
            Breach = point.X;
            throw new RunStoppedException(StopReason.Budget, "the model failed inside the edges that are known");
        }

        return point;
    }

    private Point Extend(double[] design, Point inner, double[] values) => new(
        design,
        [.. values, .. facets.Select(facet => facet.Value(box.PointOf(design)) + map.Margin)],
        [.. inner.Allowed, .. facets.Select(_ => map.Margin / 100)])
    {
        Source = inner,
    };

    private double[] Unscaled(double[] slopes) => [.. slopes.Select((slope, j) => slope / box.Scales[j])];

    private Derivatives WithFacets(Derivatives slopes, double[] point)
    {
        var (old, count) = (slopes.Jacobian, slopes.Jacobian.RowStarts[^1]);
        var jacobian = new SparseMatrix(
            Size,
            [.. old.RowStarts, .. facets.Select((_, k) => count + ((k + 1) * Size))],
            [.. old.Columns[..count], .. facets.SelectMany(_ => Enumerable.Range(0, Size))],
            [.. old.Entries[..count], .. facets.SelectMany(facet => Unscaled(facet.Gradient(point)))]);
        return slopes with
        {
            Jacobian = jacobian,
            Noise = [.. slopes.Noise, .. facets.Select(_ => 100 * Vectors.Epsilon)],
            Errors = slopes.Errors is { } errors ? [.. errors[..count], .. new double[facets.Length * Size]] : null,
        };
    }
}
