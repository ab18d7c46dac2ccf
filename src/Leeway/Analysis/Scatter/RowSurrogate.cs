using Leeway.Numerics;

namespace Leeway.Analysis.Scatter;

/// <summary>
/// Stands in for a model's rows while they are sampled. It is fitted to real runs: first over the whole scatter, and then where
/// the samples cross a limit, until new runs there agree with it.
/// </summary>
internal sealed class RowSurrogate
{
    /// <summary>A check of a limit takes this many runs of each of three kinds.</summary>
    private const int EachKind = 2;
    public const int Batch = 3 * EachKind;

    /// <summary>Runs beyond those that the quadratic needs, at the least.</summary>
    private const int SpareRuns = 12;

    /// <summary>A sample that was thought safe is a surprise if it is mispredicted by this share of its margin.</summary>
    private const double Surprise = 0.25;

    /// <summary>The first runs reach about this many standard deviations, where failures of one in a thousand lie.</summary>
    private const double Reach = 3;

    /// <summary>Whether the model fails is unknown where a failed and a working run are as near, within this factor.</summary>
    private const double Ambiguity = 2;

    private readonly RandomRows real;
    private readonly List<(double[] At, double[] Rows)> runs = [];
    private double[][] failed = [];
    private double[][] working = [];
    private RadialBasis? basis;

    public RowSurrogate(RandomRows real)
    {
        (this.real, var size, var random) = (real, real.Dimension, new SeededGenerator(0));
        var axes = Matrix.Identity(size).RowList();
        var spread = Math.Sqrt(1 + (Reach * Reach / size));
        Add(
        [
            new double[size],
            .. axes.SelectMany(axis =>
                (double[][])[Vectors.Step(new double[size], Reach, axis), Vectors.Step(new double[size], -Reach, axis)])
                .Concat(Enumerable.Range(0, FirstRuns(size) - 1 - (2 * size))
                    .Select(_ => Array.ConvertAll(new double[size], _ => spread * random.Normal())))
                .Select(normals => real.Frame.Distances(normals)),
        ]);
    }

    public int Runs => runs.Count * real.Cost;

    /// <summary>Enough for the quadratic, and some more to show what it leaves out.</summary>
    public static int FirstRuns(int dimension) => RadialBasis.Terms(dimension) + Math.Max(SpareRuns, dimension);

    /// <summary>Whether the model works in only a part of the scatter.</summary>
    public bool HasFailureEdge => failed.Length > 0 && working.Length > 0;

    /// <summary>The model is taken to fail wherever the nearest run did.</summary>
    public double[] Sample(double[] distances) => Sample(distances, 1);

    /// <summary>With a failure wherever there may be one.</summary>
    public double[] SampleAtWorst(double[] distances) => Sample(distances, Ambiguity);

    /// <summary>With a failure only where the runs leave little doubt of it.</summary>
    public double[] SampleAtBest(double[] distances) => Sample(distances, 1 / Ambiguity);

    /// <summary>Runs the real model at those of some samples that lie most nearly between failed and working runs.</summary>
    public void Settle(IEnumerable<double[]> ambiguous) => Add([.. ambiguous.Distinct(ExactVector.Comparer)
        .OrderBy(sample => Math.Abs(Math.Log(Nearest(failed, sample) / Nearest(working, sample)))).Take(Batch)]);

    /// <summary>
    /// Runs the real model, and learns from it: at typical samples on a limit's edge, at those furthest from any run, and at as
    /// likely ones that seem safe but have the least margin for their distance from a run, where a region could hide.
    /// </summary>
    /// <returns>
    /// The root mean square by which the edge was mispredicted, and whether a safe sample was by much of its margin. The first
    /// leaves out the runs at which the model failed, or was expected to.
    /// </returns>
    public (double Error, bool IsSurprised) Check(LimitState limit, double level, double[][] edge, double[][] elsewhere)
    {
        List<(double[] At, double Predicted)> chosen = [];
        void Choose(double[][] candidates, Func<double, double, double> priority)
        {
            var predicted = Array.ConvertAll(candidates, sample => limit.Value(Sample(sample)));
            for (var k = 0; k < EachKind; k++)
            {
                double[][] known = [.. runs.Select(run => run.At), .. chosen.Select(each => each.At)];
                chosen.AddRange(candidates.Zip(predicted).Select(each => (each, Distance: Nearest(known, each.First)))
                    .Where(pair => pair.Distance > 0).OrderByDescending(pair => priority(pair.each.Second, pair.Distance))
                    .Take(1).Select(pair => pair.each));
            }
        }

        Choose(edge, (_, _) => 0);
        Choose(edge, (_, distance) => distance);
        var onEdge = chosen.Count;
        Choose(Array.FindAll(elsewhere, sample => limit.Value(Sample(sample)) < level), (value, distance) =>
            distance * distance / (level - value));
        var errors = Add([.. chosen.Select(each => each.At)]).Zip(chosen, (rows, each) =>
            limit.Value(rows) == each.Predicted ? 0 : Math.Abs(limit.Value(rows) - each.Predicted)).ToArray();
        return (
            Math.Sqrt(errors[..onEdge].Where(double.IsFinite).Select(error => error * error).DefaultIfEmpty().Average()),
            errors.Zip(chosen).Skip(onEdge).Any(pair => pair.First > Surprise * (level - pair.Second.Predicted)));
    }

    private static double Nearest(double[][] points, double[] x) => points.Min(point => RadialBasis.Distance(point, x));

    private double[] Sample(double[] distances, double reach) =>
        basis is null || (failed.Length > 0 && Nearest(failed, distances) < reach * Nearest(working, distances))
            ? Vectors.Filled(real.Count, double.NaN)
            : basis.At(distances);

    private double[][] Add(List<double[]> distances)
    {
        double[][] distinct = [.. distances.Distinct(ExactVector.Comparer)];
        var found = real.Evaluate(distinct);
        runs.AddRange(distinct.Zip(found));
        var sound = runs.ToLookup(run => Vectors.AreFinite(run.Rows));
        (working, failed) = ([.. sound[true].Select(run => run.At)], [.. sound[false].Select(run => run.At)]);
        basis = working.Length == 0 ? null : new(working, [.. sound[true].Select(run => run.Rows)]);
        return found;
    }
}
