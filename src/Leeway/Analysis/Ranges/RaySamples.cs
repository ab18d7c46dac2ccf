using Leeway.Evaluation;

namespace Leeway.Analysis.Ranges;

/// <summary>Where a criterion is expected to be broken.</summary>
/// <param name="T">The distance.</param>
/// <param name="ErrorBound">How far the criterion's noise could move that distance.</param>
/// <param name="Criterion">Which criterion.</param>
internal readonly record struct Crossing(double T, double ErrorBound, Criterion Criterion);

/// <summary>What is known of each criterion along one ray: its slope at the optimum, and the samples taken since.</summary>
internal sealed class RaySamples
{
    private readonly IReadOnlyList<Criterion> criteria;
    private readonly Func<Criterion, Parabola> start;
    private readonly List<RaySample> samples;
    private RaySample latest;

    /// <param name="origin">The optimum.</param>
    /// <param name="criteria">What an acceptable design meets.</param>
    /// <param name="start">Each criterion's excess as predicted from the optimum.</param>
    public RaySamples(Point origin, IReadOnlyList<Criterion> criteria, Func<Criterion, Parabola> start)
    {
        (this.criteria, this.start) = (criteria, start);
        Inside = latest = new(0, origin);
        samples = [Inside];
    }

    /// <summary>The furthest sample that is acceptable, as are all before it.</summary>
    public RaySample Inside { get; private set; }

    /// <summary>The nearest sample that is not acceptable.</summary>
    public RaySample? Outside { get; private set; }

    /// <summary>The samples up to <see cref="Inside"/>, nearest first.</summary>
    public IEnumerable<RaySample> Accepted => samples.TakeWhile(sample => sample.T <= Inside.T);

    /// <summary>Records a sample, and says whether it is acceptable.</summary>
    public bool Add(RaySample sample)
    {
        if (sample.Point is { } point)
        {
            var crossed =
                criteria.Where(criterion => criterion.Excess(point) > 0).Select(criterion => (Obstacle?)criterion.Obstacle);
            sample = sample with { Obstacle = crossed.FirstOrDefault() };
        }

        samples.Insert(samples.FindLastIndex(other => other.T <= sample.T) + 1, latest = sample);
        var refused = samples.FindIndex(other => other.Obstacle is not null);
        (Inside, Outside) = refused < 0 ? (samples[^1], null) : (samples[refused - 1], samples[refused]);
        return sample.Obstacle is null;
    }

    /// <summary>
    /// The first crossing ahead of <see cref="Inside"/>, from a parabola through each criterion's own nearest values.
    /// </summary>
    public Crossing? NextCrossing()
    {
        var nodes = samples.Where(sample => sample.Point is not null && sample.T != Inside.T)
            .OrderBy(sample => ReferenceEquals(sample, Outside) ? -1 : Math.Abs(sample.T - latest.T)).Take(2).ToList();
        Crossing? first = null;
        foreach (var criterion in criteria)
        {
            if (Outside?.Point is { } beyond && criterion.Excess(beyond) <= 0)
            {
                continue;
            }

            var fit = Fit(criterion, nodes);
            if (Inside.T + fit.Crossing < (first?.T ?? double.PositiveInfinity))
            {
                first = new(Inside.T + fit.Crossing, criterion.Noise > 0 ? criterion.Noise / fit.CrossingSlope : 0, criterion);
            }
        }

        return first;
    }

    /// <summary>Whether <see cref="Inside"/> has used all but a share of the most room that a criterion had.</summary>
    public bool Touches(Criterion criterion, double share, double noise) =>
        -Excess(criterion, Inside) <= noise - (share * Accepted.Min(sample => Excess(criterion, sample)));

    private static double Excess(Criterion criterion, RaySample sample) =>
        sample.Point is { } point ? criterion.Excess(point) : double.NaN;

    /// <summary>A criterion's excess against the distance from <see cref="Inside"/>.</summary>
    private Parabola Fit(Criterion criterion, List<RaySample> nodes)
    {
        var here = Excess(criterion, Inside);
        if (nodes is [var first, var second])
        {
            return Parabola.Through(
                here, (first.T - Inside.T, Excess(criterion, first)), (second.T - Inside.T, Excess(criterion, second)));
        }

        var origin = start(criterion);
        if (nodes.Count == 0)
        {
            return origin;
        }

        // With one sample, the slope at the optimum stands in for a second.
        var far = Inside.T > 0 ? Inside : nodes[0];
        var curvature = 2 * (Excess(criterion, far) - origin.Value - (origin.Slope * far.T)) / (far.T * far.T);
        return new(here, origin.Slope + (curvature * Inside.T), curvature);
    }
}
