using Leeway.Numerics;
using Leeway.Problems;
using static System.FormattableString;

namespace Leeway.Analysis.Scatter;

/// <summary>Completes the assessment of the final design, and puts it into the user's terms.</summary>
internal sealed class ScatterSurvey(CompiledProblem problem, DesignAssessment assessment, double[] limits)
{
    /// <summary>The chance beyond three standard deviations, at which a random range ends.</summary>
    private const double RangeChance = 0.00135, RangeDeviations = 3;

    /// <summary>A contributor with less than this share is not listed.</summary>
    private const double LeastShare = 0.01;

    /// <summary>A failure that is rarer than this tells by its samples which values cause it.</summary>
    private const double Rare = 0.1;

    private CompiledScatter Scatter => assessment.Frame.Scatter;

    private bool IsRandom => Scatter.Random.Length > 0;

    public ScatterResult Run()
    {
        // The search needed only the worst end of each inequality.
        List<(int Row, int Sign)> ends = problem.Goal == Goal.None ? [] : [(0, 1), (0, -1)];
        ends.AddRange(assessment.Limits.Where(limit => limit.Rows.Length == 1).Select(limit => (limit.Rows[0], -1)));
        assessment.WorstCases.Search(ends, [], _ => false);
        if (IsRandom)
        {
            assessment.Announced(() => assessment.Chances.Refine(assessment.Limits.Select(limit => (limit, (double?)null))));
        }

        var tails = Array.ConvertAll(assessment.Limits, limit => IsRandom ? assessment.Chances.AboveLimit(limit) : null);
        var shares = tails.OfType<Tail>().Select(tail => Estimate(tail, isShared: true)).ToList();
        var least = tails.Select(tail => tail?.Above(0).Chance ?? 0).Append(shares.Sum(share => share.Chance)).Max();
        return new()
        {
            Yield = IsRandom ? Math.Max(0, 1 - least) : null,
            YieldError = IsRandom ? Math.Sqrt(shares.Sum(share => share.Error * share.Error)) : null,
            Objective = problem.Goal == Goal.None ? null : Describe(new(-1, [0]), null),
            Constraints = Named.Of(assessment.Limits.Zip(tails, (limit, tail) =>
                (problem.ConstraintNames[limit.Constraint], Describe(limit, tail)))),
            Check = string.Join(' ', Checks()),
        };
    }

    private static (double Chance, double Error) Estimate(Tail tail, bool isShared) =>
        tail.Above(0, isShared) is var (chance, error) && chance > 0
            ? (Math.Min(1, chance), double.Hypot(error, tail.Doubt * chance))
            : (0, CompiledScatter.LeastChance);

    private ScatterRange Describe(LimitState limit, Tail? tail)
    {
        var row = limit.Rows.MaxBy(side => assessment.WorstCases.Worst(side).Value);
        int[] signs = limit.Rows.Length == 1 ? [1, -1] : [1];
        var ends = limit.Rows.SelectMany(side => signs.Select(sign => Stated(side, End(side, sign)))).ToList();
        var inputs = assessment.Frame.Inputs(assessment.WorstCases.Worst(row).Scenario);
        var estimate = tail is null ? default : Estimate(tail, isShared: false);
        var effects = IsRandom ? Influences(limit, tail) : assessment.WorstCases.Effects(row);
        var total = effects.Sum();
        return new()
        {
            Low = ends.Min(),
            High = ends.Max(),
            Failure = tail is null ? null : estimate.Chance,
            Error = tail is null ? null : estimate.Error,
            Reliability = 1 - Scatter.Chances.ElementAtOrDefault(limit.Constraint),
            WorstAt = Named.Of(Scatter.Tolerances.Select(k => (Scatter.Values[k].Name, inputs[Scatter.Values[k].Column]))),
            Contributors = Named.Of(Scatter.Values.Zip(effects, (value, effect) => (value.Name, Share: effect / total))
                .Where(each => each.Share >= LeastShare).OrderByDescending(each => each.Share)),
        };
    }

    /// <summary>A row is sampled at one case of its tolerances, so an end is moved by the difference to its own.</summary>
    private double End(int row, int sign)
    {
        var (cases, worst) = (assessment.WorstCases, assessment.WorstCases.Worst(row, sign).Value);
        if (!IsRandom)
        {
            return worst;
        }

        var shift = worst - (row == 0 ? cases.Centre.Values[0] : cases.Worst(row).Value);
        double[] values = [.. assessment.Chances.Sampler.Plain.Select(sample => sign * sample.Rows[row]).Where(double.IsFinite)
            .OrderDescending()];
        return values.Length == 0 ? double.NaN : shift + (sign * values[(int)(RangeChance * values.Length)]);
    }

    /// <summary>A row as the value that the user stated.</summary>
    private double Stated(int row, double value) => row == 0 ? (problem.Goal == Goal.Maximize ? 0 - value : value)
        : limits[row - 1] + (problem.Sides[row - 1].Relation == Relation.AtLeast ? -value : value);

    /// <summary>
    /// For a rare failure, how much more each value strays in the samples that fail. For a plane these are the squares of the
    /// direction cosines, and they also serve where regions lie opposite each other. Otherwise the squares of what each value
    /// adds to the range, to the first order.
    /// </summary>
    private double[] Influences(LimitState limit, Tail? tail)
    {
        var (sums, influences) = (new double[Scatter.Random.Length], new double[Scatter.Values.Length]);
        double[] Ranks(double[] normals) => Scatter.Correlation?.FactorTimes(normals) ?? normals;
        var isRare = tail?.Above(0).Chance is > 0 and < Rare;
        if (isRare)
        {
            foreach (var sample in tail!.Samples.TakeWhile(sample => sample.Value > 0))
            {
                Vectors.AddScaled(sums, sample.Weight, Array.ConvertAll(Ranks(sample.Normals), rank => (rank * rank) - 1));
            }
        }
        else
        {
            var plain = Array.FindAll(assessment.Chances.Sampler.Plain, sample => double.IsFinite(sample.Rows[limit.Rows[0]]));
            var mean = plain.Select(sample => sample.Rows[limit.Rows[0]]).DefaultIfEmpty().Average();
            var isConstant = Array.TrueForAll(plain, sample => sample.Rows[limit.Rows[0]] == plain[0].Rows[limit.Rows[0]]);
            Array.ForEach(isConstant ? [] : plain, sample =>
                Vectors.AddScaled(sums, (sample.Rows[limit.Rows[0]] - mean) / plain.Length, Ranks(sample.Normals)));
            influences = Array.ConvertAll(assessment.WorstCases.Effects(limit.Rows[0]), effect => effect * effect);
        }

        foreach (var (k, sum) in sums.Index())
        {
            influences[Scatter.Random[k]] = isRare ? Math.Max(0, sum) : Math.Pow(RangeDeviations * sum, 2);
        }

        return influences;
    }

    private IEnumerable<string> Checks()
    {
        if (Scatter.Tolerances.Length > 0)
        {
            yield return Invariant($"The worst cases are those of {assessment.WorstCases.Count} designs within the tolerances, ")
                + Invariant($"with {assessment.WorstCases.Climbs} climbs towards the worst. That is evidence, and no proof.");
        }

        if (IsRandom)
        {
            yield return Invariant($"The probabilities come from {assessment.Chances.Samples:N0} seeded samples of ")
                + (assessment.Chances.Runs is { } runs
                    ? Invariant($"a surrogate, which was fitted to {runs} runs of the real model and checked near each limit")
                    : "the formulas")
                + (Scatter.Tolerances.Length > 0 ? ", with the tolerances at each limit's worst case." : ".");
        }
    }
}
