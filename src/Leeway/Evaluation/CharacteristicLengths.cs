using Leeway.Evaluation.Differences;
using Leeway.Numerics;

namespace Leeway.Evaluation;

/// <summary>
/// For each variable, the distance over which the rows stay close to their tangents, where that is far less than its scale. It
/// comes from values and derivatives alone, so it does not depend on where the variable is counted from.
/// </summary>
/// <remarks>
/// A row's size is its value, or the most that one variable changes it by over its length. Each length is shortened until its
/// curvature changes no row by more than that size. This reduces the sizes, so it is repeated.
/// The noise excuses nothing, since it was measured with the scales that are in doubt.
/// </remarks>
internal sealed class CharacteristicLengths(NumericProblem problem, Point point, Derivatives slopes, double[] scales)
{
    /// <summary>A scale is wrong if it is this many lengths. No power law comes near that.</summary>
    private const double Excess = 50;

    /// <summary>A round takes about the square root of what is left of the excess, and its first must take this much.</summary>
    private const double Shortening = 3;
    private const int MostRounds = 8;

    /// <summary>
    /// A model is probed at this share of a length, and one probe shortens a length by at most the second number.
    /// </summary>
    private const double ProbeShare = 0.1, MostShortening = 300;

    /// <summary>A length keeps this share of its variable's value, so that a step of one length is still resolved.</summary>
    private const double LeastShare = 1e-11;

    /// <summary>Noise above this share of a row may be the row's own shape, seen through steps that are far too long.</summary>
    private const double LoudNoise = 1e-3;

    /// <summary>In scales: ever shorter steps, over which a shape fades and noise does not.</summary>
    private static readonly double[] FineSteps = [1e-5, 1e-7, 1e-9, 1e-11, 1e-13];

    private readonly double[] lengths = (double[])scales.Clone();
    private Derivatives slopes = slopes;

    /// <summary>Null if every scale is near enough. A model is probed only if its slopes suggest that one is not.</summary>
    public double[]? Find()
    {
        var sizes = RowSizes(_ => true);
        if (problem.MayBeNoisy
            && Vectors.Where(sizes.Length, row => slopes.Noise[row] > LoudNoise * sizes[row]) is { Length: > 0 } loud)
        {
            Shorten(BelowNoise(loud));
            slopes = problem.Differentiate(point, lengths, Effort.Quick) ?? slopes;
        }

        for (var round = 0; round < MostRounds && (round > 0 || problem.HasExactDerivatives || AreSlopesSuspect()); round++)
        {
            (var before, sizes) = ((double[])lengths.Clone(), RowSizes(_ => true));
            Shorten(problem.HasExactDerivatives ? ByHessian(sizes) : ByProbes(sizes));
            if (Ratio(scales) > Shortening)
            {
                Shorten(BySlopes());
            }

            if (Ratio(before) < (problem.IsCheap && round > 0 ? Math.Sqrt(Shortening) : Shortening))
            {
                break;
            }

            slopes = problem.Differentiate(point, lengths, Effort.Quick) ?? slopes;
        }

        return Ratio(scales) > Excess ? lengths : null;
    }

    private double Ratio(double[] longer) => lengths.Select((length, j) => longer[j] / length).Append(1).Max();

    private void Shorten(double[] found)
    {
        for (var j = 0; j < lengths.Length; j++)
        {
            lengths[j] = found[j] > 0 ? Math.Min(lengths[j], Math.Max(found[j], LeastShare * Math.Abs(point.X[j]))) : lengths[j];
        }
    }

    private double[] RowSizes(Func<int, bool> counts)
    {
        double[] counted = [.. lengths.Select((length, j) => counts(j) ? length : 0)];
        return [.. point.Values.Select((value, row) => Math.Max(Math.Abs(value), slopes.Variation(row, counted)))];
    }

    /// <summary>Whether some variable changes each row that it enters by many times that row's value.</summary>
    private bool AreSlopesSuspect() => Distances(RowSizes(_ => false), withErrors: true)
        .Where((distance, j) => distance > 0 && Excess * distance < scales[j]).Any();

    /// <summary>
    /// A variable without curvature has no length of its own. Once others have been shortened, it takes a few times the distance
    /// at which it matters as much as they do.
    /// </summary>
    private double[] BySlopes() => Array.ConvertAll(
        Distances(RowSizes(j => Shortening * lengths[j] < scales[j]), withErrors: false), distance => Shortening * distance);

    /// <summary>For each variable, the distance at which it has changed every row by its size; 0 if it enters none.</summary>
    private double[] Distances(double[] sizes, bool withErrors)
    {
        var (jacobian, distances) = (slopes.Jacobian, new double[lengths.Length]);
        for (var row = 0; row < sizes.Length; row++)
        {
            for (var k = jacobian.RowStarts[row]; k < jacobian.RowStarts[row + 1] && sizes[row] > 0; k++)
            {
                var (j, slope, error) = (jacobian.Columns[k], Math.Abs(jacobian.Entries[k]), slopes.Errors?[k] ?? 0);
                distances[j] = slope > (withErrors ? 0 : error) && !slopes.Infinite.Contains(j)
                    ? Math.Max(distances[j], sizes[row] / (slope + error))
                    : distances[j];
            }
        }

        return distances;
    }

    /// <summary>
    /// For each variable, the distance at which it changes a row by that row's supposed noise, if two fine steps in a row show a
    /// steady slope far below that noise; otherwise 0.
    /// </summary>
    private double[] BelowNoise(int[] rows)
    {
        var probes = problem.Evaluate(
            [.. lengths.SelectMany((length, j) => FineSteps.Select(step => problem.Beside(point.X, j, step * length)))]);
        double Change(Point probe, int row) => probe.Failed ? double.NaN : Math.Abs(probe.Values[row] - point.Values[row]);
        return [.. probes.Chunk(FineSteps.Length).Select((own, j) => (
            from row in rows
            from pair in own.Zip(own.Skip(1))
            let change = Change(pair.First, row)
            where change > 0 && change < slopes.Noise[row] / Shortening && Change(pair.Second, row) < change / Excess
            select Math.Abs(pair.First.X[j] - point.X[j]) * slopes.Noise[row] / change).DefaultIfEmpty().Min())];
    }

    private double[] ByHessian(double[] sizes)
    {
        // Uneven weights keep the curvatures of two rows from cancelling.
        var (random, found, counts) =
            (new SeededGenerator(0), Vectors.Filled(lengths.Length, double.PositiveInfinity), new int[lengths.Length]);
        var hessian = problem.Hessian(
            point, [.. sizes.Select((size, row) => size > slopes.Noise[row] ? random.Between(0.5, 1.5) / size : 0)]);
        Array.ForEach(slopes.Jacobian.Columns, j => counts[j]++);
        for (var i = 0; i < hessian.Rows; i++)
        {
            for (var k = hessian.RowStarts[i]; k < hessian.RowStarts[i + 1]; k++)
            {
                var j = hessian.Columns[k];
                var mean = Math.Abs(hessian.Entries[k]) / Math.Max(1, Math.Min(counts[i], counts[j]));
                found[i] = Math.Min(found[i], i == j ? Math.Sqrt(2 / mean) : 1 / (mean * lengths[j]));
                found[j] = Math.Min(found[j], i == j ? found[j] : 1 / (mean * lengths[i]));
            }
        }

        return found;
    }

    /// <summary>
    /// One evaluation for each variable. A failure may be a fluke or an edge, so it shortens a length only a little.
    /// </summary>
    private double[] ByProbes(double[] sizes)
    {
        var probes = problem.Evaluate([.. lengths.Select((length, j) => problem.Beside(point.X, j, ProbeShare * length))]);

        // An output that saturates or repeats changes by far less than its slopes say.
        double Seen(int row) => probes.Where(probe => !probe.Failed)
            .Select(probe => Math.Abs(probe.Values[row] - point.Values[row]) / ProbeShare).Append(Math.Abs(point.Values[row]))
                .Max();
        sizes = [.. sizes.Select((size, row) => Math.Min(size, Seen(row)))];
        return [.. probes.Select((probe, j) =>
        {
            if (probe.Failed)
            {
                return ProbeShare * lengths[j];
            }

            var step = Vectors.Step(probe.X, -1, point.X);
            var departure = sizes.Select((size, row) => size > 0
                ? Math.Abs(probe.Values[row] - point.Values[row] - slopes.Jacobian.RowTimes(row, step)) / size
                : 0).Max();
            return lengths[j] * Math.Max(ProbeShare / Math.Sqrt(departure), 1 / MostShortening);
        })];
    }
}
