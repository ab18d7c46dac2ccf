using Leeway.Numerics;
using Leeway.Problems;

namespace Leeway.Analysis.Scatter;

/// <summary>
/// The probabilities about one design. Formulas are sampled as they are. A model is sampled through a surrogate, which is checked
/// and refined on real runs near each limit that is asked about.
/// </summary>
internal sealed class Chances
{
    /// <summary>
    /// The standard error sought, as a share of a probability; and that of the samples that only place new runs.
    /// </summary>
    public const double Precision = 0.01, RoughPrecision = 0.1;

    /// <summary>A surrogate is good enough when its errors near a limit would change the chance by under this share.</summary>
    private const double Agreement = 0.03;

    /// <summary>
    /// While a check finds surprises, a region may be missing, and the chance is in doubt by this share at least.
    /// </summary>
    private const double SurprisedDoubt = 0.3;

    /// <summary>Where no failure is known, one is looked for this many standard deviations out.</summary>
    private const double RareReach = 4;

    private const int MostChecks = 12;

    /// <summary>The edge of a region is taken between the quantiles of its chance over this, and times it.</summary>
    private const double Band = 2;

    /// <summary>A region with less than this share of a chance is left out of a quantile's model.</summary>
    private const double LeastShare = 0.02;

    /// <summary>How many samples near a limit a check chooses among.</summary>
    private const int Candidates = 60;

    private readonly RandomRows rows;
    private readonly LimitState[] limits;
    private readonly RowSurrogate? surrogate;
    private readonly Dictionary<int, Tail> tails = [];
    private readonly Dictionary<int, double> doubts = [];
    private TailSampler? sampler;
    private long spent;

    public Chances(RandomRows rows, LimitState[] limits)
    {
        (this.rows, this.limits) = (rows, limits);
        surrogate = rows.AreCheap ? null : new(rows);
    }

    public TailSampler Sampler => sampler ??= NewSampler(Precision);

    public long Samples => spent + (sampler?.Count ?? 0);

    /// <summary>The real runs behind the surrogate; null if there is none.</summary>
    public int? Runs => surrogate?.Runs;

    /// <summary>The first runs, and two checks for each limit.</summary>
    public static int ExpectedRuns(RandomRows rows, LimitState[] limits) =>
        rows.Cost * (RowSurrogate.FirstRuns(rows.Dimension) + (2 * RowSurrogate.Batch * limits.Length));

    /// <summary>Refines the surrogate, if there is one, near some limits: at the quantile of a chance, or else at 0.</summary>
    public void Refine(IEnumerable<(LimitState Limit, double? Chance)> targets)
    {
        var open = targets.Where(target => surrogate is not null && !doubts.ContainsKey(target.Limit.Constraint)).ToList();
        for (var check = 0; check < MostChecks && open.Count > 0; check++)
        {
            var rough = NewSampler(RoughPrecision);
            open.ForEach(target =>
                doubts[target.Limit.Constraint] = Check(rough, target.Limit, target.Chance, new((ulong)check)));
            open.RemoveAll(target => doubts[target.Limit.Constraint] <= Agreement);
            (spent, sampler) = (Samples + rough.Count, null);
        }
    }

    /// <summary>The tail about the quantile of a chance.</summary>
    public Tail AroundChance(LimitState limit, double chance) => Keep(limit, Sampler.AroundChance(limit, chance));

    /// <summary>The tail above 0. One that is known serves if it has 0 well inside, so that both tell the same story.</summary>
    public Tail AboveLimit(LimitState limit) =>
        tails.TryGetValue(limit.Constraint, out var known) && known.Level <= 0 && known.Above(0) is var (chance, error)
        && chance > 0 && error <= Band * Precision * chance
            ? known
            : Keep(limit, Sampler.AboveLimit(limit));

    /// <summary>How a quantile will move with the design. Null if it is undefined.</summary>
    public QuantileModel? ModelOf(LimitState limit, Tail tail, double chance)
    {
        var edge = Array.FindAll(EdgeOf(tail, chance), sample => double.IsFinite(sample.Value));
        var total = edge.Sum(sample => sample.Weight);
        var regions = edge.GroupBy(sample => (sample.Side, Centre: ShiftMixture.Nearest(tail.Centres, sample.Normals)))
            .Select(region => (At: Middle(region.Key.Side, [.. region]), Weight: region.Sum(sample => sample.Weight)))
            .Where(region => region.Weight >= LeastShare * total).OrderByDescending(region => region.Weight).ToList();
        var values = rows.InScenarios(regions.Select(region => region.At.Scenario));
        var sound = regions.Zip(values, (region, found) => (region.At, region.Weight, Value: found[region.At.Row]))
            .Where(region => double.IsFinite(region.Value)).ToList();
        var (quantile, scale, kept) = (tail.Quantile(chance), ScaleOf(tail, chance), sound.Sum(region => region.Weight));
        FailureRegion[] shared = [.. sound.Select(region => new FailureRegion(region.At, region.Weight / kept, region.Value))];
        return shared.Length == 0 || !double.IsFinite(quantile) ? null
            : scale is > 0 and < double.PositiveInfinity ? new(limit.Constraint, quantile, scale, shared)
            : new(limit.Constraint, quantile, double.Epsilon, [shared[0] with { Share = 1 }]);
    }

    /// <summary>The scenario in the middle of some samples.</summary>
    public ScenarioRow Middle(int row, TailSample[] samples)
    {
        var (mean, total) = (new double[rows.Dimension], samples.Sum(sample => sample.Weight));
        Array.ForEach(samples, sample => Vectors.AddScaled(mean, sample.Weight / total, rows.Frame.Distances(sample.Normals)));
        return new(row, rows.Frame.With(rows.WorstCases[row], mean));
    }

    /// <summary>What an earlier model expects of this design.</summary>
    public double Predict(QuantileModel model) => model.Predict(
        [.. rows.InScenarios(model.Regions.Select(region => region.At.Scenario))
            .Zip(model.Regions, (found, region) => found[region.At.Row])]);

    private static TailSample[] EdgeOf(Tail tail, double chance) => tail.Between(chance / Band, chance * Band);

    private static double ScaleOf(Tail tail, double chance) =>
        EdgeOf(tail, chance) is [var first, .., var last] edge && first.Value > last.Value
            ? (first.Value - last.Value) / Math.Log(1 + (edge.Sum(sample => sample.Weight) * Band / chance))
            : 0;

    /// <summary>Checks the surrogate near a limit. Returns the share by which the chance there may be wrong.</summary>
    private double Check(TailSampler rough, LimitState limit, double? wanted, SeededGenerator random)
    {
        var tail = wanted is null ? rough.AboveLimit(limit) : rough.AroundChance(limit, wanted.Value);
        var chance = wanted ?? tail.Above(0).Chance;
        double[][] edge = chance == 0 ? []
            : [.. Tail.Resample(EdgeOf(tail, chance), Candidates).Select(sample => sample.Normals)
                .OrderBy(_ => random.Between(0, 1))];

        // Any direction, as far out as the edge lies.
        var radii = edge.Select(normals => Vectors.Norm(normals))
            .DefaultIfEmpty(Math.Sqrt(rows.Dimension + (RareReach * RareReach))).ToArray();
        var elsewhere = Enumerable.Range(0, 2 * Candidates).Select(k =>
        {
            var normals = Array.ConvertAll(new double[rows.Dimension], _ => random.Normal());
            Vectors.Scale(normals, radii[k % radii.Length] / Vectors.Norm(normals));
            return normals;
        });
        double[][] Distances(IEnumerable<double[]> normals) => [.. normals.Select(each => rows.Frame.Distances(each))];
        var (error, isSurprised) =
            surrogate!.Check(limit, wanted is null ? 0 : tail.Quantile(chance), Distances(edge), Distances(elsewhere));
        var share = error == 0 ? 0 : error / ScaleOf(tail, chance);
        var doubt = Math.Max(share < 1 ? share : 1, isSurprised ? SurprisedDoubt : 0);
        return surrogate.HasFailureEdge && chance > 0 ? Math.Max(doubt, CheckFailureEdge(surrogate, limit, chance)) : doubt;
    }

    /// <summary>
    /// Weighs the samples that break a limit only if the model fails there, where no run has shown whether it does, and runs
    /// some. Returns the standard error that they leave, as a share of the chance: that of an edge anywhere among them.
    /// </summary>
    private double CheckFailureEdge(RowSurrogate model, LimitState limit, double chance)
    {
        var atWorst = NewSampler(RoughPrecision, model.SampleAtWorst);
        var ambiguous = Array.FindAll(atWorst.AboveLimit(limit).Samples, sample =>
            sample.Value > 0 && limit.Value(model.SampleAtBest(rows.Frame.Distances(sample.Normals))) <= 0);
        var doubt = ambiguous.Sum(sample => sample.Weight) / (Math.Sqrt(12) * chance);
        spent += atWorst.Count;
        if (doubt > Agreement)
        {
            model.Settle(Tail.Resample(ambiguous, Candidates).Select(sample => rows.Frame.Distances(sample.Normals)));
        }

        return doubt;
    }

    private Tail Keep(LimitState limit, Tail tail) =>
        tails[limit.Constraint] = tail with { Doubt = doubts.GetValueOrDefault(limit.Constraint) };

    private TailSampler NewSampler(double precision, Func<double[], double[]>? sample = null)
    {
        sample ??= surrogate is null ? rows.Sample : surrogate.Sample;
        return new(normals => sample(rows.Frame.Distances(normals)), rows.Dimension, limits, precision, rows.Budget);
    }
}
