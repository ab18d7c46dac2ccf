namespace Leeway.Analysis.Scatter;

/// <summary>A sample of the random values.</summary>
/// <param name="Normals">Independent standard normal values, from which they follow.</param>
/// <param name="Value">Of the limit state.</param>
/// <param name="Side">The row that gives that value.</param>
/// <param name="Failures">How many constraints fail there.</param>
/// <param name="Weight">The probability that it stands for.</param>
internal readonly record struct TailSample(double[] Normals, double Value, int Side, int Failures, double Weight);

/// <summary>Weighted samples of all that lies above some level of a limit state.</summary>
/// <param name="Level">Nothing is known of the values at or below this.</param>
/// <param name="Samples">The highest first.</param>
/// <param name="Draws">How many were drawn to get them.</param>
/// <param name="Centres">Of the separate regions in which they lie.</param>
internal sealed record Tail(double Level, TailSample[] Samples, int Draws, double[][] Centres)
{
    /// <summary>The error of its probabilities that comes from a surrogate, as a share of them.</summary>
    public double Doubt { get; init; }

    public static Tail Of(double level, IEnumerable<TailSample> samples, int draws, double[][] centres) =>
        new(level, [.. samples.OrderByDescending(sample => sample.Value)], draws, centres);

    /// <summary>The chance of a value above a level, and its standard error from the sampling alone.</summary>
    /// <param name="level">At least <see cref="Level"/>.</param>
    /// <param name="isShared">Whether a sample's weight is shared among all the constraints that fail there.</param>
    public (double Chance, double Error) Above(double level, bool isShared = false)
    {
        var (sum, squares) = (0.0, 0.0);
        foreach (var sample in Samples.TakeWhile(sample => sample.Value > level))
        {
            var weight = isShared ? sample.Weight / Math.Max(1, sample.Failures) : sample.Weight;
            (sum, squares) = (sum + weight, squares + (weight * weight));
        }

        return (sum, Math.Sqrt(Math.Max(0, squares - (sum * sum / Draws))));
    }

    /// <summary>The value that is passed with at most this chance.</summary>
    public double Quantile(double chance)
    {
        var sum = 0.0;
        return Samples.Where(sample => (sum += sample.Weight) > chance).Select(sample => sample.Value).FirstOrDefault(Level);
    }

    /// <summary>The samples whose own chance of being passed lies between two others.</summary>
    public TailSample[] Between(double least, double most)
    {
        var sum = 0.0;
        return Array.FindAll(Samples, sample => (sum += sample.Weight) >= least && sum - sample.Weight <= most);
    }

    /// <summary>Evenly through their weights, so that the result is a sample of equals.</summary>
    public static IEnumerable<TailSample> Resample(IReadOnlyCollection<TailSample> samples, int count)
    {
        var (step, sum) = (samples.Sum(sample => sample.Weight) / count, 0.0);
        return samples.SelectMany(sample =>
        {
            var before = Math.Floor((sum / step) + 0.5);
            return Enumerable.Repeat(sample, (int)(Math.Floor(((sum += sample.Weight) / step) + 0.5) - before));
        });
    }
}
