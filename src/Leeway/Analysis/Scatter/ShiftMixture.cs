using Leeway.Numerics;

namespace Leeway.Analysis.Scatter;

/// <summary>
/// A density for importance sampling: standard normal ones moved to the centres of the regions of failure, and a wide one about
/// the origin. The wide one keeps every weight finite, and finds regions that were missed.
/// </summary>
internal sealed class ShiftMixture
{
    /// <summary>The share of the samples that come from the wide density.</summary>
    private const double WideShare = 0.1;

    /// <summary>Twice as many centres are taken only if that cuts the variance to this share.</summary>
    private const double WorthSplitting = 0.8;

    private const int MostCentres = 16, ClusterRounds = 8;

    private readonly double[] shares;
    private readonly double width;

    private ShiftMixture(double[][] points, int count)
    {
        List<double[]> seeds = [points[0]];
        while (seeds.Count < count)
        {
            seeds.Add(points.MaxBy(point => seeds.Min(seed => RadialBasis.Distance(seed, point)))!);
        }

        (Centres, shares) = ([.. seeds], []);
        for (var round = 0; round < ClusterRounds; round++)
        {
            var clusters = points.GroupBy(point => Nearest(Centres, point)).ToList();
            Centres = [.. clusters.Select(cluster => Mean([.. cluster]))];
            shares = [.. clusters.Select(cluster => (1 - WideShare) * cluster.Count() / points.Length)];
        }

        width = Math.Sqrt(Math.Max(1, points.Average(point => Vectors.Dot(point, point)) / points[0].Length));
    }

    public double[][] Centres { get; }

    /// <summary>
    /// Clusters samples of failure by k-means. The count is that which gives the least variance on the half of them that was not
    /// clustered.
    /// </summary>
    /// <param name="points">Two or more, with those that depend on each other side by side.</param>
    public static ShiftMixture Fit(double[][] points)
    {
        var (training, held) = (points[..(points.Length / 2)], points[(points.Length / 2)..]);
        var best = (Count: 1, Moment: double.PositiveInfinity);
        for (var count = 1; count <= Math.Min(MostCentres, training.Length); count *= 2)
        {
            var moment = held.Average(new ShiftMixture(training, count).Weight);
            best = moment < WorthSplitting * best.Moment ? (count, moment) : best;
        }

        return new(points, best.Count);
    }

    public static int Nearest(double[][] centres, double[] point)
    {
        var best = (Index: 0, Distance: double.PositiveInfinity);
        for (var k = 0; k < centres.Length; k++)
        {
            best = RadialBasis.Distance(centres[k], point) is var distance && distance < best.Distance ? (k, distance) : best;
        }

        return best.Index;
    }

    public double[] Draw(SeededGenerator random)
    {
        var (left, component) = (random.Between(0, 1), 0);
        while (component < shares.Length && (left -= shares[component]) > 0)
        {
            component++;
        }

        var point = new double[Centres[0].Length];
        for (var j = 0; j < point.Length; j++)
        {
            point[j] = component < shares.Length ? Centres[component][j] + random.Normal() : width * random.Normal();
        }

        return point;
    }

    /// <summary>The standard normal density over this one.</summary>
    public double Weight(double[] point)
    {
        var ratio = WideShare * Math.Exp(
            (Vectors.Dot(point, point) * (1 - (1 / (width * width))) / 2) - (point.Length * Math.Log(width)));
        for (var k = 0; k < shares.Length; k++)
        {
            ratio += shares[k] * Math.Exp(Vectors.Dot(point, Centres[k]) - (Vectors.Dot(Centres[k], Centres[k]) / 2));
        }

        return 1 / ratio;
    }

    private static double[] Mean(double[][] points) =>
        Matrix.FromRows(points, points[0].Length).TransposedTimes(Vectors.Filled(points.Length, 1.0 / points.Length));
}
