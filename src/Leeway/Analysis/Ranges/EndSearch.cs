using Leeway.Evaluation;
using Leeway.Optimality;

namespace Leeway.Analysis.Ranges;

/// <summary>The last acceptable sample along a ray, and what lies beyond it.</summary>
internal sealed record RayEnd(RaySample Sample, Obstacle Obstacle);

/// <summary>
/// Finds where a ray first stops being acceptable. It walks outward from the optimum, aiming a little short of the
/// nearest crossing that interpolation predicts, and is done when an acceptable sample lies that close to one. A
/// quadratic loss therefore takes one evaluation. It halves the bracket only where interpolation has no values to work
/// with, or makes no headway.
/// </summary>
internal sealed class EndSearch
{
    /// <summary>An end within this many times the noise of its criterion cannot be improved.</summary>
    private const double NoiseBand = 4;

    /// <summary>However noisy the model, an end is sought to this share of its distance.</summary>
    private const double WidestBand = 0.2;

    /// <summary>A criterion that rises as the p-th power of the distance leaves p times the share of its room unused.</summary>
    private const double Steepness = 6;

    /// <summary>A prediction from almost no curvature is not followed further than this many typical sizes at first.</summary>
    private const double FirstStride = 4;

    /// <summary>
    /// An infinite slope predicts no distance at all, so a stride of this share of a typical size is always allowed.
    /// </summary>
    private const double LeastStride = 1e-6;

    /// <summary>An end at the optimum itself has no distance to be a share of, so this much of the first stride serves.</summary>
    private const double LeastDistance = 0.01;

    /// <summary>A bracket whose ends differ by more than this factor is split by ratio.</summary>
    private const double WideBracket = 16;

    private readonly Acceptance acceptance;
    private readonly IReadOnlyList<Criterion> criteria;
    private readonly Ray ray;
    private readonly RangeAccuracy accuracy;
    private readonly double curvature;
    private readonly RaySamples samples;
    private readonly double stride;
    private readonly double horizon;

    /// <summary>The intervals between samples that need no further look for a jump.</summary>
    private readonly HashSet<(double, double)> cleared = [];
    private (double Last, double Earlier) moves = (double.PositiveInfinity, double.PositiveInfinity);

    /// <param name="acceptance">What is acceptable.</param>
    /// <param name="ray">Where to look. One that bends keeps the active constraints by itself.</param>
    /// <param name="curvature">The objective's second derivative along the ray; 0 if unknown.</param>
    /// <param name="accuracy">How much to spend.</param>
    /// <param name="unit">
    /// The distance at which the Lagrangian has changed by the loss, if known. It warns of an active constraint that has no
    /// slope along the ray but curves into it.
    /// </param>
    public EndSearch(Acceptance acceptance, Ray ray, double curvature, RangeAccuracy accuracy, double? unit = null)
    {
        (this.acceptance, this.ray, this.accuracy) = (acceptance, ray, accuracy);
        this.curvature = double.IsFinite(curvature) ? curvature : 0;
        criteria = ray.IsStraight
            ? acceptance.Criteria
            : [.. acceptance.Criteria.Where(criterion => !acceptance.IsActive(criterion.Row))];

        // The ray itself keeps a mixture's rules, and ends on them.
        criteria = [.. criteria.Where(criterion => !Optimum.Problem.Domain.Rows.Contains(criterion.Row))];
        samples = new(Optimum.Point, criteria, Start);
        var lossAt = criteria is [{ Row: 0 } loss, ..] ? Start(loss).Crossing : double.PositiveInfinity;
        var wanted = Math.Min(double.IsFinite(lossAt) ? lossAt : ray.Reach, FirstStride * unit ?? double.PositiveInfinity);
        stride = Math.Clamp(wanted, LeastStride * ray.Reach, FirstStride * ray.Reach);
        var expected = samples.NextCrossing()?.T ?? 0;
        horizon = accuracy.Horizon * Math.Clamp(expected, ray.Reach, accuracy.Horizon * ray.Reach);
    }

    /// <summary>Null until the search has finished, and if it gave up.</summary>
    public RayEnd? End { get; private set; }

    /// <summary>
    /// For formulas that jump, the share of the way between two designs at which they first do, or null if they do not. Both
    /// sides of each jump before the end are then tried.
    /// </summary>
    public Func<Point, Point, double?>? JumpBetween { get; init; }

    public bool HasUncheckedJumps => NextJump() is not null;

    /// <summary>The lowest objective among the acceptable samples.</summary>
    public double Lowest => samples.Accepted.Min(sample => sample.Point?.Objective ?? double.PositiveInfinity);

    private Optimum Optimum => acceptance.Optimum;

    public IEnumerable<Request> Run()
    {
        var end = ray.Edge <= 0 ? new RayEnd(samples.Inside, ray.AtEdge) : null;
        if (end is null && Blocker() is var (criterion, distance))
        {
            // At a kink a slope tells of one side only, so where evaluations are cheap it is put to the test.
            foreach (var request in Optimum.Problem.IsCheap ? ray.Visit(Math.Min(2 * distance, ray.Edge)) : [])
            {
                yield return request;
            }

            end = Optimum.Problem.IsCheap && samples.Add(ray.Last) ? null : new(samples.Inside, criterion.Obstacle);
        }

        for (var visit = 0; visit < accuracy.Visits; visit++)
        {
            var next = 0.0;
            end ??= Review(out next);
            if (end is not null && !HasGap(end, out next))
            {
                break;
            }

            moves = (Math.Abs(next - ray.Last.T), moves.Last);
            foreach (var request in ray.Visit(next))
            {
                yield return request;
            }

            end = samples.Add(ray.Last) ? end : null;
        }

        End = end ?? (samples.Outside is null ? null : new(samples.Inside, new(Limit.Unknown)));
    }

    private Parabola Start(Criterion criterion)
    {
        // The correction back onto the active constraints cancels the objective's slope, and puts the Lagrangian in its place.
        var slope =
            criterion.Row == 0 && !ray.IsStraight ? 0 : Optimum.Derivatives.Jacobian.RowTimes(criterion.Row, ray.Direction);
        return new(criterion.Excess(Optimum.Point), criterion.Sign * slope, criterion.Row == 0 ? curvature : 0);
    }

    /// <summary>The active constraint, if any, whose slope shows that it allows no move worth the name.</summary>
    private (Criterion Wall, double Distance)? Blocker()
    {
        var blockers = criteria
            .Where(criterion => acceptance.IsActive(criterion.Row)
                && Start(criterion).Slope > Acceptance.NoiseMargin * Optimum.Derivatives.ErrorAlong(criterion.Row, ray.Direction))
            .Select(criterion => (Wall: criterion, Distance: Start(criterion).Crossing))
            .Where(entry => entry.Distance <= accuracy.Blocked * ray.Reach).ToList();
        return blockers.Count > 0 ? blockers.MinBy(entry => entry.Distance) : null;
    }

    /// <summary>Gives the end if the samples settle it, and otherwise the next distance to try.</summary>
    private RayEnd? Review(out double next)
    {
        var (inside, outside, crossing) = (samples.Inside, samples.Outside, samples.NextCrossing());
        next = 0;
        var edge = ray.IsStraight ? ray.Edge : ray.Edge * (1 - (accuracy.Precision / 2));
        if (ray.IsStraight ? inside.T >= edge : inside.T == ray.Last.T && inside.T >= ray.Edge * (1 - accuracy.Precision))
        {
            return new(inside, ray.AtEdge);
        }

        var aim = double.PositiveInfinity;
        if (crossing is var (t, errorBound, criterion))
        {
            var band = Math.Min((accuracy.Precision * t) + (NoiseBand * errorBound), WidestBand * t);
            if (inside.T > 0 && t - inside.T <= band
                && samples.Touches(criterion, Steepness * accuracy.Precision, NoiseBand * criterion.Noise))
            {
                return new(inside, criterion.Obstacle);
            }

            aim = t - (band / 2);
        }

        if (outside is { Obstacle: { } obstacle })
        {
            var precision = outside.Point is null ? accuracy.BisectionPrecision : accuracy.Precision;
            next = Narrow(edge > inside.T ? Math.Min(aim, edge) : aim, inside.T, outside.T);
            var isClosed = outside.T - inside.T <= precision * Math.Max(inside.T, LeastDistance * stride);
            return isClosed ? new(inside, outside.Point is null ? obstacle : crossing?.Criterion.Obstacle ?? obstacle) : null;
        }

        var furthest = inside.T >= horizon ? edge : Math.Max(stride, accuracy.Growth * inside.T);
        next = Math.Min(edge, aim > inside.T && aim < furthest && inside.T < horizon ? aim : furthest);
        return double.IsFinite(next) ? null : new(inside, new(Limit.None));
    }

    /// <summary>
    /// Brent's safeguard: interpolation is followed while it stays in the bracket and its moves keep shrinking.
    /// </summary>
    private double Narrow(double aim, double inside, double outside)
    {
        if (aim > inside && aim < outside && Math.Abs(aim - ray.Last.T) <= moves.Earlier / 2)
        {
            return aim;
        }

        return inside == 0 ? outside / 4
            : outside > WideBracket * inside ? Math.Sqrt(inside) * Math.Sqrt(outside)
            : (inside + outside) / 2;
    }

    /// <summary>Where to look beside the nearest jump that is not yet closely enclosed; null if there is none.</summary>
    private double? NextJump()
    {
        foreach (var (near, far) in JumpBetween is null ? [] : samples.Accepted.Zip(samples.Accepted.Skip(1)))
        {
            var (width, least) = (far.T - near.T, accuracy.Precision * Math.Max(near.T, LeastDistance * stride));
            if (!cleared.Contains((near.T, far.T)) && width > 2 * least && JumpBetween!(near.Point!, far.Point!) is { } share)
            {
                return near.T + Math.Clamp(share * width, least, width - least);
            }

            cleared.Add((near.T, far.T));
        }

        return null;
    }

    /// <summary>Whether an interval before the end is long enough to hide an earlier crossing, and where to look in it.</summary>
    private bool HasGap(RayEnd end, out double next)
    {
        var (longest, previous) = (end.Sample.T / accuracy.Pieces, 0.0);
        foreach (var sample in end.Obstacle.Limit == Limit.None ? [] : samples.Accepted)
        {
            var pieces = Math.Ceiling(((sample.T - previous) / longest) - accuracy.Precision);
            if (pieces > 1)
            {
                next = previous + ((sample.T - previous) / pieces);
                return true;
            }

            previous = sample.T;
        }

        next = NextJump() ?? 0;
        return next > 0;
    }
}
