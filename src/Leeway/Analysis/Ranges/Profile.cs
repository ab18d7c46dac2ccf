using Leeway.Evaluation;

namespace Leeway.Analysis.Ranges;

/// <summary>Where a wall is expected to be met.</summary>
/// <param name="T">The distance.</param>
/// <param name="Blur">How far the wall's noise could move that distance.</param>
/// <param name="Wall">Which wall.</param>
internal readonly record struct Crossing(double T, double Blur, Wall Wall);

/// <summary>What is known of each wall along one ray: its slope at the optimum, and the samples taken since.</summary>
internal sealed class Profile
{
    private readonly IReadOnlyList<Wall> walls;
    private readonly Func<Wall, Parabola> start;
    private readonly List<Sample> samples;
    private Sample latest;

    /// <param name="origin">The optimum.</param>
    /// <param name="walls">The walls to stay behind.</param>
    /// <param name="start">Each wall's overshoot as predicted from the optimum.</param>
    public Profile(Point origin, IReadOnlyList<Wall> walls, Func<Wall, Parabola> start)
    {
        (this.walls, this.start) = (walls, start);
        Inside = latest = new(0, origin);
        samples = [Inside];
    }

    /// <summary>The furthest sample that is acceptable, as are all before it.</summary>
    public Sample Inside { get; private set; }

    /// <summary>The nearest sample that is not acceptable.</summary>
    public Sample? Outside { get; private set; }

    /// <summary>The samples up to <see cref="Inside"/>, nearest first.</summary>
    public IEnumerable<Sample> Accepted => samples.TakeWhile(sample => sample.T <= Inside.T);

    /// <summary>Records a sample, and says whether it is acceptable.</summary>
    public bool Add(Sample sample)
    {
        if (sample.Point is { } point)
        {
            var crossed = walls.Where(wall => wall.Overshoot(point) > 0).Select(wall => (Obstacle?)wall.Obstacle);
            sample = sample with { Obstacle = crossed.FirstOrDefault() };
        }

        samples.Insert(samples.FindLastIndex(other => other.T <= sample.T) + 1, latest = sample);
        var refused = samples.FindIndex(other => other.Obstacle is not null);
        (Inside, Outside) = refused < 0 ? (samples[^1], null) : (samples[refused - 1], samples[refused]);
        return sample.Obstacle is null;
    }

    /// <summary>The first wall ahead of <see cref="Inside"/>, from a parabola through each wall's own nearest values.</summary>
    public Crossing? NextCrossing()
    {
        var nodes = samples.Where(sample => sample.Point is not null && sample.T != Inside.T)
            .OrderBy(sample => ReferenceEquals(sample, Outside) ? -1 : Math.Abs(sample.T - latest.T)).Take(2).ToList();
        Crossing? first = null;
        foreach (var wall in walls)
        {
            if (Outside?.Point is { } beyond && wall.Overshoot(beyond) <= 0)
            {
                continue;
            }

            var fit = Fit(wall, nodes);
            if (Inside.T + fit.Crossing < (first?.T ?? double.PositiveInfinity))
            {
                first = new(Inside.T + fit.Crossing, wall.Noise > 0 ? wall.Noise / fit.CrossingSlope : 0, wall);
            }
        }

        return first;
    }

    /// <summary>Whether <see cref="Inside"/> has used all but a share of the most room that there was behind a wall.</summary>
    public bool Touches(Wall wall, double share, double noise) =>
        -Overshoot(wall, Inside) <= noise - (share * Accepted.Min(sample => Overshoot(wall, sample)));

    private static double Overshoot(Wall wall, Sample sample) => sample.Point is { } point ? wall.Overshoot(point) : double.NaN;

    /// <summary>A wall's overshoot against the distance from <see cref="Inside"/>.</summary>
    private Parabola Fit(Wall wall, List<Sample> nodes)
    {
        var here = Overshoot(wall, Inside);
        if (nodes is [var first, var second])
        {
            return Parabola.Through(
                here, (first.T - Inside.T, Overshoot(wall, first)), (second.T - Inside.T, Overshoot(wall, second)));
        }

        var origin = start(wall);
        if (nodes.Count == 0)
        {
            return origin;
        }

        // With one sample, the slope at the optimum stands in for a second.
        var far = Inside.T > 0 ? Inside : nodes[0];
        var curvature = 2 * (Overshoot(wall, far) - origin.Value - (origin.Slope * far.T)) / (far.T * far.T);
        return new(here, origin.Slope + (curvature * Inside.T), curvature);
    }
}
