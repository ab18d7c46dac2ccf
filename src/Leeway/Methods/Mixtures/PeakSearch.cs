namespace Leeway.Methods.Mixtures;

/// <summary>
/// Section 5 of the report: the peak of a function of one variable, by polynomials through the best point and its
/// neighbours, with the midpoint rule to shake off an end of the bracket that has stuck. It serves both λ and t. Heights are
/// gains over the base point, and a failure is minus infinity.
/// </summary>
/// <param name="height">The function.</param>
/// <param name="low">Where it starts.</param>
/// <param name="high">Where it ends; may be infinite.</param>
internal sealed class PeakSearch(Func<double, double> height, double low, double high)
{
    /// <summary>
    /// The report's: the midpoint is tried if it is this share of the bracket from both the best point and the vertex.
    /// </summary>
    private const double Apart = 0.2;

    /// <summary>While the function still rises, a step is at most this many times the last one.</summary>
    private const double Growth = 6;

    /// <summary>A trial keeps this share of its interval from the ends, where it would teach nothing.</summary>
    private const double Margin = 0.02;

    /// <summary>
    /// The cubic's peak is taken if it is within this share of the interval from the parabola's. A kink parts them.
    /// </summary>
    private const double Agreement = 0.25;

    private readonly List<(double X, double Y)> samples = [];

    /// <summary>The slope at the low end, if it is known. It stands in for one point.</summary>
    public double? Slope { get; init; }

    /// <summary>The search ends when the polynomial predicts less than this share of the gain so far.</summary>
    public double Share { get; init; }

    /// <summary>Or less than this.</summary>
    public double Negligible { get; init; }

    public (double X, double Y) Best => samples[BestIndex];

    /// <summary>In order of position.</summary>
    public IReadOnlyList<(double X, double Y)> Samples => samples;

    private int BestIndex => samples.Index().MaxBy(entry => entry.Item.Y).Index;

    public void Add(double x, double y) => samples.Insert(samples.FindLastIndex(sample => sample.X < x) + 1, (x, y));

    public void Try(double x)
    {
        if (!samples.Exists(sample => sample.X == x))
        {
            Add(x, height(x));
        }
    }

    /// <summary>Steps 1 to 10, for at most this many rounds. Two points must be known.</summary>
    public void Run(int rounds)
    {
        for (var round = 0; round < rounds && Next() is { } vertex; round++)
        {
            if (Midpoint(vertex) is { } midpoint)
            {
                Try(midpoint);
                if (Next() is not { } better)
                {
                    return;
                }

                vertex = better;
            }

            Try(vertex);
        }
    }

    private double? Midpoint(double vertex)
    {
        if (BestIndex is var best && (best == 0 || best == samples.Count - 1))
        {
            return null;
        }

        var (left, right) = (samples[best - 1].X, samples[best + 1].X);
        var (middle, least) = ((left + right) / 2, Apart * (right - left));
        return Math.Abs(middle - vertex) > least && Math.Abs(middle - samples[best].X) > least ? middle : null;
    }

    /// <summary>Where to look next; null if that is not worth an evaluation.</summary>
    private double? Next()
    {
        var (best, last) = (BestIndex, samples.Count - 1);
        var (x, y) = samples[best];
        var left = best > 0 ? samples[best - 1].X : Math.Max(low, x - (Growth * (samples[1].X - x)));
        var right = best < last ? samples[best + 1].X : Math.Min(high, x + (Growth * (x - left)));
        var enough = Math.Max(Negligible, Share * y);
        var nodes = Nodes(best);
        if (nodes.Count < 3)
        {
            // Too little is known beside a failure to fit anything, so the way to it is halved.
            return y > 0 || !(Slope * (right - x) <= enough) ? (x + right) / 2 : null;
        }

        var fit = new Polynomial(nodes[..3], Slope);
        var peak = fit.Peak(left, right);
        if (nodes.Count > 3 && new Polynomial(nodes, Slope) is var cubic && cubic.Peak(left, right) is var other
            && Math.Abs(other - peak) <= Agreement * (right - left))
        {
            (fit, peak) = (cubic, other);
        }

        var (end, isKnown) = peak < x ? (left, best > 0) : (right, best < last);
        var fails = peak > x && isKnown && double.IsInfinity(samples[best + 1].Y);
        var next = !isKnown ? peak : x + ((end - x) * Math.Clamp((peak - x) / (end - x), Margin, fails ? 0.5 : 1 - Margin));
        return fit.At(fails ? next : peak) - y > enough && next != x ? next : null;
    }

    /// <summary>
    /// The best point, its neighbours and then the nearest others. The low end counts twice if its slope is known.
    /// </summary>
    private List<(double X, double Y)> Nodes(int best)
    {
        // Values that have fallen twice from the start contradict its slope, which was taken on one side of a kink.
        var trustsSlope = Slope is not null && (best > 0 || samples.Count(sample => double.IsFinite(sample.Y)) < 3);
        var known = samples.Index().Select(entry => (entry.Item, Rank: Math.Abs(entry.Index - best) <= 1 ? 0 : 1));
        return [.. known.Concat(trustsSlope ? [(samples[0], 1)] : []).Where(entry => double.IsFinite(entry.Item.Y))
            .OrderBy(entry => entry.Rank).ThenBy(entry => Math.Abs(entry.Item.X - samples[best].X)).Take(4)
            .Select(entry => entry.Item)];
    }
}
