using Leeway.Evaluation.Models;
using Leeway.Numerics;
using Leeway.Problems;

namespace Leeway.Analysis.Scatter;

/// <summary>
/// Samples the tails of limit states. Plain Monte Carlo serves for common events. For rare ones, subset simulation (Au and Beck,
/// Probab. Eng. Mech. 16, 2001) walks out to every region of failure, and importance sampling about those gives the estimate.
/// No step assumes that a limit is smooth, or nearly a plane.
/// </summary>
internal sealed class TailSampler
{
    /// <summary>Plain samples. They are fewer if they would hold more than the second many numbers.</summary>
    private const int MostPlain = 40_000, MostNumbers = 20_000_000;

    /// <summary>Each level of subset simulation keeps this many seeds, and runs a chain of this length from each.</summary>
    private const int Seeds = 300, ChainLength = 10;

    /// <summary>The share of a chain's steps that should be accepted.</summary>
    private const double Acceptance = 0.44;

    /// <summary>Importance samples are drawn in batches, and no more than the second many.</summary>
    private const int Batch = 4000, MostDraws = 400_000;

    /// <summary>A limit this many times further off than a hundredfold rarer value lies is not looked for.</summary>
    private const double Remote = 100;

    private readonly Func<double[], double[]> rowsAt;
    private readonly LimitState[] limits;
    private readonly EvaluationBudget budget;
    private readonly double precision;

    /// <param name="rowsAt">The rows for independent standard normal values.</param>
    /// <param name="dimension">How many of those there are.</param>
    /// <param name="limits">Every constraint that can fail.</param>
    /// <param name="precision">The standard error wanted, as a share of a probability.</param>
    /// <param name="budget">Watched for cancellation.</param>
    public TailSampler(
        Func<double[], double[]> rowsAt, int dimension, LimitState[] limits, double precision, EvaluationBudget budget)
    {
        (this.rowsAt, this.limits, this.precision, this.budget) = (rowsAt, limits, precision, budget);
        var (random, numbers) = (new SeededGenerator(0), dimension + rowsAt(new double[dimension]).Length);
        var count =
            Math.Max(Seeds * ChainLength, Math.Min(Math.Min(MostPlain, MostNumbers / numbers), (int)(4 / precision / precision)));
        Plain = [.. Enumerable.Range(0, count).Select(_ => Array.ConvertAll(new double[dimension], _ => random.Normal()))
            .Select(normals => (normals, Evaluate(normals)))];
    }

    public (double[] Normals, double[] Rows)[] Plain { get; }

    /// <summary>How many samples have been evaluated.</summary>
    public long Count { get; private set; }

    /// <summary>The tail above 0. It is empty if that is rarer than <see cref="CompiledScatter.LeastChance"/>.</summary>
    public Tail AboveLimit(LimitState limit) => Sample(limit, 0, 0, tail => tail.Above(0));

    /// <summary>A tail that holds about three times a chance, and so has that quantile well inside.</summary>
    public Tail AroundChance(LimitState limit, double chance) =>
        Sample(limit, double.PositiveInfinity, Math.Min(1, 3 * chance), tail => tail.Above(tail.Quantile(chance)));

    /// <summary>Whether the plain samples alone show that a limit fails with far less than a chance.</summary>
    public bool IsClearlyRarer(LimitState limit, double chance)
    {
        // Three standard errors, and what a count of none could hide.
        double[] values = [.. Plain.Select(sample => limit.Value(sample.Rows)).OrderDescending()];
        var count = values.Count(value => value > 0);
        return 2 * (count + (3 * Math.Sqrt(count)) + 5) < chance * Plain.Length || IsRemote(values);
    }

    private static bool IsRemote(double[] descending) =>
        descending[0] <= 0 && -descending[2] >= Remote * (descending[2] - descending[Math.Min(200, descending.Length - 1)]);

    /// <summary>Samples above a level, or above the quantile of a chance if that is lower.</summary>
    private Tail Sample(LimitState limit, double level, double chance, Func<Tail, (double Chance, double Error)> estimate)
    {
        var random = new SeededGenerator((ulong)limit.Constraint + 1);
        var population = Array.ConvertAll(Plain, sample => Judged(limit, sample.Normals, sample.Rows, 1.0 / Plain.Length));
        var plain = Tail.Of(double.NegativeInfinity, population, Plain.Length, []);
        if (IsPrecise(estimate(plain)) || (chance == 0 && IsRemote(Array.ConvertAll(plain.Samples, sample => sample.Value))))
        {
            return plain;
        }

        for (var (stride, floor) = (0.6, double.NegativeInfinity); ;)
        {
            var known = Tail.Of(floor, population, population.Length, []);
            var (target, next) = (chance > 0 ? known.Quantile(chance) : level, known.Samples[Seeds].Value);
            var isStuck = next <= floor || next >= known.Samples[0].Value;
            if (next >= target || isStuck || Seeds * population[0].Weight < CompiledScatter.LeastChance)
            {
                // Values that are all alike cannot be told apart by a level just below them.
                target = chance > 0 && target >= known.Samples[0].Value
                    ? known.Samples.Select(sample => sample.Value).FirstOrDefault(value => value < target, floor)
                    : target;
                var beyond = Array.FindAll(population, sample => sample.Value > target);
                return beyond.Length < 2 ? plain : ByImportance(limit, target, beyond, random, estimate);
            }

            (population, floor) =
                (Chains(limit, Array.FindAll(population, sample => sample.Value > next), next, ref stride, random), next);
        }
    }

    /// <summary>Conditional sampling in normal space (Papaioannou and others, Probab. Eng. Mech. 41, 2015).</summary>
    private TailSample[] Chains(LimitState limit, TailSample[] seeds, double level, ref double stride, SeededGenerator random)
    {
        var (population, accepted) = (new TailSample[Seeds * ChainLength], 0);
        var (weight, keep) = (seeds.Sum(seed => seed.Weight) / population.Length, Math.Sqrt(1 - (stride * stride)));
        for (var k = 0; k < population.Length; k++)
        {
            var current = k % ChainLength == 0 ? seeds[k / ChainLength * seeds.Length / Seeds] : population[k - 1];
            var normals = new double[current.Normals.Length];
            for (var j = 0; j < normals.Length; j++)
            {
                normals[j] = (keep * current.Normals[j]) + (stride * random.Normal());
            }

            var proposed = Judged(limit, normals, Evaluate(normals), weight);
            accepted += proposed.Value > level ? 1 : 0;
            population[k] = proposed.Value > level ? proposed : current with { Weight = weight };
        }

        stride = Math.Min(1, stride * Math.Exp(((double)accepted / population.Length) - Acceptance));
        return population;
    }

    /// <summary>The first batch only serves to fit the density again, with any region that it came upon.</summary>
    private Tail ByImportance(
        LimitState limit, double level, TailSample[] beyond, SeededGenerator random, Func<Tail, (double, double)> estimate)
    {
        static ShiftMixture FitTo(IReadOnlyCollection<TailSample> samples) =>
            ShiftMixture.Fit([.. Tail.Resample(samples, 2 * Seeds).Select(sample => sample.Normals)]);
        List<TailSample> Draw(ShiftMixture density, int count) => [.. Enumerable.Range(0, count).Select(_ => density.Draw(random))
            .Select(normals => Judged(limit, normals, Evaluate(normals), 0)).Where(sample => sample.Value > level)
            .Select(sample => sample with { Weight = density.Weight(sample.Normals) })];

        var mixture = FitTo(beyond);
        mixture = Draw(mixture, Batch) is { Count: >= Seeds } pilot ? FitTo(pilot) : mixture;
        List<TailSample> found = [];
        for (var (draws, more) = (0, Batch); ;)
        {
            found.AddRange(Draw(mixture, more));
            draws += more;
            var count = draws;
            var tail =
                Tail.Of(level, found.Select(sample => sample with { Weight = sample.Weight / count }), draws, mixture.Centres);
            var (chance, error) = estimate(tail);
            if (IsPrecise((chance, error)) || draws >= MostDraws || chance == 0)
            {
                return tail;
            }

            more = (int)Math.Clamp(
                draws * (Math.Pow(error / (precision * chance), 2) - 1), Batch, Math.Max(Batch, MostDraws - draws));
        }
    }

    private bool IsPrecise((double Chance, double Error) estimate) =>
        estimate.Chance > 0 && estimate.Error <= precision * estimate.Chance;

    private TailSample Judged(LimitState limit, double[] normals, double[] rows, double weight)
    {
        var (value, failures) = (limit.Value(rows), 0);
        for (var k = 0; k < limits.Length && value > 0; k++)
        {
            failures += limits[k].Value(rows) > 0 ? 1 : 0;
        }

        return new(normals, value, limit.Side(rows), failures, weight);
    }

    private double[] Evaluate(double[] normals)
    {
        Count++;
        return budget.Cancellation.IsCancellationRequested ? throw EvaluationBudget.Cancelled() : rowsAt(normals);
    }
}
