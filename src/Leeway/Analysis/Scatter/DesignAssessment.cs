using Leeway.Evaluation.Models;
using Leeway.Numerics;
using Leeway.Problems;
using static System.FormattableString;

namespace Leeway.Analysis.Scatter;

/// <summary>
/// Whether one design holds under its scatter: within every tolerance, and with every reliability. It also gives the demands
/// that the next search must meet.
/// </summary>
internal sealed class DesignAssessment
{
    /// <summary>
    /// A search aims this share below the chance allowed, and a binding constraint is settled within as much again. It is over
    /// twice the sampling error, so that rounds do not chase that.
    /// </summary>
    private const double Margin = 0.025;

    /// <summary>
    /// An earlier model is kept if it lies this many scales below the quantile, and so tells of another region.
    /// </summary>
    private const double Apart = 2;

    /// <summary>The objective is taken for its worst if no scenario is worse by this share of it.</summary>
    private const double ObjectiveShare = 1e-6;

    /// <summary>A row on its limit is forgiven this share of its tolerance more, for the rounding in a surrogate.</summary>
    private const double RoundingShare = 1e-3;

    private readonly Evaluator evaluator;
    private readonly Dictionary<int, double> slack = [];

    public DesignAssessment(Evaluator evaluator, ScatterFrame frame, ScenarioDemands demands)
    {
        (this.evaluator, Frame, Demands, var sides) = (evaluator, frame, demands, evaluator.Problem.Sides);
        Limits = [.. Enumerable.Range(1, sides.Count).Where(row => sides[row - 1].Relation != Relation.EqualTo)
            .GroupBy(row => sides[row - 1].Constraint).Select(rows => new LimitState(rows.Key, [.. rows]))];
        WorstCases = new(evaluator, frame);
    }

    public ScatterFrame Frame { get; }

    public LimitState[] Limits { get; }

    public WorstCases WorstCases { get; }

    /// <summary>Those that this design was found with, and after <see cref="Check"/> those for the next.</summary>
    public ScenarioDemands Demands { get; private set; }

    /// <summary>The constraints that do not hold under the scatter, each with why.</summary>
    public OrderedDictionary<int, string> Broken { get; } = [];

    /// <summary>Whether the objective's worst case is still to be added.</summary>
    public bool HasWorseObjective { get; private set; }

    public bool Holds => Broken.Count == 0 && WorstCases.Failure is null;

    public RandomRows Rows => field ??= new(evaluator, Frame, WorstScenarios(), Allowances());

    public Chances Chances => field ??= Announced(() => new Chances(Rows, Limits));

    /// <summary>Whether a constraint's reliability is more than was asked, so that it should not bind.</summary>
    public bool HasSlack(int constraint) => slack.GetValueOrDefault(constraint) > Margin;

    /// <param name="objective">The value that the search found, as row 0, if the objective's worst is wanted.</param>
    public void Check(double? objective)
    {
        CheckTolerances(objective);
        var wanted = Limits.Where(limit => Frame.Scatter.Chances[limit.Constraint] is not null).ToList();
        if (wanted.Count > 0)
        {
            double ChanceOf(LimitState limit) => Frame.Scatter.Chances[limit.Constraint]!.Value;
            wanted.RemoveAll(limit => !Demands.Quantiles.Any(model => model.Constraint == limit.Constraint)
                && Chances.Sampler.IsClearlyRarer(limit, ChanceOf(limit)));
            Announced(() => Chances.Refine(wanted.Select(limit => (limit, (double?)ChanceOf(limit)))));
            wanted.ForEach(limit => CheckReliability(limit, ChanceOf(limit)));
        }
    }

    /// <summary>The mean of the objective's samples, as the user stated it, and its standard error.</summary>
    public (double Mean, double Error) SampledMean()
    {
        var sign = evaluator.Problem.Goal == Goal.Maximize ? -1 : 1;
        double[] values = [.. Chances.Sampler.Plain.Select(sample => sign * sample.Rows[0]).Where(double.IsFinite)];
        var mean = values.DefaultIfEmpty(double.NaN).Average();
        return (mean, Math.Sqrt(values.Sum(value => (value - mean) * (value - mean))) / values.Length);
    }

    /// <summary>Tells the user of the cost while a model is run for the probabilities.</summary>
    public void Announced(Action work) => Announced(() =>
    {
        work();
        return true;
    });

    private T Announced<T>(Func<T> work)
    {
        var budget = evaluator.Budget;
        budget.Detail = Rows.AreCheap
            ? null
            : Invariant($"sampling the scatter with about {Chances.ExpectedRuns(Rows, Limits)} runs");
        try
        {
            return work();
        }
        finally
        {
            budget.Detail = null;
        }
    }

    private void CheckTolerances(double? objective)
    {
        List<(int Row, int Sign)> rows = [.. Limits.SelectMany(limit => limit.Rows).Select(row => (row, 1))];
        rows.AddRange(objective is null ? [] : [(0, 1)]);
        WorstCases.Search(rows, Demands.WorstCases.Select(demand => demand.Scenario), row => row == 0);
        List<ScenarioRow> added = [];
        foreach (var (row, _) in rows)
        {
            var (scenario, value) = WorstCases.Worst(row);
            HasWorseObjective |= row == 0 && value > objective + (ObjectiveShare * Math.Abs(value));
            if (row == 0 ? HasWorseObjective : value > WorstCases.Centre.Allowed[row])
            {
                added.Add(new(row, scenario));
            }

            if (row > 0 && value > WorstCases.Centre.Allowed[row] && Frame.Scatter.Tolerances.Length > 0)
            {
                Broken[evaluator.Problem.Sides[row - 1].Constraint] = Invariant($"is missed by {value:G3} within the tolerances");
            }
        }

        // A scenario that fails has no worst row, so it is demanded of them all.
        added.AddRange(WorstCases.Failure is var (failed, _) ? rows.Select(target => new ScenarioRow(target.Row, failed)) : []);
        Forget([.. added.Select(demand => demand.Row)]);
        Add(added);
    }

    /// <summary>
    /// Every scenario costs a model a run at each design. No more than one for each variable can bind, so a row that gains
    /// another keeps only that many of its worst.
    /// </summary>
    private void Forget(HashSet<int> rows)
    {
        var most = evaluator.Problem.Variables.Count(variable => variable.Min < variable.Max);
        var mayForget =
            evaluator.Graph.Needed.Length > 0 && evaluator.Problem.Listed.Count == 0 && Frame.Scatter.Random.Length == 0;
        var spare = Demands.WorstCases.Where(demand => mayForget && rows.Contains(demand.Row)).GroupBy(demand => demand.Row)
            .SelectMany(row => row.OrderByDescending(WorstCases.ValueOf).Skip(most));
        Demands = Demands with { WorstCases = [.. Demands.WorstCases.Except(spare)] };
    }

    private void CheckReliability(LimitState limit, double chance)
    {
        var (tail, aim) = (Chances.AroundChance(limit, chance), (1 - Margin) * chance);
        var earlier = Array.FindAll(Demands.Quantiles, model => model.Constraint == limit.Constraint);
        var found = tail.Level <= 0 ? tail.Above(0).Chance : (double?)null;
        slack[limit.Constraint] = 1 - Margin - (found / chance ?? double.PositiveInfinity);
        if (!(found <= chance))
        {
            Broken[limit.Constraint] = found is null
                ? Invariant($"fails far more often than the {chance:G3} allowed")
                : Invariant($"fails with a chance of {found:G3}, where {chance:G3} is allowed");
        }
        else if (earlier.Length == 0)
        {
            return;
        }

        if (Chances.ModelOf(limit, tail, aim) is { } next)
        {
            var kept = earlier.Where(model => Chances.Predict(model) < next.Quantile - (Apart * next.Scale)
                && model.Regions.Any(region => !IsAmong(region, next)));
            Demands = Demands with { Quantiles = [.. Demands.Quantiles.Except(earlier), .. kept, next] };
        }
        else if (!(found <= chance))
        {
            // Where the constraint is undefined too often, it must at least be defined in a typical such scenario.
            Add([Chances.Middle(tail.Samples[0].Side, [Tail.Resample(tail.Between(0, chance), 1).First()])]);
        }
    }

    /// <summary>Whether a model has a region of the same side, in about the same direction.</summary>
    private static bool IsAmong(FailureRegion region, QuantileModel model)
    {
        var (row, own) = region.At;
        return model.Regions.Select(other => other.At).Any(other =>
            other.Row == row && 2 * Vectors.Dot(other.Scenario, own) > Vectors.Norm(other.Scenario) * Vectors.Norm(own));
    }

    /// <summary>For each row; the nominal values for the objective and the equalities.</summary>
    private double[][] WorstScenarios()
    {
        var nominal = new double[Frame.Widths.Length];
        var sides = evaluator.Problem.Sides.Select((side, k) =>
            side.Relation == Relation.EqualTo ? nominal : WorstCases.Worst(k + 1).Scenario);
        return [nominal, .. sides];
    }

    /// <summary>
    /// A row that rests on its limit may miss it within its tolerance. If no random value moves it, that must not count as a
    /// certain failure.
    /// </summary>
    private double[] Allowances() =>
    [
        .. WorstCases.Centre.Allowed.Select((allowed, row) =>
            WorstCases.Worst(row).Value is var value && Math.Abs(value) <= allowed
                ? Math.Max(0, value) + (RoundingShare * allowed)
                : 0),
    ];

    private void Add(IEnumerable<ScenarioRow> rows) => Demands = Demands with
    {
        WorstCases = [.. Demands.WorstCases, .. rows.Where(row => Vectors.Largest(row.Scenario) > 0 && !Demands.WorstCases
            .Any(known => known.Row == row.Row && known.Scenario.SequenceEqual(row.Scenario)))],
    };
}
